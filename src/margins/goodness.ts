import { mean, sum } from '../numeric/sample';
import { createRandom } from '../random/generator';
import { resolveSeed, type Seed } from '../random/seed';
import { checkInteger, checkKeys, checkNumber } from '../validation/checks';
import { doubts, type Notice } from '../validation/notices';
import { readSeries, type Series } from '../validation/table';
import { FEWEST_GEV_VALUES, fitGevColumn, type GevFit } from './fit';
import { fromGumbel, gevDensity, toGumbel, type GevParams } from './gev';
import { equalRuns, presentValues } from './series';

/** Options of {@link kolmogorovSmirnov}. */
export interface KolmogorovSmirnovOptions {
  /** The number of bootstrap samples. Defaults to 999. */
  replicates?: number;
  /** The step that the values were rounded to, or 0 for none. By default it is estimated from their ties. */
  resolution?: number;
  /** Defaults to a fresh one. */
  seed?: Seed;
}

/** A test of whether a GEV distribution fits. */
export interface KolmogorovSmirnovTest {
  /** The largest distance between the empirical and the fitted distribution function. */
  statistic: number;
  /** (1 + the bootstrap samples at least as distant) / (1 + replicates). */
  pValue: number;
  /** The number of bootstrap samples. */
  replicates: number;
  /** The step that they were rounded to. */
  resolution: number;
  /** The seed that repeats this result. */
  seed: number | string;
  /** The distribution tested. */
  fit: GevFit;
  /** Those of the fit. */
  warnings: string[];
  /** The same, with codes. */
  notices: Notice[];
}

function largestDistance(sorted: Float64Array, params: GevParams): number {
  let largest = 0;
  for (let index = 0; index < sorted.length; index++) {
    const probability = Math.exp(-Math.exp(-toGumbel(sorted[index], params)));
    largest = Math.max(
      largest,
      probability - index / sorted.length,
      (index + 1) / sorted.length - probability,
    );
  }
  return largest;
}

function smallestGap(sorted: Float64Array, runs: { first: number }[]): number {
  return runs
    .slice(1)
    .reduce(
      (least, { first }, before) => Math.min(least, sorted[first] - sorted[runs[before].first]),
      Infinity,
    );
}

/**
 * The smallest gap between values, if any are tied. A record that mixes coarse and fine readings gets the coarse
 * step, which shows both in the gaps between repeated values and in P(tie) = step x E[density].
 */
export function estimateResolution(sorted: Float64Array, params: GevParams): number {
  const runs = equalRuns(sorted);
  const ties = runs.filter(({ first, end }) => end - first > 1);
  if (ties.length === 0) return 0;
  const tiedShare =
    sum(ties.map(({ first, end }) => (end - first) * (end - first - 1))) /
    (sorted.length * (sorted.length - 1));
  const coarse = Math.min(
    smallestGap(sorted, ties),
    tiedShare / mean(sorted.map((value) => gevDensity(value, params))),
  );
  const fine = smallestGap(sorted, runs);
  return coarse > 2 * fine ? coarse : fine;
}

/**
 * The Kolmogorov-Smirnov test of a fitted GEV distribution. The usual tables do not hold for fitted parameters, so
 * the p-value comes from a parametric bootstrap that refits each sample.
 *
 * Rounding alone makes the distance larger, so each bootstrap sample is rounded as the data was.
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
  checkKeys('options', options, ['replicates', 'resolution', 'seed']);
  const { replicates = 999 } = options;
  checkInteger('replicates', replicates, { min: 1, max: 1_000_000 });
  const seed = resolveSeed(options.seed);
  const sorted = presentValues('values', readSeries('values', values), FEWEST_GEV_VALUES).sort();
  const fit = fitGevColumn(sorted);
  const statistic = largestDistance(sorted, fit);
  const { resolution = estimateResolution(sorted, fit) } = options;
  checkNumber('resolution', resolution, { min: 0 });
  const round = (value: number): number =>
    resolution > 0 ? sorted[0] + resolution * Math.round((value - sorted[0]) / resolution) : value;

  const random = createRandom(seed, 'kolmogorov-smirnov');
  let asDistant = 0;
  for (let replicate = 0; replicate < replicates; replicate++) {
    const sample = sorted.map(() => round(fromGumbel(-Math.log(-Math.log(random())), fit))).sort();
    const isConstant = sample[0] === sample[sample.length - 1];
    if (isConstant || largestDistance(sample, fitGevColumn(sample)) >= statistic - 1e-9) asDistant++;
  }
  const pValue = (1 + asDistant) / (1 + replicates);
  return { statistic, pValue, replicates, resolution, seed, fit, ...doubts(fit.notices) };
}
