// How a family says what the simulation kernels should do. src/simulate/tuned.ts holds the kernels, and does it.
import type { ParametricModel } from '../correlation/parameters';
import type { Kernels } from '../kernels/simulate.generated';

/** A block of years in the kernels' memory, whose arrays they take as byte offsets. */
export interface KernelBlock {
  kernels: Kernels;
  /** Where `draw` writes a row a year. */
  rows: number;
  scratch: number;
  /** Holds the pass's own `table`. */
  table: number;
  /** The same values site by site, which `finish` transforms in place. */
  columns: Float64Array;
}

/** One Gaussian field, drawn and transformed. A family of several passes is the maximum of their values. */
export interface KernelPass {
  /** The model whose field is factorised. */
  field: ParametricModel;
  /** One of those in src/numeric/tail-table.ts. */
  table?: Float64Array;
  /** Among several passes, it multiplies the finished values. Default 1. */
  weight?: number;
  draw(block: KernelBlock, years: number): void;
  finish?(block: KernelBlock): void;
}

/** Extremal functions, which the kernels shape by the kind of field. Brown-Resnick ignores `dof`. */
export function maxStablePass(field: ParametricModel, dof: number, ranksOnly: boolean): KernelPass {
  return {
    field,
    draw: ({ kernels, rows, scratch }, years) => kernels.drawMaxStable(rows, years, dof, scratch),
    finish: ranksOnly
      ? undefined
      : ({ kernels, columns }) => kernels.maximaToFrechet(columns.byteOffset, columns.length, dof),
  };
}
