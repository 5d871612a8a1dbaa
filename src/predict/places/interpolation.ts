/* GEV margins at places without a station, by either method. */
import { fromGumbel, type GevParams } from '../../margins/gev';
import { mean } from '../../numeric/sample';
import type { Stations } from '../../stations/stations';
import { checkChoice } from '../../validation/checks';
import { InputError } from '../../validation/errors';
import { listSome, type Notice } from '../../validation/notices';
import { dot } from '../../numeric/dense';
import { findExtrapolation } from './extrapolation';
import { krige } from './kriging';
import type { LevelVariance } from './place-interval';
import { readPlaces, type Places, type Points } from './places';
import { fitRegion } from './regional';
import { surfaceVariance, noticesOfSurface } from './surface-errors';
import { fitSurface, surfaceAt } from './surface-likelihood';
import { readGauges, spotsOf, TERM_OPTIONS, type Gauge, type Spot, type TermOptions } from './surface-terms';

/** How margins reach a place: by {@link fitTrendSurface}, or by kriging the stations' own estimates. */
export type InterpolationMethod = 'trend' | 'kriging';

/** How to find the margins at places without a station. */
export interface InterpolationOptions extends TermOptions {
  /** Kriging takes the terms as its drift. {@link crossValidateMargins} compares the two. Default `'trend'`. */
  method?: InterpolationMethod;
}

export const INTERPOLATION_OPTIONS = ['method', ...TERM_OPTIONS] as const;

/** A place with its margin. */
export interface PlaceMargin {
  /** The place's id. */
  id: string;
  /** Its coordinates, as given. */
  site: number[];
  /** Its GEV. With `tail: 'lower'` it is that of the negated values. */
  margin: GevParams;
  /** Whether it lies outside the stations' convex hull, or their range of a covariate in use. */
  extrapolated: boolean;
}

export interface Interpolator {
  marginAt(spot: Spot): GevParams;
  /** The variance of the level at a standard Gumbel value about a place's true one. */
  levelVariance(gumbel: number): (spot: Spot) => LevelVariance;
  notices(): Notice[];
}

function bySurface(gauges: readonly Gauge[]): Interpolator {
  const fit = fitSurface(gauges);
  return {
    marginAt: (spot) => surfaceAt(fit.coefficients, spot),
    levelVariance: (gumbel) => surfaceVariance(fit, gauges, gumbel),
    notices: () => noticesOfSurface(fit, gauges),
  };
}

function byKriging(gauges: readonly Gauge[]): Interpolator {
  const { fits, measure } = fitRegion(gauges.map(({ moments }) => moments));
  const location = krige(
    gauges,
    measure((fit) => fit.location),
    'location',
  );
  // Relative errors are those of the log, and stay finite if a record is constant but for one year.
  const { errors } = measure((fit, site) => fit.scale / fits[site].scale);
  // The log of an unbiased estimate falls short by half of its variance.
  const shortfall = mean(errors.map((own) => dot(own, own))) / 2;
  const logScale = krige(
    gauges,
    { values: fits.map(({ scale }) => Math.log(scale) + shortfall), errors },
    'scale',
  );
  return {
    marginAt: (spot) => ({
      location: location(spot).estimate,
      scale: Math.exp(logScale(spot).estimate),
      shape: fits[0].shape,
    }),
    // Kriging the levels themselves takes in the shape's error, and the correlation of location and scale.
    levelVariance(gumbel) {
      const levels = measure((fit) => fromGumbel(gumbel, fit));
      const level = krige(gauges, levels, 'all');
      // The error of the stations' mean level is the part that no weighting removes.
      const shared = levels.errors[0].map((_, year) => mean(levels.errors.map((own) => own[year])));
      const sampling = dot(shared, shared);
      return (spot) => ({ sampling, local: Math.max(0, level(spot).variance - sampling) });
    },
    notices: () => [],
  };
}

export function createInterpolator(method: InterpolationMethod, gauges: readonly Gauge[]): Interpolator {
  return method === 'trend' ? bySurface(gauges) : byKriging(gauges);
}

export function isUsable({ scale }: GevParams): boolean {
  return scale > 0 && scale < Infinity;
}

export interface Interpolation {
  method: InterpolationMethod;
  interpolator: Interpolator;
  gauges: Gauge[];
  points: Points;
  spots: Spot[];
  places: PlaceMargin[];
  notices: Notice[];
}

export function interpolate(stations: Stations, given: Places, options: InterpolationOptions): Interpolation {
  const method = checkChoice('method', options.method ?? 'trend', ['trend', 'kriging'] as const);
  const points = readPlaces(given, stations);
  const { terms, gauges } = readGauges(stations, options);
  const spots = spotsOf(points, terms);
  const interpolator = createInterpolator(method, gauges);
  const { extrapolated, notices: beyond } = findExtrapolation(spots, points.ids, gauges, terms);
  const places = spots.map((spot, place) => ({
    id: points.ids[place],
    site: points.sites[place],
    margin: interpolator.marginAt(spot),
    extrapolated: extrapolated[place],
  }));
  const lost = places.filter(({ margin }) => !isUsable(margin)).map(({ id }) => id);
  if (lost.length > 0) {
    throw new InputError(
      `The GEV scale is not a positive number at place ${listSome(lost)}, too far beyond the stations. ` +
        'Check the coordinates and covariates, or drop terms of the scale.',
    );
  }
  const notices = [...points.notices, ...interpolator.notices(), ...beyond];
  return { method, interpolator, gauges, points, spots, places, notices };
}
