import { fromGumbel, toGumbel } from '../../margins/gev';
import { signOf } from '../../stations/tail';
import { checkInteger, checkNumber, isList } from '../../validation/checks';
import { InputError, refuse, show } from '../../validation/errors';
import { listSome, option, type Notice } from '../../validation/notices';
import {
  CLIMATE_OPTIONS,
  followTrend,
  marginsAt,
  type ChosenClimate,
  type ClimateOptions,
  type Stretch,
} from '../climate';
import type { Source } from '../source';
import type { Period } from './horizon';
import { readEffort } from './adaptive';
import {
  chanceOf,
  findStation,
  gumbelOf,
  readLevel,
  readReturnPeriod,
  readSubset,
  selectSites,
} from '../common';
import { SIMULATION_OPTIONS, type SimulationOptions } from '../posterior-draws';
import type { Event } from '../../families/rare-events/estimator';

/** Options of {@link jointExceedanceCurve}. Give either `returnPeriod` or `thresholds`. */
export interface ExceedanceOptions extends SimulationOptions, ClimateOptions {
  /** Each station's threshold is its own level of this return period, in years. */
  returnPeriod?: number;
  /** In the data's unit: one for all, one for each of `stations`, or by id. Minima exceed by falling below. */
  thresholds?: number | readonly number[] | Readonly<Record<string, number>>;
  /** The ids of the stations that count. Default: all, or those that `thresholds` names. */
  stations?: readonly string[];
  /**
   * Gives the chance of at least one such year in so many. Default 1. With a trend they are `year` and those
   * that follow, each in its own climate, while the thresholds stay those of the first.
   */
  horizon?: number;
  /** Gives the chance in a year in which this station exceeds. It counts too, if it is among `stations`. */
  given?: string;
  /** Of the intervals. Default 0.95. */
  level?: number;
  /** Years are added until the Monte Carlo error is this share of the probability. Default 0.01. */
  precision?: number;
  /** About the most years to simulate. Default: a few seconds' worth, which is a million at 24 stations. */
  maxSimulations?: number;
  /** About the most particles to use. Default 1,000, and fewer beyond 100 stations. */
  draws?: number;
}

export const EXCEEDANCE_OPTIONS = [
  'returnPeriod',
  'thresholds',
  'stations',
  'horizon',
  'given',
  'level',
  'precision',
  'maxSimulations',
  'draws',
  ...CLIMATE_OPTIONS,
  ...SIMULATION_OPTIONS,
] as const;

/** One station's threshold. */
export interface StationThreshold {
  /** The station's id. */
  id: string;
  /** In the data's unit. */
  threshold: number;
  /** The yearly chance of exceeding it, under the station's GEV fit in the chosen climate. */
  probability: number;
}

/** Checked options. Lists have an entry for each site of the event. */
export interface Question {
  source: Source;
  chosen: ChosenClimate;
  event: Event;
  columns: number[];
  stations: StationThreshold[];
  /** The horizon, by climate. */
  periods: (Period & Stretch)[];
  returnPeriod: number | null;
  horizon: number;
  level: number;
  precision: number;
  maxSimulations: number;
  draws: number;
  notices: Notice[];
}

function isById(thresholds: ExceedanceOptions['thresholds']): thresholds is Record<string, number> {
  return typeof thresholds === 'object' && thresholds !== null && !isList(thresholds);
}

function readThresholds(
  thresholds: ExceedanceOptions['thresholds'],
  ids: string[],
  counted: number,
): number[] {
  if (isById(thresholds)) return ids.map((id) => checkNumber(`thresholds[${show(id)}]`, thresholds[id]));
  if (!isList(thresholds)) return ids.map(() => checkNumber('thresholds', thresholds));
  if (ids.length > counted)
    refuse('thresholds', 'given by id when `given` is not among `stations`', thresholds);
  if (thresholds.length !== counted) refuse('thresholds', `${counted} numbers, one a station`, thresholds);
  return ids.map((_, index) => checkNumber(`thresholds[${index}]`, thresholds[index]));
}

function warnOfEnds(stations: StationThreshold[], gumbels: number[]): Notice[] {
  const ends = [
    [Infinity, 'never'],
    [-Infinity, 'always'],
  ] as const;
  return ends.flatMap(([end, often]) => {
    const ids = stations.filter((_, site) => gumbels[site] === end).map(({ id }) => id);
    if (ids.length === 0) return [];
    const message =
      `At ${listSome(ids)} the threshold lies beyond the end point of the fitted GEV, ` +
      `so the estimate takes it as ${often} exceeded. An end point is very uncertain.`;
    return { code: 'beyond-end-point', message, ...(ids.length === 1 && { station: ids[0] }) };
  });
}

export function readQuestion(source: Source, chosen: ChosenClimate, options: ExceedanceOptions): Question {
  const { data, layout } = source;
  const { margins } = chosen;
  const { thresholds } = options;
  if ((options.returnPeriod === undefined) === (thresholds === undefined))
    throw new InputError('Give either returnPeriod or thresholds, and not both.');
  const named = isById(thresholds) ? Object.keys(thresholds) : undefined;
  named?.forEach((id) => findStation('thresholds', id, data.ids));
  if (named?.length === 0) refuse('thresholds', 'given for at least one station', thresholds);

  const columns = readSubset(options.stations ?? named, data.ids);
  const counted = columns.length;
  const givenColumn = options.given === undefined ? -1 : findStation('given', options.given, data.ids);
  if (givenColumn >= 0 && !columns.includes(givenColumn)) columns.push(givenColumn);
  const given = columns.indexOf(givenColumn);
  const ids = columns.map((column) => data.ids[column]);
  const horizon = checkInteger('horizon', options.horizon ?? 1, { min: 1 });
  if (horizon > 1 && given >= 0)
    throw new InputError(`horizon cannot be combined with ${option('given')}, which speaks of one year.`, {
      argument: 'horizon',
    });

  const sign = signOf(data);
  const returnPeriod = thresholds === undefined ? readReturnPeriod(options.returnPeriod) : null;
  const values =
    returnPeriod === null
      ? readThresholds(thresholds, ids, counted)
      : columns.map((column) => sign * fromGumbel(gumbelOf(returnPeriod), margins[column]));
  const gumbels = columns.map((column, site) =>
    returnPeriod === null ? toGumbel(sign * values[site], margins[column]) : gumbelOf(returnPeriod),
  );
  const stations = ids.map((id, site) => ({
    id,
    threshold: values[site] + 0,
    probability: returnPeriod === null ? chanceOf(gumbels[site]) : 1 / returnPeriod,
  }));
  if (given >= 0 && stations[given].probability === 0) {
    throw new InputError(
      `given names ${show(ids[given])}, whose fitted GEV never exceeds the threshold ${values[given]}.`,
      { argument: 'given' },
    );
  }

  const { stretches, notices: ofHorizon } = followTrend(source, chosen, horizon);
  const periods = stretches.map((stretch) => {
    if (stretch.change === chosen.change) return { ...stretch, gumbels };
    const moved = marginsAt(source, stretch.change);
    return {
      ...stretch,
      gumbels: columns.map((column, site) => toGumbel(sign * values[site], moved[column])),
    };
  });
  const sites = columns.length;
  const defaultDraws = Math.round(Math.max(50, Math.min(1000, 1e7 / sites ** 2)));
  return {
    source,
    chosen,
    event: { layout: selectSites(layout, columns), counted, given },
    columns,
    stations,
    periods,
    returnPeriod,
    horizon,
    level: readLevel(options.level),
    ...readEffort(options, sites),
    draws: checkInteger('draws', options.draws ?? defaultDraws, { min: 30 }),
    notices: [...chosen.notices, ...ofHorizon, ...source.notices, ...warnOfEnds(stations, gumbels)],
  };
}
