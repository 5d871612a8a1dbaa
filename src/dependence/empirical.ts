import { listPairs } from '../correlation/pairs';
import { distanceBetween, readLayout, type Site } from '../correlation/sites';
import { applyMargins, readFrechetTable, type MarginsOption } from '../margins/frechet-check';
import { checkKeys } from '../validation/checks';
import { InputError, refuse } from '../validation/errors';
import { column, readSeries, type Series, type Table } from '../validation/table';
import { commonYears, estimateCoefficient, estimateMadogram, estimateTau } from './estimators';

function readAligned(named: [string, Series][], frechet: boolean, leastYears: number): Float64Array[] {
  const series = named.map(([name, values]) => readSeries(name, values, { frechet }));
  const odd = series.findIndex((values) => values.length !== series[0].length);
  if (odd >= 0) {
    throw new InputError(
      `${named[odd][0]} must have ${series[0].length} years, as ${named[0][0]} has, got ${series[odd].length}.`,
    );
  }
  const count = commonYears(series).length;
  if (count < leastYears)
    refuse('The number of years in which every series has a value', `at least ${leastYears}`, count);
  return series;
}

function readFrechet(named: [string, Series][], options: MarginsOption): Float64Array[] {
  checkKeys('options', options, ['margins']);
  const series = readAligned(named, options.margins === 'frechet', 1);
  const years = series[0].length;
  const data = { years, sites: series.length, values: new Float64Array(years * series.length) };
  series.forEach((values, site) => data.values.set(values, site * years));
  const frechet = applyMargins(
    data,
    options.margins,
    (site, year) => named[site][0] + (year === undefined ? '' : `[${year}]`),
  );
  return series.map((_, site) => column(frechet, site));
}

/**
 * The F-madogram of two unit Frechet series (Cooley, Naveau and Poncet 2006): half the mean of `|F(a) - F(b)|` with
 * `F(z) = exp(-1/z)`, over their common years. It is 0 at complete dependence and 1/6 at independence.
 *
 * @throws {@link InputError} if the data is plainly not unit Frechet and `margins` is not given, the lengths differ, or no year is common.
 * @example
 * ```ts
 * import { madogram } from 'maxstable/dependence';
 *
 * madogram([0.5, 2, 9], [0.7, 1.5, null]);
 * ```
 */
export function madogram(first: Series, second: Series, options: MarginsOption = {}): number {
  const [a, b] = readFrechet(
    [
      ['first', first],
      ['second', second],
    ],
    options,
  );
  return estimateMadogram(a, b);
}

/**
 * Kendall's tau-a of two series on any scale, over their common years. A tie adds 0, and the divisor is n (n - 1) / 2.
 *
 * @throws {@link InputError} if the lengths differ, or fewer than two years are common.
 * @example
 * ```ts
 * import { kendallTau } from 'maxstable/dependence';
 *
 * kendallTau([31, 35, 33], [28, 30, 32]); // 1/3
 * ```
 */
export function kendallTau(first: Series, second: Series): number {
  const [a, b] = readAligned(
    [
      ['first', first],
      ['second', second],
    ],
    false,
    2,
  );
  return estimateTau(a, b);
}

/**
 * The extremal coefficient of two or more unit Frechet series, estimated as `n / sum(1 / max)` over their common
 * years (Erhardt and Smith 2012). It is not clamped, so it can fall outside 1 to the number of series.
 *
 * @param series - One series a site.
 * @throws {@link InputError} if the data is plainly not unit Frechet and `margins` is not given, the lengths differ, or no year is common.
 * @example
 * ```ts
 * import { empiricalExtremalCoefficient } from 'maxstable/dependence';
 *
 * empiricalExtremalCoefficient([[0.5, 2, 9], [0.7, 1.5, 3], [1.2, 0.9, 4]]);
 * ```
 */
export function empiricalExtremalCoefficient(series: readonly Series[], options: MarginsOption = {}): number {
  if (!Array.isArray(series) || series.length < 2) refuse('series', 'an array of two or more series', series);
  return estimateCoefficient(
    readFrechet(
      series.map((values, index) => [`series[${index}]`, values]),
      options,
    ),
  );
}

/** The observed dependence of one pair of sites. An estimate is `null` if the pair has too few common years. */
export interface PairDependence {
  /** The two sites' indices. */
  sites: [number, number];
  /** Their Euclidean distance. */
  distance: number;
  /** The number of years in which both have a value. */
  years: number;
  /** See {@link madogram}. */
  madogram: number | null;
  /** See {@link empiricalExtremalCoefficient}. */
  extremalCoefficient: number | null;
  /** See {@link kendallTau}. */
  kendallTau: number | null;
}

/**
 * The F-madogram, extremal coefficient and Kendall's tau of every pair of sites, in the order (0, 1), (0, 2), ...
 *
 * @param data - A row a year: unit Frechet values, or raw maxima with the option `margins`.
 * @throws {@link InputError} if the data is plainly not unit Frechet and `margins` is not given, a row has the wrong length, or sites coincide.
 * @example
 * ```ts
 * import { brownResnick, pairDependence, simulate } from 'maxstable';
 *
 * const sites = [[0, 0], [1, 0], [0, 2]];
 * console.table(pairDependence(sites, simulate(brownResnick, { range: 3, smooth: 1 }, sites, { years: 50 })));
 *
 * declare const gusts: number[][]; // raw maxima
 * pairDependence(sites, gusts, { margins: 'ranks' });
 * ```
 */
export function pairDependence(
  sites: readonly Site[],
  data: Table,
  options: MarginsOption = {},
): PairDependence[] {
  checkKeys('options', options, ['margins']);
  const layout = readLayout(sites, { minSites: 2 });
  const columns = readFrechetTable(data, layout.count, options.margins);
  const pairs = listPairs(layout.count);
  const orNull = (value: number): number | null => (Number.isNaN(value) ? null : value);
  return Array.from(pairs.first, (first, pair) => {
    const second = pairs.second[pair];
    const [a, b] = [column(columns, first), column(columns, second)];
    return {
      sites: [first, second],
      distance: distanceBetween(layout, first, second),
      years: commonYears([a, b]).length,
      madogram: orNull(estimateMadogram(a, b)),
      extremalCoefficient: orNull(estimateCoefficient([a, b])),
      kendallTau: orNull(estimateTau(a, b)),
    };
  });
}
