import { indices } from '../numeric/sample';
import { readSeries, type Series } from '../validation/table';
import { equalRuns, withNulls } from './series';

/** Midranks, with `NaN` kept for missing values. */
export function midrankColumn(series: Float64Array): Float64Array {
  const order = indices(series.length)
    .filter((year) => !Number.isNaN(series[year]))
    .sort((left, right) => series[left] - series[right]);
  const ranks = new Float64Array(series.length).fill(NaN);
  for (const { first, end } of equalRuns(order.map((year) => series[year]))) {
    for (let position = first; position < end; position++) ranks[order[position]] = (first + 1 + end) / 2;
  }
  return ranks;
}

/** -1 / log(midrank / (n + 1)), with `NaN` kept for missing values. */
export function rankFrechetColumn(series: Float64Array): Float64Array {
  const count = series.filter((value) => !Number.isNaN(value)).length;
  return midrankColumn(series).map((rank) => -1 / Math.log(rank / (count + 1)));
}

/**
 * Ranks from 1 for the smallest value. Ties share the mean of their ranks, and missing values give `null`.
 *
 * @throws {@link InputError} if a value is infinite or not a number.
 * @example
 * ```ts
 * import { midranks } from 'maxstable/margins';
 *
 * console.log(midranks([7, 3, null, 7])); // [2.5, 1, null, 2.5]
 * ```
 */
export function midranks(values: Series): (number | null)[] {
  return withNulls(midrankColumn(readSeries('values', values)));
}

/**
 * Unit Frechet scores -1 / log(midrank / (n + 1)), n being the number of values present. Missing values give `null`.
 *
 * @throws {@link InputError} if a value is infinite or not a number.
 * @example
 * ```ts
 * import { ranksToFrechet } from 'maxstable/margins';
 *
 * console.log(ranksToFrechet([31.2, 28.4, 35.0])); // about [1.44, 0.72, 3.48]
 * ```
 */
export function ranksToFrechet(values: Series): (number | null)[] {
  return withNulls(rankFrechetColumn(readSeries('values', values)));
}
