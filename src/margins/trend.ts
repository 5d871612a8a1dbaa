import { normalCdf } from '../numeric/normal';
import { indices, quantileOfSorted } from '../numeric/sample';
import { checkKeys, checkNumber, isList } from '../validation/checks';
import { InputError, refuse } from '../validation/errors';
import type { Notice } from '../validation/notices';
import { readSeries, type Series } from '../validation/table';
import { equalRuns, doubtsOfTest, presentValues } from './series';

/** Options of {@link mannKendall}. */
export interface MannKendallOptions {
  /** The year of each value, increasing. Defaults to consecutive years. */
  years?: ArrayLike<number>;
}

/** A test of whether a series rises or falls. */
export interface MannKendallTest {
  /** Kendall's S: the pairs of years that rise, less those that fall. */
  statistic: number;
  /** S over its standard deviation, after a continuity correction of 1. */
  z: number;
  /** Two-sided, from the normal distribution. */
  pValue: number;
  /** Sen's slope: the median change a year over all pairs. */
  slope: number;
  /** Reasons to doubt the p-value. */
  warnings: string[];
  /** The same, with codes. */
  notices: Notice[];
}

/** Sen's slope holds every pair in memory. */
const MOST_VALUES = 5_000;

function checkYears(years: ArrayLike<number>, length: number): void {
  if (!isList(years) || years.length !== length)
    refuse('years', `an array of ${length} years, one a value`, years);
  for (let index = 0; index < length; index++)
    checkNumber(`years[${index}]`, years[index], { above: years[index - 1] });
}

/**
 * The Mann-Kendall test for a monotone trend, skipping missing values. The variance of S is
 * (v(n) - sum v(t)) / 18, where v(t) = t (t - 1)(2 t + 5) and t runs over the sizes of the groups of ties.
 *
 * @throws {@link InputError} if the series is constant or has fewer than 4 or more than 5,000 values, or `years` do not increase.
 * @example
 * ```ts
 * import { mannKendall } from 'maxstable/margins';
 *
 * const { slope, pValue } = mannKendall([27, 29, 28, 30, null, 30, 33, 31, 32, 36, 34]);
 * console.log(slope, pValue);
 * ```
 */
export function mannKendall(values: Series, options: MannKendallOptions = {}): MannKendallTest {
  checkKeys('options', options, ['years']);
  const series = readSeries('values', values);
  const { years = indices(series.length) } = options;
  checkYears(years, series.length);
  const present = presentValues('values', series, 4);
  const count = present.length;
  if (count > MOST_VALUES)
    throw new InputError(`values must have at most ${MOST_VALUES} entries, got ${count}.`);
  const times = Array.from(years).filter((_, index) => !Number.isNaN(series[index]));

  const slopes = new Float64Array((count * (count - 1)) / 2);
  for (let later = 1, pair = 0; later < count; later++) {
    for (let earlier = 0; earlier < later; earlier++)
      slopes[pair++] = (present[later] - present[earlier]) / (times[later] - times[earlier]);
  }
  const statistic = slopes.reduce((total, slope) => total + Math.sign(slope), 0);
  const varianceOf = (size: number): number => (size * (size - 1) * (2 * size + 5)) / 18;
  const variance = equalRuns(present.sort()).reduce(
    (rest, { first, end }) => rest - varianceOf(end - first),
    varianceOf(count),
  );
  const z = (statistic - Math.sign(statistic)) / Math.sqrt(variance);
  return {
    statistic,
    z,
    pValue: 2 * normalCdf(-Math.abs(z)),
    slope: quantileOfSorted(slopes.sort(), 0.5),
    ...doubtsOfTest(count),
  };
}
