import { resolveSeed, type Seed } from '../../random/seed';
import { checkKeys } from '../../validation/checks';
import { column } from '../../validation/table';
import {
  gumbelOf,
  listSome,
  readLevel,
  readReturnPeriod,
  readSubset,
  signOf,
  warnOfShortRecord,
  withSign,
  type Estimate,
} from '../common';
import { levelInterval } from './level-interval';
import { signedRootOf } from './profile';
import { marginsOf, stationsOf, type StationSource } from '../station-source';

/** Options of {@link returnLevels}. */
export interface ReturnLevelOptions {
  /** In years, above 1. */
  returnPeriod: number;
  /** The ids of the stations wanted. Default: all. */
  stations?: readonly string[];
  /** Of the intervals. Default 0.95. */
  level?: number;
  /** Has no effect, as nothing is simulated. It lets one options object serve every question about a result. */
  seed?: Seed;
}

/** One station's return level. */
export interface StationLevel extends Estimate {
  /** The station's id. */
  id: string;
  /** Its name. */
  name: string;
  /** The years on record. */
  years: number;
  /** Whether its GEV fit is a constrained one. */
  constrained: boolean;
}

/** The answer of {@link returnLevels}. */
export interface ReturnLevels {
  /** In years. */
  returnPeriod: number;
  /** Of the intervals. */
  level: number;
  /** The data's unit. */
  unit: string;
  /** In the order of the data, or of the option `stations`. */
  stations: StationLevel[];
  /** Reasons to doubt the levels. */
  warnings: string[];
}

/**
 * The value that each station exceeds once in `returnPeriod` years on average, from its own GEV fit. For minima it is
 * the value that the station falls below. Intervals come from the profile likelihood, with a correction for short
 * records, and so lean towards the extreme.
 *
 * @param source - The result of `selectModel`, or station data.
 * @throws {@link InputError} if the return period is 1 or less, or a station is unknown.
 * @example
 * ```ts
 * import { returnLevels, type StationData } from 'maxstable';
 *
 * declare const data: StationData;
 * console.table(returnLevels(data, { returnPeriod: 50 }).stations, ['id', 'estimate', 'lower', 'upper']);
 * ```
 */
export function returnLevels(source: StationSource, options: ReturnLevelOptions): ReturnLevels {
  checkKeys('options', options, ['returnPeriod', 'stations', 'level', 'seed']);
  const returnPeriod = readReturnPeriod(options.returnPeriod);
  const level = readLevel(options.level);
  resolveSeed(options.seed ?? 0);
  const network = stationsOf(source);
  const { data, upper } = network;
  const columns = readSubset(options.stations, data.ids);
  const margins = marginsOf(source, network);

  const stations = columns.map((site): StationLevel => {
    const fit = margins[site];
    const interval = levelInterval(
      signedRootOf(column(upper, site), fit),
      fit,
      gumbelOf(returnPeriod),
      level,
    );
    return {
      id: data.ids[site],
      name: data.names[site],
      ...withSign(signOf(data), interval),
      years: fit.count,
      constrained: fit.constrained,
    };
  });

  const warnings = warnOfShortRecord(returnPeriod, Math.min(...stations.map(({ years }) => years)));
  const constrained = stations.filter((station) => station.constrained).map(({ id }) => id);
  if (constrained.length > 0) {
    warnings.push(
      `At ${listSome(constrained)} the GEV fit is a constrained one: trust the interval rather than the estimate.`,
    );
  }
  return { returnPeriod, level, unit: data.unit, stations, warnings };
}
