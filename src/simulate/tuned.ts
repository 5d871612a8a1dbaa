import { fillDissimilarities } from '../correlation/dissimilarity';
import type { FullParams, ParametricModel } from '../correlation/parameters';
import { poweredExponential } from '../correlation/power';
import type { Layout } from '../correlation/sites';
import { binary } from '../kernels/simulate.generated';
import { createWorkspace, type Workspace } from '../kernels/workspace';
import { student } from '../numeric/student';
import { KERNEL_DOF, studentTable, TABLE_LENGTH } from '../numeric/tail-table';
import type { Random } from '../random/generator';
import type { Columns } from '../validation/table';
import { refuseIndefinite } from './indefinite';
import { studentToFrechet } from './plain';

/** The exports of kernels/simulate. Arrays are byte offsets. */
export interface SimulationKernels {
  seed(first: number, second: number): void;
  fillNormals(target: number, from: number, to: number): void;
  listSquares(
    squares: number,
    sites: number,
    x: number,
    y: number,
    cosine: number,
    sine: number,
    ratio: number,
  ): boolean;
  fillPowers(matrix: number, sites: number, squares: number, smooth: number, isVariogram: boolean): void;
  factorise(sites: number, isVariogram: boolean, matrix: number, order: number, storage: number): number;
  drawMaxStable(rows: number, years: number, dof: number, scratch: number): void;
  drawStudent(rows: number, years: number, dof: number, scratch: number): void;
  maximaToFrechet(values: number, count: number, dof: number): void;
  studentToFrechet(values: number, count: number, dof: number, table: number): void;
  toColumns(columns: number, stride: number, rows: number, years: number): void;
}

interface Buffers {
  sites: number;
  years: number;
  x: Float64Array;
  y: Float64Array;
  matrix: Float64Array;
  order: Int32Array;
  factor: Float64Array;
  scratch: Float64Array;
  table: Float64Array;
  rows: Float64Array;
  columns: Float64Array;
}

/** Years are drawn in blocks of this many, so that a block's maxima stay in cache. */
const BLOCK_YEARS = 128;

let workspace: Workspace<SimulationKernels> | undefined;
let buffers: Buffers | undefined;

function buffersFor({ arrange }: Workspace<SimulationKernels>, sites: number, years: number): Buffers {
  if (buffers?.sites === sites && buffers.years === years) return buffers;
  const width = Math.ceil(sites / 8) * 8;
  const arrays = arrange({
    x: [Float64Array, sites],
    y: [Float64Array, sites],
    matrix: [Float64Array, sites * sites],
    order: [Int32Array, sites],
    factor: [Float64Array, 2 * width * width + width],
    scratch: [Float64Array, 7 * width + 4 * (years + 1)],
    table: [Float64Array, TABLE_LENGTH],
    rows: [Float64Array, years * width],
    columns: [Float64Array, years * sites],
  });
  return (buffers = { sites, years, ...arrays });
}

/** The same as `fillDissimilarities`, but by the kernels for the power families. `factor` serves as scratch space. */
export function fillTuned(
  kernels: SimulationKernels,
  model: ParametricModel,
  params: FullParams,
  layout: Layout,
  { matrix, factor, x, y }: Pick<Buffers, 'matrix' | 'factor' | 'x' | 'y'>,
): void {
  const { correlation } = model;
  if (correlation && correlation !== poweredExponential)
    return fillDissimilarities(model, params, layout, matrix);
  const { range, smooth, angle, ratio } = params;
  const [cosine, sine] = [Math.cos(angle) / range, Math.sin(angle) / range];
  x.set(layout.x);
  y.set(layout.y);
  if (kernels.listSquares(factor.byteOffset, layout.count, x.byteOffset, y.byteOffset, cosine, sine, ratio))
    kernels.fillPowers(matrix.byteOffset, layout.count, factor.byteOffset, smooth, !correlation);
  else fillDissimilarities(model, params, layout, matrix);
}

function toFrechet(kernels: SimulationKernels, model: ParametricModel, dof: number, block: Buffers): void {
  const { columns, table } = block;
  if (model.family !== 't-copula') {
    kernels.maximaToFrechet(columns.byteOffset, columns.length, dof);
  } else if (dof <= KERNEL_DOF.max) {
    kernels.studentToFrechet(columns.byteOffset, columns.length, dof, table.byteOffset);
  } else {
    const distribution = student(dof);
    columns.forEach((value, cell) => (columns[cell] = studentToFrechet(distribution, value)));
  }
}

function copyBlock({ columns, sites, years }: Buffers, out: Columns, firstYear: number, count: number): void {
  if (years === out.years) return out.values.set(columns);
  for (let site = 0; site < sites; site++) {
    out.values.set(columns.subarray(site * years, site * years + count), site * out.years + firstYear);
  }
}

/**
 * Fills `out` by the SIMD kernels, for degrees of freedom from `KERNEL_DOF.min`. With `ranksOnly` the values are
 * some increasing function of the unit Frechet ones, which saves the last transform.
 */
export function drawTuned(
  model: ParametricModel,
  params: FullParams,
  layout: Layout,
  random: Random,
  out: Columns,
  ranksOnly: boolean,
): void {
  workspace ??= createWorkspace(binary);
  const { kernels } = workspace;
  const block = buffersFor(workspace, layout.count, Math.min(out.years, BLOCK_YEARS));
  const { matrix, order, factor, scratch, table, rows, columns } = block;
  const { dof } = params;
  const isCopula = model.family === 't-copula';

  fillTuned(kernels, model, params, layout, block);
  const isVariogram = !model.correlation;
  const deficit = kernels.factorise(
    layout.count,
    isVariogram,
    matrix.byteOffset,
    order.byteOffset,
    factor.byteOffset,
  );
  refuseIndefinite(deficit, model, params);
  if (isCopula && !ranksOnly && dof <= KERNEL_DOF.max) table.set(studentTable(dof));

  kernels.seed(random(), random());
  for (let firstYear = 0; firstYear < out.years; firstYear += block.years) {
    const count = Math.min(block.years, out.years - firstYear);
    if (isCopula) kernels.drawStudent(rows.byteOffset, count, dof, scratch.byteOffset);
    else kernels.drawMaxStable(rows.byteOffset, count, dof, scratch.byteOffset);
    kernels.toColumns(columns.byteOffset, block.years, rows.byteOffset, count);
    if (!ranksOnly) toFrechet(kernels, model, dof, block);
    copyBlock(block, out, firstYear, count);
  }
}
