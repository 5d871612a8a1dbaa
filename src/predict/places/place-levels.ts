import { fromGumbel } from '../../margins/gev';
import { checkKeys } from '../../validation/checks';
import {
  gumbelOf,
  readLevel,
  readReturnPeriod,
  signOf,
  warnOfShortRecord,
  withSign,
  type Estimate,
} from '../common';
import {
  interpolate,
  INTERPOLATION_OPTIONS,
  type InterpolationMethod,
  type InterpolationOptions,
  type PlaceMargin,
} from './interpolation';
import { placeInterval } from './place-interval';
import type { Places } from './places';
import { stationsOf, type StationSource } from '../station-source';
import { yearsOnRecord } from './surface-likelihood';

/** Options of {@link returnLevelsAt}. */
export interface PlaceLevelOptions extends InterpolationOptions {
  /** In years, above 1. */
  returnPeriod: number;
  /** Of the intervals. Default 0.95. */
  level?: number;
}

/** One place's return level. */
export interface PlaceLevel extends PlaceMargin, Estimate {}

/** The answer of {@link returnLevelsAt}. */
export interface PlaceLevels {
  /** In years. */
  returnPeriod: number;
  /** Of the intervals. */
  level: number;
  /** The data's unit. */
  unit: string;
  /** Where the margins came from. */
  method: InterpolationMethod;
  /** In the order given. */
  places: PlaceLevel[];
  /** Reasons to doubt the levels, such as extrapolation. */
  warnings: string[];
}

/**
 * Return levels at places without a station, from a trend surface or by kriging.
 *
 * Kriging takes each station's location and log scale under one shape (by L-moments), and filters out their sampling
 * errors, which are correlated as the years are. Its exponential covariance is chosen by restricted likelihood.
 *
 * Intervals are for the place's true level. They hold the sampling error, leaning towards the extreme, and how far
 * the stations show that a place can depart from the surface or from its neighbours.
 *
 * @param source - The result of `selectModel`, or station data.
 * @throws {@link InputError} if the return period is 1 or less, a place lacks a covariate among the terms or has
 * another kind of coordinates, or the scale at a place is not positive.
 * @example
 * ```ts
 * import { returnLevelsAt, type StationData } from 'maxstable';
 *
 * declare const data: StationData;
 * const farm = { sites: [[-8.5, 53.2]], covariates: { elevation: [60] } };
 * const { places, warnings } = returnLevelsAt(data, farm, { returnPeriod: 50, location: ['x', 'y', 'elevation'] });
 * ```
 */
export function returnLevelsAt(
  source: StationSource,
  places: Places,
  options: PlaceLevelOptions,
): PlaceLevels {
  checkKeys('options', options, ['returnPeriod', 'level', ...INTERPOLATION_OPTIONS]);
  const returnPeriod = readReturnPeriod(options.returnPeriod);
  const level = readLevel(options.level);
  const stations = stationsOf(source);
  const found = interpolate(stations, places, options);
  const { method, interpolator, gauges, spots, warnings } = found;

  const gumbel = gumbelOf(returnPeriod);
  const varianceAt = interpolator.levelVariance(gumbel);
  const intervalOf = placeInterval(gauges, gumbel, level);
  return {
    returnPeriod,
    level,
    unit: stations.data.unit,
    method,
    places: found.places.map((place, index) => {
      const interval = intervalOf(fromGumbel(gumbel, place.margin), varianceAt(spots[index]));
      return { ...place, ...withSign(signOf(stations.data), interval) };
    }),
    warnings: [...warnings, ...warnOfShortRecord(returnPeriod, yearsOnRecord(gauges))],
  };
}
