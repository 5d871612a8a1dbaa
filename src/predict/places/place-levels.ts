import { moveMargin, pivotOf } from '../../margins/drift';
import { fromGumbel, type GevParams } from '../../margins/gev';
import { normalPoints } from '../../numeric/even-points';
import { normalQuantile } from '../../numeric/normal';
import { indices, mean } from '../../numeric/sample';
import { signOf, withSign, type Estimate } from '../../stations/tail';
import { checkKeys } from '../../validation/checks';
import { doubts, type Notice } from '../../validation/notices';
import { column } from '../../validation/table';
import { CLIMATE_OPTIONS, type Climate, type ClimateOptions } from '../climate';
import { gumbelOf, noticesOfShortRecord, readLevel, readReturnPeriod } from '../common';
import { predictiveLevel } from '../levels/predictive';
import {
  interpolate,
  INTERPOLATION_OPTIONS,
  type InterpolationMethod,
  type InterpolationOptions,
  type PlaceMargin,
} from './interpolation';
import { placeErrors } from './place-interval';
import type { Places } from './places';
import { readSource, type StationSource } from '../source';
import { inClimate, type SteadyStations } from './steady-stations';
import { yearsOnRecord } from './surface-likelihood';

/** Options of {@link returnLevelsAt}. */
export interface PlaceLevelOptions extends InterpolationOptions, ClimateOptions {
  /** In years, above 1. */
  returnPeriod: number;
  /** Of the intervals. Default 0.95. */
  level?: number;
}

/** One place's return level. */
export interface PlaceLevel extends PlaceMargin, Estimate {
  /** The level that is passed once in the period when the errors that the interval spans are allowed for. */
  predictive: number;
}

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
  /** The climate that the answer is for; `null` without a trend. */
  climate: Climate | null;
  /** In the order given. */
  places: PlaceLevel[];
  /** Reasons to doubt the levels, such as extrapolation. */
  warnings: string[];
  /** The same, with codes. */
  notices: Notice[];
}

const PREDICTIVE_POINTS = 64;

/** How far below a level, on the standard Gumbel scale, a margin's bulk lies at least. */
const BULK = 2;

/** A level that proves higher does so mostly through a longer tail, so the margin is stretched about its bulk. */
function withLevelMoved(margin: GevParams, gumbel: number, shift: number): GevParams {
  if (shift <= 0) return { ...margin, location: margin.location + shift };
  const bulk = fromGumbel(Math.min(0, gumbel - BULK), margin);
  const factor = 1 + shift / (fromGumbel(gumbel, margin) - bulk);
  return { ...margin, location: bulk + factor * (margin.location - bulk), scale: factor * margin.scale };
}

/** The standard error that a trend in time adds to a level, which grows with the distance from the record's middle. */
function trendErrors({ source, change }: SteadyStations, gumbel: number): (margin: GevParams) => number {
  const { drift, records } = source.network;
  if (!drift) return () => 0;
  const pivots = indices(source.upper.sites).map((site) =>
    pivotOf(column(source.upper, site), records.changes),
  );
  const distance = change - mean(pivots);
  const drifts = [source.posterior().driftAt(1, 0), source.posterior().driftAt(0, 1)];
  return (margin) => {
    const atPivot = moveMargin(margin, drift, -distance);
    const levels = drifts.map((drawn) => fromGumbel(gumbel, moveMargin(atPivot, drawn, distance)));
    return Math.hypot(...levels.map((level) => level - fromGumbel(gumbel, margin)));
  };
}

/**
 * Return levels at places without a station, from a trend surface or by kriging.
 *
 * Kriging takes each station's location and log scale under one shape (by L-moments), and filters out their sampling
 * errors, which are correlated as the years are. Its exponential covariance is chosen by restricted likelihood.
 *
 * Intervals are for the place's true level. They hold the sampling error, leaning towards the extreme, and how far
 * the stations show that a place can depart from the surface or from its neighbours. With a trend in time, the values are
 * first moved to the chosen climate, and the intervals hold the trend's error too.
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
  checkKeys('options', options, ['returnPeriod', 'level', ...INTERPOLATION_OPTIONS, ...CLIMATE_OPTIONS]);
  const returnPeriod = readReturnPeriod(options.returnPeriod);
  const level = readLevel(options.level);
  const stations = inClimate(readSource(source, options), options);
  const found = interpolate(stations, places, options);
  const { method, interpolator, gauges, spots, notices } = found;

  const gumbel = gumbelOf(returnPeriod);
  const varianceAt = interpolator.levelVariance(gumbel);
  const trendErrorOf = trendErrors(stations, gumbel);
  const critical = normalQuantile((1 + level) / 2);
  const scores = [-critical, critical, ...normalPoints(PREDICTIVE_POINTS, 1).flat()];
  const errors = scores.map(placeErrors(gauges, gumbel));
  const sign = signOf(stations.data);
  const { climate } = stations;
  return {
    returnPeriod,
    level,
    unit: stations.data.unit,
    method,
    climate,
    places: found.places.map((place, index) => {
      const { margin } = place;
      const [variance, ofTrend] = [varianceAt(spots[index]), trendErrorOf(margin)];
      const [down, up, ...shifts] = errors.map((error, point) => error(variance, scores[point] * ofTrend));
      const estimate = fromGumbel(gumbel, margin);
      const plausible = shifts.map((shift) => withLevelMoved(margin, gumbel, shift));
      return {
        ...place,
        ...withSign(sign, { estimate, lower: estimate + down, upper: estimate + up }),
        predictive: sign * predictiveLevel(plausible, gumbel),
      };
    }),
    ...doubts([
      ...stations.notices,
      ...notices,
      ...noticesOfShortRecord(returnPeriod, yearsOnRecord(gauges), climate !== null),
    ]),
  };
}
