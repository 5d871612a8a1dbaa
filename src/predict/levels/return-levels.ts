import { fromGumbel } from '../../margins/gev';
import { resolveSeed, type Seed } from '../../random/seed';
import { signOf, withSign, type Estimate } from '../../stations/tail';
import { checkChoice, checkKeys } from '../../validation/checks';
import { InputError } from '../../validation/errors';
import { doubts, listSome, option, type Notice } from '../../validation/notices';
import { column } from '../../validation/table';
import { CLIMATE_OPTIONS, readClimate, type Climate, type ClimateOptions } from '../climate';
import { gumbelOf, noticesOfShortRecord, readLevel, readReturnPeriod, readSubset } from '../common';
import { readSource, type StationSource } from '../source';
import { levelInterval } from './level-interval';
import { intervalOfDraws, plausibleMargins, predictiveLevel } from './predictive';
import { signedRootOf } from './profile';

/** Options of {@link returnLevels}. */
export interface ReturnLevelOptions extends ClimateOptions {
  /** In years, above 1. */
  returnPeriod: number;
  /** The ids of the stations wanted. Default: all. */
  stations?: readonly string[];
  /** Of the intervals. Default 0.95. */
  level?: number;
  /**
   * `'profile'` is the plain profile-likelihood interval, as other packages give it, for stations that share nothing.
   * The default, `'calibrated'`, allows for short records.
   */
  interval?: 'calibrated' | 'profile';
  /** Has no effect, as nothing is simulated. It lets one options object serve every question about a result. */
  seed?: Seed;
}

/** One station's return level. */
export interface StationLevel extends Estimate {
  /** The station's id. */
  id: string;
  /** Its name. */
  name: string;
  /** The level that is passed once in the period when the error of the fit is allowed for. Design to this one. */
  predictive: number;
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
  /** The climate that the answer is for; `null` without a trend. */
  climate: Climate | null;
  /** In the order of the data, or of the option `stations`. */
  stations: StationLevel[];
  /** Reasons to doubt the levels. */
  warnings: string[];
  /** The same, with codes. */
  notices: Notice[];
}

/**
 * The value that each station exceeds once in `returnPeriod` years on average. For minima it is the value that the
 * station falls below. With a trend, it is the value whose chance is 1 / `returnPeriod` in the chosen climate.
 *
 * Intervals lean towards the extreme. For stations that share nothing they come from the profile likelihood, with a
 * correction for short records; otherwise, from the posterior of the margins, as `predictive` always does.
 *
 * @param source - The result of `selectModel`, or station data.
 * @throws {@link InputError} if the return period is 1 or less, a station is unknown, or a climate is chosen without a trend.
 * @example
 * ```ts
 * import { returnLevels, type StationData } from 'maxstable';
 *
 * declare const data: StationData;
 * console.table(returnLevels(data, { returnPeriod: 50 }).stations, ['id', 'estimate', 'lower', 'upper']);
 * const now = returnLevels(data, { returnPeriod: 50, trend: 'shift', shape: 'shared', year: 2020 });
 * console.table(now.stations, ['id', 'estimate', 'predictive']);
 * ```
 */
export function returnLevels(source: StationSource, options: ReturnLevelOptions): ReturnLevels {
  checkKeys('options', options, [
    'returnPeriod',
    'stations',
    'level',
    'interval',
    'seed',
    ...CLIMATE_OPTIONS,
  ]);
  const returnPeriod = readReturnPeriod(options.returnPeriod);
  const level = readLevel(options.level);
  const method = checkChoice('interval', options.interval ?? 'calibrated', [
    'calibrated',
    'profile',
  ] as const);
  resolveSeed(options.seed ?? 0);
  const network = readSource(source, options);
  const { data, upper, fitted } = network;
  const columns = readSubset(options.stations, data.ids);
  const { climate, change, margins, notices: ofClimate } = readClimate(network, options);
  const isShared = Boolean(fitted.trend || fitted.shape);
  if (isShared && method === 'profile') {
    throw new InputError(
      `${option('interval', 'profile')} would take the stations as independent, ` +
        'so it cannot be used with a trend or a shared shape.',
    );
  }

  const gumbel = gumbelOf(returnPeriod);
  const sign = signOf(data);
  const drawsAt = plausibleMargins(network);
  const stations = columns.map((site): StationLevel => {
    const fit = fitted.margins[site];
    const draws = drawsAt(site, change);
    const interval = isShared
      ? intervalOfDraws(
          fromGumbel(gumbel, margins[site]),
          draws.map((margin) => fromGumbel(gumbel, margin)),
          level,
        )
      : levelInterval(signedRootOf(column(upper, site), fit), fit, gumbel, level, method === 'calibrated');
    return {
      id: data.ids[site],
      name: data.names[site],
      ...withSign(sign, interval),
      predictive: sign * predictiveLevel(draws, gumbel),
      years: fit.count,
      constrained: fit.constrained,
    };
  });

  const shortest = Math.min(...stations.map(({ years }) => years));
  const notices = noticesOfShortRecord(returnPeriod, shortest, climate !== null);
  const constrained = stations.filter((station) => station.constrained).map(({ id }) => id);
  if (constrained.length > 0) {
    notices.push({
      code: 'constrained-fit',
      message: `At ${listSome(constrained)} the GEV fit is a constrained one: trust the interval rather than the estimate.`,
    });
  }
  return {
    returnPeriod,
    level,
    unit: data.unit,
    climate,
    stations,
    ...doubts([...ofClimate, ...network.notices, ...notices]),
  };
}
