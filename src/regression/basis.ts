import { dot } from '../numeric/dense';
import { mean } from '../numeric/sample';
import { InputError } from '../validation/errors';
import type { Notice } from '../validation/notices';
import { checkDesign, columnOf, robustScale, type Design } from './design';

/** A column that is neither constant nor a combination of earlier ones. */
export interface BasisColumn {
  column: number;
  centre: number;
  spread: number;
  /** The mean of (value - centre) / spread. */
  offset: number;
  /** Its column of Q, in the QR decomposition of the standardised, centred design. */
  direction: Float64Array;
  /** Its column of R, down to the diagonal. */
  loadings: number[];
}

/** A column is collinear when less than this share of its spread is its own. It is the tolerance of R's `lm`. */
const COLLINEAR = 1e-7;
/** The share of a column's size that may be rounding error. */
export const ROUNDING = 1e-14;
const MOST_COLUMNS = 2_000;

/** target += factor * source. */
export function addMultiple(target: Float64Array, factor: number, source: Float64Array): void {
  for (let index = 0; index < target.length; index++) target[index] += factor * source[index];
}

/** Subtracts the mean in place, and returns it. */
export function removeMean(values: Float64Array): number {
  const average = mean(values);
  for (let row = 0; row < values.length; row++) values[row] -= average;
  return average;
}

/** Modified Gram-Schmidt: leaves the residual in `values`, and returns the coordinates removed. */
export function project(values: Float64Array, basis: readonly BasisColumn[]): number[] {
  return basis.map(({ direction }) => {
    const loading = dot(direction, values);
    addMultiple(values, -loading, direction);
    return loading;
  });
}

function describeDropped(code: string, names: string[], reason: string): Notice[] {
  if (names.length === 0) return [];
  const subject = names.length === 1 ? 'a column that is' : 'columns that are';
  return [{ code, message: `Left out ${subject} ${reason}: ${names.join(', ')}.` }];
}

/**
 * Decomposes the design from left to right, leaving out constant and collinear columns. A Gram matrix would
 * square the condition number, and so lose every column that shares one huge outlier with another.
 */
export function findBasis(
  design: Design,
  names: readonly string[],
): { basis: BasisColumn[]; notices: Notice[] } {
  if (design.columns > MOST_COLUMNS)
    throw new InputError(`x must have at most ${MOST_COLUMNS} columns, got ${design.columns}.`);
  checkDesign(design);
  const basis: BasisColumn[] = [];
  const constant: string[] = [];
  const collinear: string[] = [];
  for (let column = 0; column < design.columns; column++) {
    const values = columnOf(design, column);
    const { centre, spread } = robustScale(values);
    if (values.every((value) => Math.abs(value - centre) <= ROUNDING * Math.abs(centre))) {
      constant.push(names[column]);
      continue;
    }
    for (let row = 0; row < values.length; row++) values[row] = (values[row] - centre) / spread;
    const offset = removeMean(values);
    const size = Math.sqrt(dot(values, values));
    if (!Number.isFinite(size))
      throw new InputError(
        `Column ${names[column]} of x spans too many orders of magnitude to fit. Transform it.`,
      );
    const loadings = project(values, basis);
    removeMean(values);
    const own = Math.sqrt(dot(values, values));
    const typicalSize = Math.min(size, Math.sqrt(design.rows));
    const rounding = ROUNDING * (100 * size + (Math.abs(centre) / spread) * Math.sqrt(design.rows));
    if (own <= Math.max(COLLINEAR * typicalSize, rounding) || basis.length === design.rows - 1) {
      collinear.push(names[column]);
      continue;
    }
    for (let row = 0; row < values.length; row++) values[row] /= own;
    basis.push({ column, centre, spread, offset, direction: values, loadings: [...loadings, own] });
  }
  const notices = [
    ...describeDropped('constant-columns', constant, 'constant'),
    ...describeDropped('collinear-columns', collinear, 'collinear with earlier ones'),
  ];
  return { basis, notices };
}
