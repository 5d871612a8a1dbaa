import { mean } from '../numeric/sample';
import { createRandom } from '../random/generator';
import { resolveSeed, type Seed } from '../random/seed';
import { checkInteger, checkKeys } from '../validation/checks';
import { readSeries, type Series } from '../validation/table';
import { FEWEST_GEV_VALUES, fitGevColumn, type GevFit } from './fit';
import { fromGumbel, toGumbel, type GevParams } from './gev';
import { equalRuns, presentValues } from './series';

/** Options of {@link kolmogorovSmirnov}. */
export interface KolmogorovSmirnovOptions {
  /** The number of bootstrap samples. Defaults to 999. */
  replicates?: number;
  /** Defaults to a fresh one. */
  seed?: Seed;
}

/** A test of whether a GEV distribution fits. */
export interface KolmogorovSmirnovTest {
  /** The largest distance between the empirical and the fitted distribution function, ties at their midrank. */
  statistic: number;
  /** (1 + the bootstrap samples at least as distant) / (1 + replicates). */
  pValue: number;
  /** The number of bootstrap samples. */
  replicates: number;
  /** The seed that repeats this result. */
  seed: number | string;
  /** The distribution tested. */
  fit: GevFit;
  /** Those of the fit. */
  warnings: string[];
}

/** At each step of the empirical distribution, the distance from its middle plus half the step of one value. */
function largestDistance(sorted: Float64Array, params: GevParams): number {
  let largest = 0;
  for (const { first, end } of equalRuns(sorted)) {
    const probability = Math.exp(-Math.exp(-toGumbel(sorted[first], params)));
    largest = Math.max(largest, Math.abs(probability - (first + end) / 2 / sorted.length));
  }
  return largest + 0.5 / sorted.length;
}

/**
 * The Kolmogorov-Smirnov test of a fitted GEV distribution. The usual tables do not hold for fitted parameters, so
 * the p-value comes from a parametric bootstrap that refits each sample.
 *
 * Rounding alone would make the distance larger, so tied values count at their midrank: the statistic is
 * max |F(x) - (midrank - 1/2) / n| + 1 / (2 n), the usual one when nothing is tied. Each bootstrap sample is given
 * the ties of the data, by averaging the order statistics that are equal there.
 *
 * @throws {@link InputError} if {@link fitGev} would, or an option is unknown or out of range.
 * @example
 * ```ts
 * import { kolmogorovSmirnov } from 'maxstable/margins';
 *
 * const maxima = [29, 36, 30, 27, 32, 30, 33, 27, 31, 28, 32, 29];
 * console.log(kolmogorovSmirnov(maxima, { seed: 1 }).pValue);
 * ```
 */
export function kolmogorovSmirnov(
  values: Series,
  options: KolmogorovSmirnovOptions = {},
): KolmogorovSmirnovTest {
  checkKeys('options', options, ['replicates', 'seed']);
  const { replicates = 999 } = options;
  checkInteger('replicates', replicates, { min: 1, max: 1_000_000 });
  const seed = resolveSeed(options.seed);
  const sorted = presentValues('values', readSeries('values', values), FEWEST_GEV_VALUES).sort();
  const fit = fitGevColumn(sorted);
  const statistic = largestDistance(sorted, fit);
  const ties = equalRuns(sorted).filter(({ first, end }) => end - first > 1);

  const random = createRandom(seed, 'kolmogorov-smirnov');
  const standard = { location: 0, scale: 1, shape: fit.shape }; // the distance depends on the shape alone
  let asDistant = 0;
  for (let replicate = 0; replicate < replicates; replicate++) {
    const sample = sorted.map(() => fromGumbel(-Math.log(-Math.log(random())), standard)).sort();
    for (const { first, end } of ties) sample.fill(mean(sample.subarray(first, end)), first, end);
    if (largestDistance(sample, fitGevColumn(sample)) >= statistic - 1e-9) asDistant++;
  }
  return {
    statistic,
    pValue: (1 + asDistant) / (1 + replicates),
    replicates,
    seed,
    fit,
    warnings: [...fit.warnings],
  };
}
