// Runs a family's passes on the SIMD kernels.
import { listDissimilarities, nuggetEffect } from '../correlation/dissimilarity';
import type { FullParams, ParametricModel } from '../correlation/parameters';
import { kernelOf } from '../correlation/tuned';
import type { Layout } from '../correlation/sites';
import { refuseIndefinite } from '../families/gaussian-field';
import type { KernelPass } from '../families/kernel-passes';
import { binary, type Kernels } from '../kernels/simulate.generated';
import { createWorkspace, type Workspace } from '../kernels/workspace';
import { TABLE_LENGTH } from '../numeric/tail-table';
import type { Random } from '../random/generator';
import type { Columns } from '../validation/table';

interface Buffers {
  sites: number;
  years: number;
  x: Float64Array;
  y: Float64Array;
  list: Float64Array;
  order: Int32Array;
  factor: Float64Array;
  scratch: Float64Array;
  table: Float64Array;
  rows: Float64Array;
  columns: Float64Array;
}

/** Years are drawn in blocks of this many, so that a block's maxima stay in cache. */
const BLOCK_YEARS = 128;

/** As `drawMaxStable` needs. */
const SCRATCH_ROWS = 12;

let workspace: Workspace<Kernels> | undefined;
let buffers: Buffers | undefined;

function buffersFor({ arrange }: Workspace<Kernels>, sites: number, years: number): Buffers {
  if (buffers?.sites === sites && buffers.years === years) return buffers;
  const width = Math.ceil(sites / 8) * 8;
  const arrays = arrange({
    x: [Float64Array, sites],
    y: [Float64Array, sites],
    list: [Float64Array, (sites * (sites - 1)) / 2],
    order: [Int32Array, sites],
    factor: [Float64Array, (width * (width + 10)) / 2],
    scratch: [Float64Array, SCRATCH_ROWS * width + 3 * (years + 1)],
    table: [Float64Array, TABLE_LENGTH],
    rows: [Float64Array, years * width],
    columns: [Float64Array, years * sites],
  });
  return (buffers = { sites, years, ...arrays });
}

/** The same as `listDissimilarities`, but by the kernels for the library's own functions. */
export function listTuned(
  kernels: Kernels,
  model: ParametricModel,
  params: FullParams,
  layout: Layout,
  { list, table, x, y }: Pick<Buffers, 'list' | 'table' | 'x' | 'y'>,
): void {
  const { correlation } = model;
  const { range, smooth, angle, ratio, nugget } = params;
  const byKernel = correlation && kernelOf(correlation);
  if (correlation && !byKernel) return listDissimilarities(model, params, layout, list);
  x.set(layout.x);
  y.set(layout.y);
  const [cosine, sine] = [Math.cos(angle) / range, Math.sin(angle) / range];
  if (!kernels.listSquares(list.byteOffset, layout.count, x.byteOffset, y.byteOffset, cosine, sine, ratio))
    return listDissimilarities(model, params, layout, list);

  if (byKernel) byKernel({ kernels, list, constants: table }, smooth);
  else kernels.squaresToPowers(list.byteOffset, list.length, smooth, true);
  if (nugget === 0) return;
  const { floor, scale } = nuggetEffect(model, nugget);
  kernels.rescale(list.byteOffset, list.length, floor, scale);
}

/** Copies the first `count` years of a block into `out`. */
function copyBlock({ columns, sites, years }: Buffers, out: Columns, firstYear: number, count: number): void {
  if (years === out.years) return out.values.set(columns);
  for (let site = 0; site < sites; site++) {
    out.values.set(columns.subarray(site * years, site * years + count), site * out.years + firstYear);
  }
}

/** Raises `out` to `weight` times the block, wherever that is higher. */
function mergeBlock(
  { columns, sites, years }: Buffers,
  out: Columns,
  firstYear: number,
  count: number,
  weight: number,
): void {
  const { values } = out;
  for (let site = 0; site < sites; site++) {
    const start = site * out.years + firstYear;
    for (let year = 0; year < count; year++)
      values[start + year] = Math.max(values[start + year], weight * columns[site * years + year]);
  }
}

function factorise(
  kernels: Kernels,
  model: ParametricModel,
  params: FullParams,
  layout: Layout,
  buffers: Buffers,
): void {
  const { list, order, factor } = buffers;
  listTuned(kernels, model, params, layout, buffers);
  const deficit = kernels.factorise(
    layout.count,
    !model.correlation,
    list.byteOffset,
    order.byteOffset,
    factor.byteOffset,
  );
  refuseIndefinite(deficit, model, params);
}

/** Fills `out` with the values of one pass, or the weighted maximum of several. */
export function drawTuned(
  passes: readonly KernelPass[],
  params: FullParams,
  layout: Layout,
  random: Random,
  out: Columns,
): void {
  workspace ??= createWorkspace(binary);
  const { kernels } = workspace;
  const buffers = buffersFor(workspace, layout.count, Math.min(out.years, BLOCK_YEARS));
  const { scratch, table, rows, columns } = buffers;
  const block = {
    kernels,
    rows: rows.byteOffset,
    scratch: scratch.byteOffset,
    table: table.byteOffset,
    columns,
  };
  const isMixture = passes.length > 1;
  if (isMixture) out.values.fill(0);

  for (const pass of passes) {
    factorise(kernels, pass.field, params, layout, buffers);
    if (pass.table) table.set(pass.table);
    kernels.seed(random(), random());
    for (let firstYear = 0; firstYear < out.years; firstYear += buffers.years) {
      const count = Math.min(buffers.years, out.years - firstYear);
      pass.draw(block, count);
      kernels.toColumns(columns.byteOffset, buffers.years, rows.byteOffset, count);
      pass.finish?.(block);
      if (isMixture) mergeBlock(buffers, out, firstYear, count, pass.weight ?? 1);
      else copyBlock(buffers, out, firstYear, count);
    }
  }
}
