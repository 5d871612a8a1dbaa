import type { Geometry } from '../../correlation/anisotropy';
import { readParams, type ParametricModel } from '../../correlation/parameters';
import { readLayout, type Site } from '../../correlation/sites';
import type { ExecutionOptions } from '../../execution/executor';
import type { Model } from '../../models/model';
import { indices } from '../../numeric/sample';
import { resolveSeed, type Seed } from '../../random/seed';
import { isCustom, type CustomSimulator } from '../../simulate/draw';
import { checkInteger, checkKeys, isList } from '../../validation/checks';
import { refuse } from '../../validation/errors';
import { doubts, type Doubts } from '../../validation/notices';
import { gumbelOf, readReturnPeriod } from '../common';
import { readEffort } from './adaptive';
import { underCompleteDependence, underIndependence } from './benchmarks';
import { noiseNotices, overHorizon } from './chances';
import { measureAt } from './measure';

/** Options of {@link jointExceedanceAt}. */
export interface ExceedanceAtOptions extends ExecutionOptions {
  /** Each site's threshold is its own level of this return period, in years: one for all, or one for each site. */
  returnPeriod: number | readonly number[];
  /** How many of the sites must exceed in one year. Default: all of them. */
  atLeast?: number;
  /** Gives the chance of at least one such year in so many. Default 1. */
  horizon?: number;
  /** Years are added until the Monte Carlo error is this share of the probability. Default 0.01. */
  precision?: number;
  /** About the most years to simulate. Default: a few seconds' worth. */
  maxSimulations?: number;
  /** Makes the answer repeatable, whatever the executor. Default: a fresh one, which the answer records. */
  seed?: Seed;
}

/** The answer of {@link jointExceedanceAt}. */
export interface ExceedanceAt extends Doubts {
  /** The number of sites. */
  atLeast: number;
  /** The chance that at least so many exceed. */
  probability: number;
  /** Its standard error. */
  monteCarloError: number;
  /** False if that error is over a fifth of the probability. */
  reliable: boolean;
  /** The chance if the sites were independent. */
  independence: number;
  /** The chance if they were completely dependent. */
  completeDependence: number;
  /** The seed that repeats the answer. */
  seed: number | string;
  /** The years simulated. */
  simulations: number;
}

const KEYS = [
  'returnPeriod',
  'atLeast',
  'horizon',
  'precision',
  'maxSimulations',
  'seed',
  'executor',
  'signal',
];

function readPeriods(returnPeriod: ExceedanceAtOptions['returnPeriod'], sites: number): number[] {
  if (!isList(returnPeriod)) return indices(sites).map(() => readReturnPeriod(returnPeriod));
  if (returnPeriod.length !== sites)
    refuse('returnPeriod', `a number, or ${sites} of them, one a site`, returnPeriod);
  return Array.from(returnPeriod, readReturnPeriod);
}

/**
 * The yearly chance that at least so many sites pass their return levels, under one model at given parameters. It
 * needs no data, and uses the estimators of {@link jointExceedance}.
 *
 * @throws {@link InputError} if a parameter is out of range, sites coincide, a return period is 1 or less, or
 * `atLeast` exceeds the number of sites.
 * @example
 * ```ts
 * import { brownResnick, jointExceedanceAt } from 'maxstable';
 *
 * const sites = [[0, 0], [3, 0]];
 * const both = await jointExceedanceAt(brownResnick, { range: 3, smooth: 1 }, sites, { returnPeriod: 100, seed: 1 });
 * both.probability; // 0.0048, where independence gives 0.0001
 * ```
 */
export async function jointExceedanceAt<Params extends object>(
  model: ParametricModel<Params & Geometry> | CustomSimulator<Params>,
  params: NoInfer<Params>,
  sites: readonly Site[],
  options: ExceedanceAtOptions,
): Promise<ExceedanceAt> {
  checkKeys('options', options, KEYS);
  if (!isCustom(model)) readParams(model as ParametricModel, params);
  const layout = readLayout(sites);
  const counted = layout.count;
  const periods = readPeriods(options.returnPeriod, counted);
  const atLeast = checkInteger('atLeast', options.atLeast ?? counted, { min: 1, max: counted });
  const horizon = checkInteger('horizon', options.horizon ?? 1, { min: 1 });
  const seed = resolveSeed(options.seed);
  const { summaries, simulations } = await measureAt(
    params as Record<string, number>,
    periods.map(gumbelOf),
    [atLeast],
    {
      ...readEffort(options, counted),
      models: [model as Model],
      event: { layout, counted, given: -1 },
      horizon,
      level: 0.95,
      label: 'at',
      seed,
      executor: options.executor,
      signal: options.signal,
    },
  );
  const [{ probability, monteCarloError, reliable }] = summaries;
  const chances = periods.map((period) => 1 / period);
  return {
    atLeast,
    probability,
    monteCarloError,
    reliable,
    independence: overHorizon(underIndependence(chances, counted, -1)[atLeast - 1], horizon),
    completeDependence: overHorizon(underCompleteDependence(chances, counted, -1)[atLeast - 1], horizon),
    seed,
    simulations,
    ...doubts(noiseNotices([atLeast], summaries)),
  };
}
