import { mapAll } from '../../execution/executor';
import { estimateResolution } from '../../margins/goodness';
import { createRandom } from '../../random/generator';
import { resolveSeed } from '../../random/seed';
import { InputError } from '../../validation/errors';
import { doubts } from '../../validation/notices';
import { signOf } from '../../stations/tail';
import { column } from '../../validation/table';
import type { SelectionResult } from '../result';
import { restorePriors } from './draws';
import { marginJob } from './jobs';
import { upperColumns } from './plan';
import {
  openChecker,
  predictFromPosterior,
  predictFromPrior,
  readCheckOptions,
  type CheckSettings,
} from './predictive';
import type {
  CheckOptions,
  FitChecks,
  MarginCheck,
  OverallFit,
  PredictiveCheck,
  StationMisfit,
} from './types';
import { checkNotices } from './warnings';

/** Each bootstrap sample needs a GEV fit, so there is one for every so many draws. */
const DRAWS_A_REPLICATE = 20;
const FEWEST_REPLICATES = 100;

function rawResolution({ data, margins }: SelectionResult, site: number): number {
  const values = Float64Array.from(
    data.maxima.flatMap((row) => row[site] ?? []),
    (value) => signOf(data) * value,
  );
  return estimateResolution(values.sort(), margins[site]);
}

async function bootstrapMargins({ result, draws, seed, execution }: CheckSettings): Promise<MarginCheck[]> {
  const { ids } = result.data;
  const upper = upperColumns(result);
  const replicates = Math.max(FEWEST_REPLICATES, Math.floor(draws / DRAWS_A_REPLICATE)) - 1;
  const tasks = ids.map((_, site) => ({
    values: column(upper, site).slice(),
    resolution: result.trend && rawResolution(result, site),
    replicates,
    seed: resolveSeed(createRandom(seed, 'margin', site)) as number,
  }));
  const tests = await mapAll(marginJob, tasks, execution);
  return tests.map((test, site) => ({ id: ids[site], ...test }));
}

/**
 * Whether to believe a result: {@link priorPredictive}, {@link posteriorPredictive}, {@link rankStations},
 * {@link testOverallFit} and {@link testMargins} in one call, with θ(u) level by level and warnings in plain sentences.
 * The posterior checks share their simulations. One seed gives one answer on any executor, and the same as the separate calls.
 *
 * @throws {@link InputError} if `result` is not from `selectModel`, an option is unusable, or the result has a model
 * of your own that `models` lacks.
 * @example
 * ```ts
 * import { checkFit, type SelectionResult } from 'maxstable';
 *
 * declare const result: SelectionResult;
 * const checks = await checkFit(result);
 * console.log(checks.overall.flagged, checks.stations[0], checks.warnings);
 * ```
 */
export async function checkFit(result: SelectionResult, options: CheckOptions = {}): Promise<FitChecks> {
  const checker = openChecker(result, options);
  const { seed, draws, level } = checker;
  const priors = restorePriors(result, checker.models, options.priors);
  const isMissing = typeof priors === 'string';
  const prior = isMissing ? null : await predictFromPrior(checker, priors);
  const found = { prior, ...(await predictFromPosterior(checker)) };
  return {
    seed,
    draws,
    level,
    ...found,
    margins: await bootstrapMargins(checker),
    classifier: structuredClone(result.classifier),
    ...doubts([
      ...checkNotices(found, result.data),
      ...(isMissing ? [{ code: 'prior-missing', message: priors }] : []),
    ]),
  };
}

/** The warnings of the posterior checks alone, which take under half the time of {@link checkFit}. */
export async function posteriorWarnings(result: SelectionResult, options: CheckOptions): Promise<string[]> {
  const found = await predictFromPosterior(openChecker(result, options));
  return doubts(checkNotices({ prior: null, ...found }, result.data)).warnings;
}

/**
 * Each pair's F-madogram and Kendall's tau beside their distributions under the priors, averaged over models. Data
 * far outside them means that the priors, not the data, decide the answer.
 *
 * @throws {@link InputError} as {@link checkFit} does, or if a prior is your own and `priors` lacks it.
 * @example
 * ```ts
 * import { priorPredictive, type SelectionResult } from 'maxstable';
 *
 * declare const result: SelectionResult;
 * const { outlyingShare } = await priorPredictive(result);
 * console.log(outlyingShare.kendallTau);
 * ```
 */
export async function priorPredictive(
  result: SelectionResult,
  options: CheckOptions = {},
): Promise<PredictiveCheck> {
  const checker = openChecker(result, options);
  const priors = restorePriors(result, checker.models, options.priors);
  if (typeof priors === 'string') throw new InputError(priors);
  return predictFromPrior(checker, priors);
}

/**
 * Each pair's F-madogram and Kendall's tau beside their distributions under the weighted particles, and so averaged
 * over models. Both sides are ranks, and simulated data takes the observed gaps and ties.
 *
 * @throws {@link InputError} as {@link checkFit} does.
 * @example
 * ```ts
 * import { posteriorPredictive, type SelectionResult } from 'maxstable';
 *
 * declare const result: SelectionResult;
 * const { pairs } = await posteriorPredictive(result);
 * console.log(pairs.filter((pair) => pair.kendallTau.outlying));
 * ```
 */
export async function posteriorPredictive(
  result: SelectionResult,
  options: CheckOptions = {},
): Promise<PredictiveCheck> {
  return (await predictFromPosterior(openChecker(result, options))).posterior;
}

/**
 * The stations in order of misfit. A station's score is its mean Kendall's tau with its 8 nearest neighbours, less
 * the network's mean of the same, in posterior predictive standard deviations. Its p-value refers to the largest
 * score in each simulated data set, so that a sound network has any flag with a chance of about 1 - level or less.
 *
 * @throws {@link InputError} as {@link checkFit} does.
 * @example
 * ```ts
 * import { rankStations, type SelectionResult } from 'maxstable';
 *
 * declare const result: SelectionResult;
 * const [worst] = await rankStations(result);
 * if (worst.flagged) console.log(`Try again without ${worst.id}.`);
 * ```
 */
export async function rankStations(
  result: SelectionResult,
  options: CheckOptions = {},
): Promise<StationMisfit[]> {
  return (await predictFromPosterior(openChecker(result, options))).stations;
}

/**
 * Whether the fitted models could have made the data: their probabilities add up to one even if all are wrong. It
 * scores the mean and spread of Kendall's tau in up to four bands of distance, the asymmetry between extreme and
 * mild years, and how fast dependence fades towards the extremes, against the posterior predictive distribution of the largest such score.
 *
 * @throws {@link InputError} as {@link checkFit} does.
 * @example
 * ```ts
 * import { testOverallFit, type SelectionResult } from 'maxstable';
 *
 * declare const result: SelectionResult;
 * const { flagged, features } = await testOverallFit(result);
 * if (flagged) console.log(`The models miss ${features[0].name}.`);
 * ```
 */
export async function testOverallFit(
  result: SelectionResult,
  options: CheckOptions = {},
): Promise<OverallFit> {
  return (await predictFromPosterior(openChecker(result, options))).overall;
}

/**
 * {@link kolmogorovSmirnov} of each station's GEV fit, with a bootstrap sample for every 20 `draws` and at least 99.
 *
 * @throws {@link InputError} if `result` is not from `selectModel`, or an option is unusable.
 * @example
 * ```ts
 * import { testMargins, type SelectionResult } from 'maxstable';
 *
 * declare const result: SelectionResult;
 * const tests = await testMargins(result);
 * console.log(tests.filter(({ pValue }) => pValue < 0.05));
 * ```
 */
export async function testMargins(
  result: SelectionResult,
  options: CheckOptions = {},
): Promise<MarginCheck[]> {
  return bootstrapMargins(readCheckOptions(result, options));
}
