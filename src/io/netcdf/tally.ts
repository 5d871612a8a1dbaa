import { binary, type Kernels } from '../../kernels/netcdf.generated';
import { createWorkspace, type Workspace } from '../../kernels/workspace';
import type { AddToMonth } from '../blocks/block-table';
import type { Numbers } from './dataset';
import { LARGEST_VALUE, type Packing } from './packing';

/** The kernel scans every cell of a slice, which pays if at least this share of them is wanted. */
const LEAST_SHARE = 1 / 8;
const LANES = 4;

let workspace: Workspace<Kernels> | undefined;

function isAmong(value: number, marks: number[]): boolean {
  for (let index = 0; index < marks.length; index++) if (marks[index] === value) return true;
  return false;
}

/** A range of numbers (times `sign`) about zero that are all valid, ends excluded. */
function safeRange({ marks, least, most }: Packing, sign: number): Float64Array {
  const signed = marks.map((mark) => sign * mark);
  const floor = Math.max(Math.min(sign * least, sign * most), ...signed.filter((mark) => mark <= 0));
  return Float64Array.of(
    floor,
    Math.min(Math.max(sign * least, sign * most), ...signed.filter((mark) => mark > 0)),
  );
}

/**
 * Follows the cells of a tile through time. It keeps each block's extreme so far and counts the month's gaps, since
 * both change seldom: most values are then only looked at.
 */
export class Tally {
  /** The stored numbers times `sign`. */
  private readonly extremes: Float64Array;
  private readonly gaps: Int32Array;
  private readonly offsets: Int32Array;
  private lastOffset = 0;
  private times = 0;
  outOfRange = 0;

  /** `sign` is -1 if the least stored number is wanted. */
  constructor(
    cells: number,
    private readonly sign: number,
  ) {
    this.extremes = new Float64Array(cells).fill(-Infinity);
    this.gaps = new Int32Array(cells);
    this.offsets = new Int32Array(cells);
  }

  /** Says where each cell is within one time of the slices to come. */
  place(offsetOf: (cell: number) => number): void {
    this.offsets.forEach((_, cell) => (this.offsets[cell] = offsetOf(cell)));
    this.lastOffset = this.offsets.reduce((last, offset) => Math.max(last, offset));
  }

  /** Takes in `times` times, `stride` apart from `base` on in the slice. All the work of a large file is here. */
  take(values: Numbers, base: number, stride: number, times: number, packing: Packing): void {
    const { marks, least, most } = packing;
    const isUsual =
      values instanceof Float32Array &&
      marks.length <= 2 &&
      least === -LARGEST_VALUE &&
      most === LARGEST_VALUE;
    const isRowATime = this.lastOffset < stride;
    if (isUsual && isRowATime && this.offsets.length >= LEAST_SHARE * stride)
      this.takeTuned(values.subarray(base, base + times * stride), stride, times, marks);
    else this.takePlain(values, base, stride, times, packing);
    this.times += times;
  }

  /** For the usual grid: single precision, a row of cells for each time, and no limits of its own. */
  private takeTuned(
    values: Float32Array,
    cells: number,
    times: number,
    [first = NaN, second = NaN]: number[],
  ): void {
    const { offsets, extremes, gaps, sign } = this;
    const { kernels, arrange } = (workspace ??= createWorkspace(binary));
    const { rows, found, counts } = arrange({
      rows: [Float32Array, values.length + LANES],
      found: [Float32Array, cells + LANES],
      counts: [Int32Array, cells + LANES],
    });
    rows.set(values);
    kernels.scanTimes(
      rows.byteOffset,
      cells,
      times,
      sign,
      LARGEST_VALUE,
      first,
      second,
      found.byteOffset,
      counts.byteOffset,
    );
    for (let cell = 0; cell < offsets.length; cell++) {
      const offset = offsets[cell];
      extremes[cell] = Math.max(extremes[cell], found[offset]);
      gaps[cell] += times - counts[offset];
    }
  }

  private takePlain(values: Numbers, base: number, stride: number, times: number, packing: Packing): void {
    const { offsets, extremes, gaps, sign } = this;
    const { marks, least, most } = packing;
    const range = safeRange(packing, sign);
    const floor = range[0];
    const ceiling = range[1];
    for (let cell = 0; cell < offsets.length; cell++) {
      let extreme = extremes[cell];
      for (let at = base + offsets[cell], end = at + times * stride; at < end; at += stride) {
        const signed = sign * values[at];
        if (signed <= extreme && signed > floor && signed < ceiling) continue;
        const value = values[at];
        if (value >= least && value <= most && !isAmong(value, marks)) {
          if (signed > extreme) extreme = signed;
        } else {
          gaps[cell]++;
          if (Math.abs(value) < LARGEST_VALUE && !isAmong(value, marks)) this.outOfRange++;
        }
      }
      extremes[cell] = extreme;
    }
  }

  /** Hands on what was taken since the last call, in which each time covered `weight` days. */
  flush(add: AddToMonth, stations: Int32Array, { scale, offset }: Packing, weight: number): void {
    const { extremes, gaps, times, sign } = this;
    for (let cell = 0; cell < gaps.length; cell++) {
      if (gaps[cell] < times)
        add(stations[cell], sign * extremes[cell] * scale + offset, (times - gaps[cell]) * weight);
    }
    gaps.fill(0);
    this.times = 0;
  }

  startBlock(): void {
    this.extremes.fill(-Infinity);
  }
}
