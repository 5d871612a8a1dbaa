import { InputError } from '../validation/errors';
import { doubts, type Doubts } from '../validation/notices';

/** The values that are not missing, which must number at least `fewest` and must not all be equal. */
export function presentValues(name: string, series: Float64Array, fewest: number): Float64Array {
  const values = series.filter((value) => !Number.isNaN(value));
  if (values.length < fewest) {
    throw new InputError(
      `${name} must have at least ${fewest} values that are not missing, got ${values.length}.`,
    );
  }
  if (values.every((value) => value === values[0])) {
    throw new InputError(`${name} must not be constant, but every value is ${values[0]}.`);
  }
  return values;
}

/** The runs of equal values in sorted data, each from `first` up to `end`. A value without ties is a run of one. */
export function equalRuns(sorted: ArrayLike<number>): { first: number; end: number }[] {
  const runs = [];
  for (let first = 0, end = 1; first < sorted.length; end++) {
    if (end < sorted.length && sorted[end] === sorted[first]) continue;
    runs.push({ first, end });
    first = end;
  }
  return runs;
}

/** A plain array that survives JSON: missing values become `null`. */
export function withNulls(values: ArrayLike<number>): (number | null)[] {
  return Array.from(values, (value) => (Number.isNaN(value) ? null : value));
}

/** The number of values that are not missing. */
export function countPresent(series: Float64Array): number {
  return series.reduce((count, value) => count + Number(!Number.isNaN(value)), 0);
}

/** Of a p-value that rests on a large-sample approximation. */
export function doubtsOfTest(count: number): Doubts {
  const message = `With only ${count} values the p-value is a rough approximation.`;
  return doubts(count < 10 ? [{ code: 'few-values', message }] : []);
}
