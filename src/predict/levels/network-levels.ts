import { mapAll } from '../../execution/executor';
import { indices, sum } from '../../numeric/sample';
import { createRandom } from '../../random/generator';
import { resolveSeed } from '../../random/seed';
import { assumptionNotices, lastingOf } from '../../selection/lasting';
import type { SelectionResult } from '../../selection/result';
import { signOf, withSign, type Estimate } from '../../stations/tail';
import { checkInteger, checkKeys, checkNumber } from '../../validation/checks';
import { doubts, option, type Notice } from '../../validation/notices';
import { column } from '../../validation/table';
import { CLIMATE_OPTIONS, readClimate, type Climate, type ClimateOptions } from '../climate';
import {
  gumbelOf,
  noticesOfShortRecord,
  noticesOfTails,
  readLevel,
  readSubset,
  selectSites,
} from '../common';
import {
  readPosterior,
  resampleByModel,
  SIMULATION_OPTIONS,
  totalWeight,
  warnOfRareModels,
  type SimulationOptions,
} from '../posterior-draws';
import { readResultSource } from '../source';
import { networkJob, type NetworkReading } from './network-job';
import { predictiveLevel } from './predictive';

/** Options of {@link networkReturnLevels}. */
export interface NetworkLevelOptions extends SimulationOptions, ClimateOptions {
  /** In years, above 1 and at most 10,000. Beyond 50, time grows in proportion. */
  returnPeriod: number;
  /** The ids of the stations that make the network. Default: all. */
  stations?: readonly string[];
  /** Of the intervals. Default 0.95. */
  level?: number;
  /** About how many values of the posterior to use, each with a bootstrap record. Default 400. */
  draws?: number;
}

/** A return level that comes from simulation. */
export interface SimulatedLevel extends Estimate {
  /** The level that is passed once in the period when the error of the fits is allowed for, by the bootstrap. */
  predictive: number;
  /** The standard error of `estimate` that is due to simulation. */
  monteCarloError: number;
}

/** The level under one model. */
export interface ModelLevel extends SimulatedLevel {
  /** The model's posterior probability. */
  weight: number;
}

/** The return level of one statistic of the network. */
export interface NetworkLevel extends SimulatedLevel {
  /** The level under each model that has particles, by id. */
  byModel: Record<string, ModelLevel>;
}

/** The answer of {@link networkReturnLevels}. */
export interface NetworkReturnLevels {
  /** Of the year's most extreme value at any station: for minima, the lowest. */
  maximum: NetworkLevel;
  /** Of the mean of the stations' yearly extremes. */
  mean: NetworkLevel;
  /** In years. */
  returnPeriod: number;
  /** Of the intervals. */
  level: number;
  /** The data's unit. */
  unit: string;
  /** The climate that the answer is for; `null` without a trend. */
  climate: Climate | null;
  /** The ids of the stations. */
  stations: string[];
  /** The seed that repeats the answer. */
  seed: number | string;
  /** Reasons to doubt the levels. */
  warnings: string[];
  /** The same, with codes. */
  notices: Notice[];
}

const LONGEST_NETWORK_PERIOD = 10_000;
const FEWEST_DRAWS_A_MODEL = 60;
const SHORT_RECORD = 30;
/** At each value of the posterior, the level is exceeded about this often. */
const EXCEEDANCES = 20;

function summarizeLevels(
  readings: (NetworkReading & { weight: number })[],
  gumbel: number,
  level: number,
  sign: number,
): SimulatedLevel {
  const total = totalWeight(readings);
  const estimate = sum(readings.map((reading) => reading.weight * reading.level)) / total;
  const variance = sum(readings.map((reading) => (reading.weight * (reading.level - estimate)) ** 2));
  const sorted = readings.toSorted((first, second) => first.plausible - second.plausible);
  const [lower, upper] = [sorted, sorted.toReversed()].map((order) => {
    let beyond = 0;
    return order.find(({ weight }) => (beyond += weight) >= (total * (1 - level)) / 2)!.plausible;
  });
  // Near its level, each plausible tail is taken as Gumbel's.
  const tails = readings.map(({ plausible, slope }) => ({
    location: plausible - slope * gumbel,
    scale: slope,
    shape: 0,
  }));
  const weights = readings.map(({ weight }) => weight);
  return {
    predictive: sign * predictiveLevel(tails, gumbel, weights),
    ...withSign(sign, { estimate, lower: Math.min(lower, estimate), upper: Math.max(upper, estimate) }),
    monteCarloError: Math.sqrt(variance) / total,
  };
}

/**
 * The values that the network's yearly maximum and its yearly mean exceed once in `returnPeriod` years. The mean is
 * of the stations' yearly extremes, which need not fall on one day.
 *
 * The estimate is the posterior mean under the stations' GEV fits. The interval spans the posterior and the error of
 * those fits, by a studentised bootstrap that refits every station to simulated records with the same gaps. The
 * maximum's estimate overshoots when records are short or stations many, unless the shape is shared; a warning says so.
 *
 * @throws {@link InputError} if the return period is 1 or less or above 10,000, or a station is unknown.
 * @example
 * ```ts
 * import { networkReturnLevels, type SelectionResult } from 'maxstable';
 *
 * declare const result: SelectionResult;
 * const { maximum, mean } = await networkReturnLevels(result, { returnPeriod: 50, seed: 1 });
 * console.table({ maximum, mean }, ['estimate', 'lower', 'upper']);
 * ```
 */
export async function networkReturnLevels(
  result: SelectionResult,
  options: NetworkLevelOptions,
): Promise<NetworkReturnLevels> {
  checkKeys('options', options, [
    'returnPeriod',
    'stations',
    'level',
    'draws',
    ...CLIMATE_OPTIONS,
    ...SIMULATION_OPTIONS,
  ]);
  const source = readResultSource(result, options);
  const returnPeriod = checkNumber('returnPeriod', options.returnPeriod, {
    above: 1,
    max: LONGEST_NETWORK_PERIOD,
  });
  const level = readLevel(options.level);
  const count = checkInteger('draws', options.draws ?? 400, { min: FEWEST_DRAWS_A_MODEL, max: 1e6 });
  const seed = resolveSeed(options.seed);
  const { data, layout, upper } = source;
  const { climate, change, margins, notices: ofClimate } = readClimate(source, options);
  const columns = readSubset(options.stations, data.ids);
  const posterior = readPosterior(result, options.models);
  const { models } = posterior;
  const draws = resampleByModel(posterior.draws, count, FEWEST_DRAWS_A_MODEL, createRandom(seed, 'thin'));

  const { shapes, drift, records } = source.network;
  const helpers =
    shapes === 'shared' || drift ? indices(layout.count).filter((site) => !columns.includes(site)) : [];
  const refitted = [...columns, ...helpers];
  const gumbel = gumbelOf(returnPeriod);
  const job = networkJob(models, {
    layout: selectSites(layout, refitted),
    margins: refitted.map((site) => margins[site]),
    counted: columns.length,
    shapes,
    drift,
    changes: records.changes.map((value) => value - change),
    records: refitted.map((site) => column(upper, site).slice()),
    gumbel,
    years: Math.ceil(EXCEEDANCES * Math.max(50, returnPeriod)),
    seed,
  });
  const { executor, signal } = options;
  const readings = await mapAll(
    job,
    draws.map((draw, index) => ({ ...draw, index })),
    { executor, signal },
  );

  const [maximum, mean] = indices(2).map((statistic): NetworkLevel => {
    const weighted = draws.map((draw, index) => ({ ...draw, ...readings[index][statistic] }));
    const byModel = models.flatMap(({ id }, model): [string, ModelLevel][] => {
      const own = weighted.filter((reading) => reading.model === model);
      return own.length > 0
        ? [[id, { ...summarizeLevels(own, gumbel, level, signOf(data)), weight: totalWeight(own) }]]
        : [];
    });
    return {
      ...summarizeLevels(weighted, gumbel, level, signOf(data)),
      byModel: Object.fromEntries(byModel),
    };
  });
  const shortest = Math.min(...columns.map((site) => source.fitted.margins[site].count));
  const notices = [
    ...ofClimate,
    ...source.notices,
    ...noticesOfShortRecord(returnPeriod, shortest, climate !== null),
    ...noticesOfTails(source, columns),
    ...warnOfRareModels(posterior),
  ];
  if (shapes === 'own' && columns.length > 3 && shortest < Math.max(SHORT_RECORD, 2 * columns.length)) {
    notices.push({
      code: 'maximum-overshoots',
      message:
        `With ${columns.length} stations and records of ${shortest} years, the estimate for the network's ` +
        `most extreme value tends to overshoot, as it follows whichever station's tail is most overestimated. ` +
        `Trust its interval rather than the estimate, or use ${option('shape', 'shared')}.`,
    });
  }
  if (count * (1 - level) < 3.99) {
    const message = `${count} draws are too few for intervals of level ${level}. Raise ${option('draws')}.`;
    notices.push({ code: 'few-draws', message });
  }
  if (columns.length > 1) notices.push(...assumptionNotices(lastingOf(result, models)));
  return {
    maximum,
    mean,
    returnPeriod,
    level,
    unit: data.unit,
    climate,
    stations: columns.map((site) => data.ids[site]),
    seed,
    ...doubts(notices),
  };
}
