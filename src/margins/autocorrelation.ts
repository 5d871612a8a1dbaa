import { gammaAbove } from '../numeric/gamma';
import { mean } from '../numeric/sample';
import { checkInteger, checkKeys } from '../validation/checks';
import { InputError } from '../validation/errors';
import type { Notice } from '../validation/notices';
import { readSeries, type Series } from '../validation/table';
import { doubtsOfTest, presentValues } from './series';

/** Options of {@link ljungBox}. */
export interface LjungBoxOptions {
  /** The longest lag tested. Defaults to a fifth of the values present, at most 10. */
  lags?: number;
}

/** A test of whether successive years are uncorrelated. */
export interface LjungBoxTest {
  /** Ljung and Box's Q. */
  statistic: number;
  /** From the chi-square distribution. */
  pValue: number;
  /** The number of lags that have a pair of values. */
  degreesOfFreedom: number;
  /** At lags 1, 2, ...; `null` where no two values are that far apart. */
  autocorrelations: (number | null)[];
  /** Reasons to doubt the p-value. */
  warnings: string[];
  /** The same, with codes. */
  notices: Notice[];
}

/**
 * The Ljung-Box test, Q = n (n + 2) sum(r_k^2 / m_k), where r_k is the autocorrelation at lag k and m_k the number
 * of pairs that far apart: n - k if nothing is missing. Give consecutive years, with gaps as missing values.
 *
 * @throws {@link InputError} if the series is constant, has fewer than 5 values, or has no pair within `lags` years.
 * @example
 * ```ts
 * import { ljungBox } from 'maxstable/margins';
 *
 * console.log(ljungBox([29, 36, 30, 27, null, 30, 33, 27, 31, 28, 32, 29], { lags: 2 }).pValue);
 * ```
 */
export function ljungBox(values: Series, options: LjungBoxOptions = {}): LjungBoxTest {
  checkKeys('options', options, ['lags']);
  const series = readSeries('values', values);
  const present = presentValues('values', series, 5);
  const count = present.length;
  const { lags = Math.min(10, Math.floor(count / 5)) } = options;
  checkInteger('lags', lags, { min: 1, max: series.length - 1 });
  const centre = mean(present);
  const largest = present.reduce((most, value) => Math.max(most, Math.abs(value - centre)), 0);
  const deviations = series.map((value) => (value - centre) / largest);
  const squares = deviations.reduce((total, value) => total + (value * value || 0), 0);

  const autocorrelations: (number | null)[] = [];
  let statistic = 0;
  for (let lag = 1; lag <= lags; lag++) {
    const products = deviations
      .subarray(lag)
      .map((value, year) => value * deviations[year])
      .filter(Number.isFinite);
    const correlation = products.reduce((total, product) => total + product, 0) / squares;
    autocorrelations.push(products.length > 0 ? correlation : null);
    if (products.length > 0) statistic += (count * (count + 2) * correlation ** 2) / products.length;
  }
  const degreesOfFreedom = autocorrelations.filter((value) => value !== null).length;
  if (degreesOfFreedom === 0)
    throw new InputError(`values must have two years at most ${lags} apart (lags), got none.`);
  return {
    statistic,
    pValue: gammaAbove(statistic / 2, degreesOfFreedom / 2),
    degreesOfFreedom,
    autocorrelations,
    ...doubtsOfTest(count),
  };
}
