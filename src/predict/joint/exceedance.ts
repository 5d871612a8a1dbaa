import { indices } from '../../numeric/sample';
import { createRandom } from '../../random/generator';
import { resolveSeed } from '../../random/seed';
import { assumptionNotices, lastingOf } from '../../selection/lasting';
import type { SelectionResult } from '../../selection/result';
import { checkInteger, checkKeys } from '../../validation/checks';
import { doubts, type Notice } from '../../validation/notices';
import { readClimate, type Climate } from '../climate';
import { chanceOf } from '../common';
import { readResultSource } from '../source';
import { readPosterior, thin, totalWeight, warnOfRareModels, type Draw } from '../posterior-draws';
import { underCompleteDependence, underIndependence } from './benchmarks';
import { noiseNotices, toChance, type Chance, type Summary } from './chances';
import { gaussianBenchmark } from './gaussian-benchmark';
import { measurePeriods, overPeriods } from './horizon';
import {
  EXCEEDANCE_OPTIONS,
  readQuestion,
  type ExceedanceOptions,
  type Question,
  type StationThreshold,
} from './question';
import { summarizeWithNoise } from './selection-noise';
import { drawThresholds, nearlyAllNotices } from './uncertain-thresholds';

/** Options of {@link jointExceedance}. */
export interface JointExceedanceOptions extends ExceedanceOptions {
  /** How many of the stations must exceed in one year. Default: all of them. */
  atLeast?: number;
}

/** The chance under one model, or under one kind of tail. */
export interface ModelChance extends Chance {
  /** Its posterior probability. */
  weight: number;
}

/** The chance under each answer to whether dependence lasts into the far tail. One without particles is `null`. */
export interface TailChances {
  /** If stations stay dependent however rare the event. Its `weight` is the probability of that. */
  lasting: ModelChance | null;
  /** If their dependence fades. */
  fading: ModelChance | null;
}

/** The chance that at least so many stations exceed in one year. */
export interface ExceedancePoint extends Chance {
  /** The number of stations. */
  atLeast: number;
  /** The chance if the stations were independent. */
  independence: number;
  /**
   * The chance under a Gaussian copula with a nugget, fitted to the same data: a benchmark whose dependence fades.
   * `null`, with a warning, if that fit fails.
   */
  gaussian: number | null;
  /** The chance if they were completely dependent. */
  completeDependence: number;
  /** The chance under each model that has particles, by id. */
  byModel: Record<string, ModelChance>;
  /** The chance if dependence lasts, and if it fades; `null` if a model has a simulator of your own. */
  byTail: TailChances | null;
}

/** What was asked, and how it was answered. */
export interface ExceedanceContext {
  /** `null` if thresholds were given. */
  returnPeriod: number | null;
  /** The stations that count. */
  stations: StationThreshold[];
  /** The station known to exceed, if any. */
  given: StationThreshold | null;
  /** The climate of the answer, and of a horizon's first year; `null` without a trend. */
  climate: Climate | null;
  /** In years. */
  horizon: number;
  /** Of the intervals. */
  level: number;
  /** The seed that repeats the answer. */
  seed: number | string;
  /** The years simulated from the result's models. */
  simulations: number;
  /** The fitted parameters of the `gaussian` benchmark, whose correlation is the powered exponential. */
  gaussianParams: Record<string, number> | null;
  /** How to read the answer; show it beside the numbers. */
  note: string;
  /** Reasons to doubt the answer. */
  warnings: string[];
  /** The same, with codes. */
  notices: Notice[];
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

function ask(result: SelectionResult, options: ExceedanceOptions): Question {
  const source = readResultSource(result, options);
  return readQuestion(source, readClimate(source, options), options);
}

/** Picks a part of the posterior. */
type Part = (draw: Pick<Draw, 'model' | 'lasts'>) => boolean;

async function answer(
  result: SelectionResult,
  question: Question,
  counts: number[],
  options: ExceedanceOptions,
): Promise<JointExceedanceCurve> {
  const { event, stations, periods, returnPeriod, horizon, level, precision, maxSimulations } = question;
  const { counted, given } = event;
  const { executor, signal } = options;
  const seed = resolveSeed(options.seed);
  const posterior = readPosterior(result, options.models);
  const { models } = posterior;
  const lasting = lastingOf(result, models);
  const plan = {
    models,
    event,
    horizon,
    level,
    seed,
    label: 'fitted',
    precision,
    maxSimulations,
    executor,
    signal,
  };

  const draws = thin(posterior, question.draws, createRandom(seed, 'thin'));
  const fitted = await measurePeriods(
    periods.map(({ years, gumbels }) => ({ years, cases: draws.map((draw) => ({ ...draw, gumbels })) })),
    counts,
    plan,
  );
  // A station exceeds its true return level at a known rate, but a threshold in the data's unit at an uncertain one,
  // and so too the level of another year.
  const uncertain =
    returnPeriod === null || periods.length > 1
      ? await measurePeriods(drawThresholds(question, draws, seed), counts, {
          ...plan,
          label: 'uncertain',
          precision: 4 * precision,
        })
      : undefined;
  const gaussian = await gaussianBenchmark(result, periods, counts, plan);

  function summaryOf(index: number, part: Part): Summary {
    const summary = summarizeWithNoise(result, fitted.readings[index].filter(part), level);
    const cases = uncertain?.readings[index].filter(part) ?? [];
    if (cases.length === 0) return summary;
    const { lower, upper } = summarizeWithNoise(result, cases, level);
    return {
      ...summary,
      lower: Math.min(lower, summary.lower),
      upper: Math.max(upper, summary.upper),
      reliable: summary.reliable && summary.probability > 0,
      isLowerRough: false,
    };
  }

  function chanceUnder(index: number, part: Part): ModelChance | null {
    const weight = totalWeight(draws.filter(part));
    return weight > 0 ? { ...toChance(summaryOf(index, part)), weight } : null;
  }

  function modelChances(index: number): [string, ModelChance][] {
    return models.flatMap(({ id }, model): [string, ModelChance][] => {
      const chance = chanceUnder(index, (draw) => draw.model === model);
      return chance ? [[id, chance]] : [];
    });
  }

  const chances = stations.map(({ probability }) => probability);
  const [independence, completeDependence] = [underIndependence, underCompleteDependence].map((benchmark) => {
    const yearly = periods.map(({ change, gumbels }) =>
      benchmark(change === question.chosen.change ? chances : gumbels.map(chanceOf), counted, given),
    );
    return counts.map((atLeast) =>
      overPeriods(
        periods,
        yearly.map((own) => own[atLeast - 1]),
      ),
    );
  });
  const summaries = counts.map((_, index) => summaryOf(index, () => true));
  return {
    points: counts.map((atLeast, index) => ({
      atLeast,
      ...toChance(summaries[index]),
      independence: independence[index],
      gaussian: gaussian.chances[index],
      completeDependence: completeDependence[index],
      byModel: Object.fromEntries(modelChances(index)),
      byTail: lasting && {
        lasting: chanceUnder(index, ({ lasts }) => lasts === true),
        fading: chanceUnder(index, ({ lasts }) => lasts === false),
      },
    })),
    returnPeriod,
    stations: stations.slice(0, counted),
    given: given < 0 ? null : { ...stations[given] },
    climate: question.chosen.climate,
    horizon,
    level,
    seed,
    simulations: fitted.simulations + (uncertain?.simulations ?? 0),
    gaussianParams: gaussian.params,
    note: NOTE,
    ...doubts([
      ...question.notices,
      ...warnOfRareModels(posterior),
      ...noiseNotices(counts, summaries),
      ...nearlyAllNotices(question, counts),
      ...gaussian.notices,
      ...(stations.length > 1 ? assumptionNotices(lasting) : []),
    ]),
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
  const question = ask(result, options);
  const counts = indices(question.event.counted).map((index) => index + 1);
  const curve = await answer(result, question, counts, options);
  makeDecreasing(curve.points);
  for (const id in curve.points[0].byModel) makeDecreasing(curve.points.map(({ byModel }) => byModel[id]));
  for (const tail of ['lasting', 'fading'] as const)
    makeDecreasing(curve.points.flatMap(({ byTail }) => byTail?.[tail] ?? []));
  return curve;
}

/**
 * The yearly chance that at least so many stations exceed their thresholds, averaged over the result's particles.
 * Extremes of one year need not fall on one day.
 *
 * The interval spans the posterior of models and parameters, with simulation noise taken out. With `thresholds` it
 * also spans the uncertainty of the GEV fits, at whose estimates `probability` is taken. The library's models have
 * estimators for rare events; a user's own simulator has its years counted.
 *
 * The default five models all assume that dependence lasts into the far tail, and a warning says so. Compare `gaussian`,
 * or select with {@link wideModels} and read `byTail`.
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
  const question = ask(result, options);
  const { counted } = question.event;
  const atLeast = checkInteger('atLeast', options.atLeast ?? counted, { min: 1, max: counted });
  const { points, ...context } = await answer(result, question, [atLeast], options);
  return { ...points[0], ...context };
}
