import { indices } from '../../numeric/sample';
import { option } from '../../validation/notices';
import { createRandom } from '../../random/generator';
import { resolveSeed } from '../../random/seed';
import type { SelectionResult } from '../../selection/result';
import { checkInteger, checkKeys } from '../../validation/checks';
import { simulateUntilPrecise } from './adaptive';
import { underCompleteDependence, underIndependence } from './benchmarks';
import {
  overHorizon,
  readTallies,
  summarize,
  toChance,
  type Chance,
  type Reading,
  type Summary,
} from './chances';
import { listSome } from '../common';
import { readPosterior, thin, totalWeight, warnOfRareModels, type ThinnedDraw } from '../posterior-draws';
import {
  EXCEEDANCE_OPTIONS,
  readQuestion,
  type ExceedanceOptions,
  type Question,
  type StationThreshold,
} from './question';
import { emptyTally } from './tally';
import { drawThresholds } from './uncertain-thresholds';

/** Options of {@link jointExceedance}. */
export interface JointExceedanceOptions extends ExceedanceOptions {
  /** How many of the stations must exceed in one year. Default: all of them. */
  atLeast?: number;
}

/** The chance under one model. */
export interface ModelChance extends Chance {
  /** The model's posterior probability. */
  weight: number;
}

/** The chance that at least so many stations exceed in one year. */
export interface ExceedancePoint extends Chance {
  /** The number of stations. */
  atLeast: number;
  /** The chance if the stations were independent. */
  independence: number;
  /** The chance if they were completely dependent. */
  completeDependence: number;
  /** The chance under each model that has particles, by id. */
  byModel: Record<string, ModelChance>;
}

/** What was asked, and how it was answered. */
export interface ExceedanceContext {
  /** `null` if thresholds were given. */
  returnPeriod: number | null;
  /** The stations that count. */
  stations: StationThreshold[];
  /** The station known to exceed, if any. */
  given: StationThreshold | null;
  /** In years. */
  horizon: number;
  /** Of the intervals. */
  level: number;
  /** The seed that repeats the answer. */
  seed: number | string;
  /** The years simulated. */
  simulations: number;
  /** How to read the answer; show it beside the numbers. */
  note: string;
  /** Reasons to doubt the answer. */
  warnings: string[];
}

/** The answer of {@link jointExceedance}. */
export interface JointExceedance extends ExceedancePoint, ExceedanceContext {}

/** The answer of {@link jointExceedanceCurve}. */
export interface JointExceedanceCurve extends ExceedanceContext {
  /** For at least 1, 2, ... stations, up to all. */
  points: ExceedancePoint[];
}

const NOTE =
  'Extremes of one year need not fall on one day: these are chances of a year, not of a single event.';
/** exp(-1 / 0.03) is 3e-15: a lower unit Frechet threshold is always exceeded, and would only add variance. */
const LOWEST_THRESHOLD = 0.03;
/** A chance below 1e-100 is none, and its square would underflow. */
const HIGHEST_GUMBEL = 230;

function toFrechet(gumbel: number): number {
  return gumbel > HIGHEST_GUMBEL ? Infinity : Math.max(LOWEST_THRESHOLD, Math.exp(gumbel));
}

function warnOfNoise(counts: number[], summaries: Summary[]): string[] {
  const where = (isAffected: (summary: Summary) => boolean): string =>
    listSome(counts.filter((_, index) => isAffected(summaries[index])).map(String), 4);
  const rough = where(({ reliable, innerError }) => !reliable && innerError > 0);
  const roughEnd = where(({ reliable, isLowerRough }) => reliable && isLowerRough);
  return [
    rough &&
      `The chance of at least ${rough} stations is too small for the years simulated: it is an order of magnitude at best, and a 0 means only that the event was never seen. Raise ${option('maxSimulations')}.`,
    roughEnd &&
      `For at least ${roughEnd} stations, the lower end of the interval is below what the simulation resolves. Raise ${option('maxSimulations')} if it matters.`,
  ].filter(Boolean);
}

async function answer(
  result: SelectionResult,
  question: Question,
  counts: number[],
  options: ExceedanceOptions,
): Promise<JointExceedanceCurve> {
  const { event, stations, returnPeriod, horizon, level, maxSimulations } = question;
  const { counted, given } = event;
  const { executor, signal } = options;
  const seed = resolveSeed(options.seed);
  const posterior = readPosterior(result, options.models);
  const { models } = posterior;
  let simulations = 0;

  /** The readings for each count. */
  async function measure(
    label: string,
    precision: number,
    cases: (ThinnedDraw & { gumbels: number[] })[],
  ): Promise<Reading[][]> {
    const draws = cases.map((draw) => ({
      ...draw,
      thresholds: Float64Array.from(draw.gumbels, toFrechet),
      tally: emptyTally(counted),
    }));
    const read = (): Reading[][] =>
      counts.map((count) => readTallies(draws, count, { counted, given, horizon }));
    const plan = { models, event, seed, label, precision, maxSimulations, executor, signal };
    simulations += await simulateUntilPrecise(draws, () => read().map((row) => summarize(row, level)), plan);
    return read();
  }

  const draws = thin(posterior, question.draws, createRandom(seed, 'thin'));
  const fitted = await measure(
    'fitted',
    question.precision,
    draws.map((draw) => ({ ...draw, gumbels: question.gumbels })),
  );
  // A station exceeds its true return level at a known rate, but a threshold in the data's unit at an uncertain one.
  const uncertain =
    returnPeriod === null
      ? await measure('uncertain', 4 * question.precision, drawThresholds(result, question, draws, seed))
      : undefined;

  function summaryOf(index: number, isKept: (reading: Reading) => boolean): Summary {
    const summary = summarize(fitted[index].filter(isKept), level);
    if (!uncertain) return summary;
    const { lower, upper } = summarize(uncertain[index].filter(isKept), level);
    return {
      ...summary,
      lower: Math.min(lower, summary.lower),
      upper: Math.max(upper, summary.upper),
      reliable: summary.reliable && summary.probability > 0,
      isLowerRough: false,
    };
  }

  function modelChances(index: number): [string, ModelChance][] {
    return models.flatMap(({ id }, model): [string, ModelChance][] => {
      const isOwn = (draw: { model: number }): boolean => draw.model === model;
      const weight = totalWeight(draws.filter(isOwn));
      return weight > 0 ? [[id, { ...toChance(summaryOf(index, isOwn)), weight }]] : [];
    });
  }

  const chances = stations.map(({ probability }) => probability);
  const independence = underIndependence(chances, counted, given);
  const completeDependence = underCompleteDependence(chances, counted, given);
  const summaries = counts.map((_, index) => summaryOf(index, () => true));
  return {
    points: counts.map((atLeast, index) => ({
      atLeast,
      ...toChance(summaries[index]),
      independence: overHorizon(independence[atLeast - 1], horizon),
      completeDependence: overHorizon(completeDependence[atLeast - 1], horizon),
      byModel: Object.fromEntries(modelChances(index)),
    })),
    returnPeriod,
    stations: stations.slice(0, counted),
    given: given < 0 ? null : { ...stations[given] },
    horizon,
    level,
    seed,
    simulations,
    note: NOTE,
    warnings: [...question.warnings, ...warnOfRareModels(posterior), ...warnOfNoise(counts, summaries)],
  };
}

/** Noise can leave a flat stretch of the curve rising slightly, which no true curve does. */
function makeDecreasing(chances: Chance[]): void {
  for (let index = 1; index < chances.length; index++) {
    const [before, chance] = [chances[index - 1], chances[index]];
    if (!before.reliable) continue;
    for (const name of ['probability', 'lower', 'upper'] as const)
      chance[name] = Math.min(chance[name], before[name]);
  }
}

/**
 * {@link jointExceedance} for every number of stations at once, from one simulation.
 *
 * @throws {@link InputError} if the return period is 1 or less, or a station is unknown.
 * @example
 * ```ts
 * import { jointExceedanceCurve, type SelectionResult } from 'maxstable';
 *
 * declare const result: SelectionResult;
 * const { points } = await jointExceedanceCurve(result, { returnPeriod: 50, seed: 1 });
 * console.table(points, ['atLeast', 'probability', 'lower', 'upper', 'independence']);
 * ```
 */
export async function jointExceedanceCurve(
  result: SelectionResult,
  options: ExceedanceOptions,
): Promise<JointExceedanceCurve> {
  checkKeys('options', options, EXCEEDANCE_OPTIONS);
  const question = readQuestion(result, options);
  const counts = indices(question.event.counted).map((index) => index + 1);
  const curve = await answer(result, question, counts, options);
  makeDecreasing(curve.points);
  for (const id in curve.points[0].byModel) makeDecreasing(curve.points.map(({ byModel }) => byModel[id]));
  return curve;
}

/**
 * The yearly chance that at least so many stations exceed their thresholds, averaged over the result's particles.
 * Extremes of one year need not fall on one day.
 *
 * The interval spans the posterior of models and parameters, with simulation noise taken out. With `thresholds` it
 * also spans the uncertainty of the GEV fits, at whose estimates `probability` is taken. The library's models use
 * estimators whose relative error does not grow with the return period; a user's own simulator has its years counted.
 *
 * @throws {@link InputError} if the return period is 1 or less, a station is unknown, or `atLeast` exceeds their number.
 * @example
 * ```ts
 * import { jointExceedance, type SelectionResult } from 'maxstable';
 *
 * declare const result: SelectionResult;
 * const { probability, lower, upper } = await jointExceedance(result, { returnPeriod: 50, atLeast: 3, seed: 1 });
 * console.log(probability, lower, upper);
 * ```
 */
export async function jointExceedance(
  result: SelectionResult,
  options: JointExceedanceOptions,
): Promise<JointExceedance> {
  checkKeys('options', options, ['atLeast', ...EXCEEDANCE_OPTIONS]);
  const question = readQuestion(result, options);
  const { counted } = question.event;
  const atLeast = checkInteger('atLeast', options.atLeast ?? counted, { min: 1, max: counted });
  const { points, ...context } = await answer(result, question, [atLeast], options);
  return { ...points[0], ...context };
}
