import { median, quantile } from '../numeric/sample';
import { checkInteger, checkKeys, checkNumber, isList } from '../validation/checks';
import { InputError, refuse, show } from '../validation/errors';
import { LIMITS } from '../validation/limits';
import type { Notice } from '../validation/notices';

/** Covariates, one row an observation. Every value is finite. */
export type Covariates = readonly ArrayLike<number>[];

/** Options of the linear and multinomial fits. */
export interface RegressionOptions {
  /** A distinct name for each column. Defaults to `x1`, `x2`, ... */
  names?: readonly string[];
}

/** One step of a backward selection. */
export interface EliminationStep {
  /** The term that left. */
  dropped: string;
  /** The AIC without it. */
  aic: number;
}

/** What linear and multinomial fits have in common. */
export interface RegressionFit {
  /** The names of all the columns given. */
  names: string[];
  /** The names of the columns kept, in their given order. */
  terms: string[];
  /** The position of each kept term among the columns given. */
  columns: number[];
  /** Akaike's criterion, as R's `step` prints it. Smaller is better. */
  aic: number;
  /** The terms that selection dropped, in order; empty for a full fit. */
  path: EliminationStep[];
  /** Columns left out as constant or collinear, and any reason to doubt the fit. */
  warnings: string[];
  /** The same with codes. A fit stored by release 0.1.0 has none. */
  notices?: Notice[];
}

/** Finite covariates, stored row by row: `values[row * columns + column]`. */
export interface Design<Values = Float64Array> {
  rows: number;
  columns: number;
  values: Values;
}

/** Options of the entries that take a flat design. */
export interface DesignOptions extends RegressionOptions {
  /** Whether to select backward by AIC. Defaults to true. */
  stepwise?: boolean;
}

/** Checks covariates and copies them. Given `width`, the rows must have it and there may be none. */
export function readDesign(x: Covariates, width?: number): Design {
  if (!Array.isArray(x)) refuse('x', 'an array with one row an observation', x);
  const rows = x.length;
  if (width === undefined && rows < 2) throw new InputError(`x must have at least 2 rows, got ${rows}.`);
  const columns = width ?? x[0]?.length ?? 0;
  if (rows * columns > LIMITS.cells) {
    throw new InputError(`x must have at most ${LIMITS.cells} cells, got ${rows} x ${columns}.`);
  }
  const values = new Float64Array(rows * columns);
  for (let row = 0; row < rows; row++) {
    const cells: ArrayLike<number> = x[row];
    if (!isList(cells)) refuse(`x[${row}]`, 'an array with one value a column', cells);
    if (cells.length !== columns)
      throw new InputError(`x[${row}] must have ${columns} values, got ${cells.length}.`);
    for (let column = 0; column < columns; column++) {
      if (!Number.isFinite(cells[column])) checkNumber(`x[${row}][${column}]`, cells[column]);
      values[row * columns + column] = cells[column];
    }
  }
  return { rows, columns, values };
}

/** Refuses non-finite cells in a design that did not come through `readDesign`. */
export function checkDesign({ rows, columns, values }: Design<ArrayLike<number>>): void {
  for (let cell = 0; cell < rows * columns; cell++) {
    if (!Number.isFinite(values[cell]))
      checkNumber(`x[${Math.floor(cell / columns)}][${cell % columns}]`, values[cell]);
  }
}

export function checkLength(name: string, values: unknown, rows: number): void {
  if (!isList(values)) refuse(name, 'an array with one value for each row of x', values);
  if (values.length !== rows) {
    throw new InputError(`${name} must have ${rows} values, one for each row of x, got ${values.length}.`);
  }
}

/** Checks class labels 0, 1, ..., each of which must occur, and returns how many classes there are. */
export function countClasses(name: string, labels: ArrayLike<number>, rows: number): number {
  checkLength(name, labels, rows);
  const seen = new Set<number>();
  for (let row = 0; row < rows; row++) {
    if (!seen.has(labels[row])) seen.add(checkInteger(`${name}[${row}]`, labels[row], { min: 0 }));
  }
  if (seen.size < 2)
    throw new InputError(`${name} must hold at least 2 classes, got only class ${labels[0]}.`);
  for (let label = 0; label < seen.size; label++) {
    if (!seen.has(label))
      throw new InputError(`${name} must number its classes 0, 1, 2, ... with no gap, but has no ${label}.`);
  }
  return seen.size;
}

export function readOptions(options: RegressionOptions): RegressionOptions {
  checkKeys('options', options, ['names']);
  return options;
}

export function readNames(names: readonly string[] | undefined, columns: number): string[] {
  if (names === undefined) return Array.from({ length: columns }, (_, column) => `x${column + 1}`);
  if (!Array.isArray(names) || names.length !== columns)
    refuse('names', `an array of ${columns} names, one a column`, names);
  return Array.from(names, (name, column) => {
    if (typeof name !== 'string') refuse(`names[${column}]`, 'a string', name);
    if (names.indexOf(name) < column)
      throw new InputError(`names must be distinct, got ${show(name)} twice.`);
    return name;
  });
}

export function columnOf({ rows, columns, values }: Design<ArrayLike<number>>, column: number): Float64Array {
  const copy = new Float64Array(rows);
  for (let row = 0; row < rows; row++) copy[row] = values[row * columns + column];
  return copy;
}

/** The most values that `robustScale` sorts. */
const SCALE_SAMPLE = 2_000;

/**
 * A centre and spread that outliers do not move: the median, and the upper quartile of the non-zero distances
 * from it, scaled to be the standard deviation of a normal sample. A constant has spread 0.
 */
export function robustScale(values: Float64Array): { centre: number; spread: number } {
  const centre = median(thin(values));
  const distances = new Float64Array(values.length);
  let count = 0;
  for (let row = 0; row < values.length; row++) {
    if (values[row] !== centre) distances[count++] = Math.abs(values[row] - centre);
  }
  return { centre, spread: count > 0 ? quantile(thin(distances.subarray(0, count)), 0.75) / 1.15 : 0 };
}

/** At most `most` positions below `length`. Golden-ratio steps cannot fall in with a period of the rows, as a fixed step would. */
export function evenSample(length: number, most: number): Int32Array {
  const golden = (Math.sqrt(5) - 1) / 2;
  return new Int32Array(Math.min(length, most)).map((_, index) =>
    length <= most ? index : Math.floor(((index * golden) % 1) * length),
  );
}

function thin(values: Float64Array): Float64Array {
  if (values.length <= SCALE_SAMPLE) return values;
  return Float64Array.from(evenSample(values.length, SCALE_SAMPLE), (row) => values[row]);
}

/** intercept + the sum of coefficient x value, over the kept columns of one row. */
export function linearPredictor(
  intercept: number,
  coefficients: readonly number[],
  columns: readonly number[],
  row: ArrayLike<number>,
): number {
  let total = intercept;
  for (let term = 0; term < columns.length; term++) total += coefficients[term] * row[columns[term]];
  return total;
}

/** Checks new covariates and applies `predict` to each row. */
export function mapRows<Value>(x: Covariates, width: number, predict: (row: Float64Array) => Value): Value[] {
  const { rows, values } = readDesign(x, width);
  return Array.from({ length: rows }, (_, row) => predict(values.subarray(row * width, (row + 1) * width)));
}

/** Refuses a fit that another function made, by a list that only the right kind has. */
export function checkFit(fit: unknown, list: string, maker: string): void {
  if (!Array.isArray((fit as Record<string, unknown> | undefined)?.[list]))
    refuse('fit', `a result of ${maker}`, fit);
}
