import { mapInOrder, type ExecutionOptions } from '../../execution/executor';
import { pairDistances } from '../../correlation/pairs';
import type { Model } from '../../models/model';
import { indices } from '../../numeric/sample';
import type { Prior } from '../../random/distribution';
import { createRandom } from '../../random/generator';
import { resolveSeed } from '../../random/seed';
import { checkInteger, checkKeys, checkNumber } from '../../validation/checks';
import { doubts } from '../../validation/notices';
import { sourceOf } from '../../validation/source';
import { checkResult } from '../open-result';
import { modelsOf, type SelectionResult } from '../result';
import { posteriorDraws, priorDraws } from './draws';
import { createMeasurer, predictiveJob, type Draw, type Measured } from './jobs';
import { describeLevelwise } from './levelwise';
import { overallFit, stationMisfits } from './misfit';
import { FEWEST_COMMON_YEARS, planChecks, type CheckPlan } from './plan';
import { StreamSummaries } from './tails';
import type { CheckOptions, FitChecks, PredictedMeasure, PredictiveCheck } from './types';

/** A result with checked options. */
export interface CheckSettings {
  result: SelectionResult;
  draws: number;
  level: number;
  seed: number | string;
  execution: ExecutionOptions;
}

/** With what it takes to simulate. */
export interface Checker extends CheckSettings {
  models: Model[];
  plan: CheckPlan;
}

const DEFAULT_DRAWS = 10_000;
const FEWEST_DRAWS = 200;
/** A simulated data set takes about 20 ns for each of its sites x sites x years. */
const TERMS_A_SECOND = 5e7;
const DRAWS_A_TASK = 100;
/** Equal values can differ by this much in single precision. */
const ROUNDING = 2e-6;

/** The default number of draws, or as many as one core simulates in about so many seconds. It reads no clock. */
export function affordableDraws({ data }: SelectionResult, seconds: number): number {
  const draws = (seconds * TERMS_A_SECOND) / (data.ids.length ** 2 * data.maxima.length);
  return Math.max(FEWEST_DRAWS, Math.min(DEFAULT_DRAWS, DRAWS_A_TASK * Math.floor(draws / DRAWS_A_TASK)));
}

export function readCheckOptions(result: SelectionResult, options: CheckOptions): CheckSettings {
  checkResult(result);
  checkKeys('options', options, ['draws', 'level', 'seed', 'models', 'priors', 'executor', 'signal']);
  const { draws = DEFAULT_DRAWS, level = 0.95, seed = result.seed, executor, signal } = options;
  return {
    result,
    draws: checkInteger('draws', draws, { min: FEWEST_DRAWS, max: 100_000 }),
    level: checkNumber('level', level, { min: 0.5, max: 0.99 }),
    seed: resolveSeed(seed),
    execution: { executor, signal },
  };
}

export function openChecker(result: SelectionResult, options: CheckOptions): Checker {
  const settings = readCheckOptions(result, options);
  const models = modelsOf(result, options.models);
  if (options.executor) for (const model of models) sourceOf(`The model "${model.id}"`, model);
  return { ...settings, models, plan: planChecks(result) };
}

/** `rising` says what a larger value means for the dependence. */
function compare(
  observed: Float32Array,
  summaries: StreamSummaries,
  stream: number,
  rising: 'weaker' | 'stronger',
): PredictedMeasure {
  const round = (value: number): number => Number(value.toFixed(6)) + 0;
  const value = observed[stream];
  const { mean, lower, upper } = summaries.summary(stream);
  const falling = rising === 'weaker' ? 'stronger' : 'weaker';
  const outlying = value > upper + ROUNDING ? rising : value < lower - ROUNDING ? falling : null;
  return { observed: round(value), mean: round(mean), lower: round(lower), upper: round(upper), outlying };
}

function comparePairs(plan: CheckPlan, observed: Float32Array, summaries: StreamSummaries): PredictiveCheck {
  const { layout, pairs } = plan;
  const checks = Array.from(pairDistances(layout, pairs), (distance, pair) => ({
    sites: [pairs.first[pair], pairs.second[pair]] as [number, number],
    distance,
    madogram: compare(observed, summaries, pair, 'weaker'),
    kendallTau: compare(observed, summaries, pairs.count + pair, 'stronger'),
  }));
  const share = (measure: 'madogram' | 'kendallTau'): number =>
    checks.filter((pair) => pair[measure].outlying).length / pairs.count;
  const all = (layout.count * (layout.count - 1)) / 2;
  const omission =
    `The predictive checks use ${pairs.count} of the ${all} pairs of stations: ` +
    `a pair needs ${FEWEST_COMMON_YEARS} years in common, and a network of over 100 stations is sampled.`;
  return {
    pairs: checks,
    outlyingShare: { madogram: share('madogram'), kendallTau: share('kendallTau') },
    ...doubts(pairs.count < all ? [{ code: 'pairs-left-out', message: omission }] : []),
  };
}

/** Simulates a data set for each draw. Of the pairs only the tails are kept, so memory stays bounded. */
async function predict(
  { models, plan, level, seed, execution }: Checker,
  name: string,
  draws: Draw[],
  keep?: (measured: Measured) => void,
): Promise<{ check: PredictiveCheck; observed: Measured }> {
  const tasks = indices(Math.ceil(draws.length / DRAWS_A_TASK)).map((task) => ({
    draws: draws.slice(task * DRAWS_A_TASK, (task + 1) * DRAWS_A_TASK),
    seed,
    stream: [name, task],
  }));
  const summaries = new StreamSummaries(2 * plan.pairs.count, draws.length, level);
  for await (const batch of mapInOrder(predictiveJob(models, plan), tasks, execution)) {
    summaries.add(batch.map(({ pairs }) => pairs));
    if (keep) batch.forEach(keep);
  }
  const observed = createMeasurer(plan)(plan.template);
  return { check: comparePairs(plan, observed.pairs, summaries), observed };
}

export async function predictFromPrior(checker: Checker, priors: readonly Prior[]): Promise<PredictiveCheck> {
  const draws = priorDraws(checker.result, priors, checker.draws, createRandom(checker.seed, 'prior draws'));
  return (await predict(checker, 'prior predictive', draws)).check;
}

export async function predictFromPosterior(
  checker: Checker,
): Promise<Required<Pick<FitChecks, 'posterior' | 'stations' | 'overall' | 'levelwise'>>> {
  const { result, plan, level } = checker;
  const draws = posteriorDraws(result, checker.draws, createRandom(checker.seed, 'posterior draws'));
  const stations: Float32Array[] = [];
  const features: Float32Array[] = [];
  const coefficients: Float32Array[] = [];
  const { check, observed } = await predict(checker, 'posterior predictive', draws, (measured) => {
    stations.push(measured.stations);
    features.push(measured.features);
    coefficients.push(measured.levelwise);
  });
  const levelwise = new StreamSummaries(observed.levelwise.length, draws.length, level);
  levelwise.add(coefficients);
  return {
    posterior: check,
    stations: stationMisfits(plan, result.data.ids, observed.stations, stations, level),
    overall: overallFit(plan, observed.features, features, level),
    levelwise: describeLevelwise(plan, (index) => compare(observed.levelwise, levelwise, index, 'weaker')),
  };
}
