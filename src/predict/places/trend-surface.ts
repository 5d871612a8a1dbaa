import { sum } from '../../numeric/sample';
import { checkKeys } from '../../validation/checks';
import { dot } from '../../numeric/dense';
import { doubts, type Notice } from '../../validation/notices';
import { CLIMATE_OPTIONS, type Climate, type ClimateOptions } from '../climate';
import { readSource, type StationSource } from '../source';
import { inClimate } from './steady-stations';
import { noticesOfSurface } from './surface-errors';
import { fitSurface, yearsOnRecord } from './surface-likelihood';
import { readGauges, TERM_OPTIONS, type Term, type TermOptions } from './surface-terms';

/** One coefficient of a trend surface. */
export interface SurfaceCoefficient {
  /** `'intercept'`, `'x'`, `'y'` or a covariate's name. */
  term: string;
  /** Per unit of the term. */
  estimate: number;
  /** From the sandwich. */
  standardError: number;
}

/** The answer of {@link fitTrendSurface}. */
export interface TrendSurface {
  /** The intercept, then the location's terms. */
  location: SurfaceCoefficient[];
  /** The intercept, then the scale's terms. */
  scale: SurfaceCoefficient[];
  /** The one shape. */
  shape: SurfaceCoefficient;
  /** Of all coefficients, in the order above. */
  covariance: number[][];
  /** As if the stations were independent. */
  logLik: number;
  /** -2 logLik + 2 tr(H^-1 J). Of two sets of terms for the same data, the lower is better. */
  clic: number;
  /** With `'lower'` the surface is that of the negated values, as a result's margins are. */
  tail: 'upper' | 'lower';
  /** The climate that the answer is for; `null` without a trend. */
  climate: Climate | null;
  /** Reasons to doubt the surface. */
  warnings: string[];
  /** The same, with codes. */
  notices: Notice[];
}

/** Undoes the standardisation of one parameter's terms. */
function inOwnUnits([intercept, ...slopes]: number[], terms: Term[]): number[] {
  const own = slopes.map((slope, index) => slope / terms[index].spread);
  return [
    intercept -
      dot(
        own,
        terms.map(({ centre }) => centre),
      ),
    ...own,
  ];
}

/**
 * Fits one GEV to all stations, with location and scale linear in coordinates and covariates, and one shape.
 *
 * It maximises the likelihood of independent stations. Errors are the sandwich H^-1 J H^-1, with H the observed
 * information and J from the years' summed scores, so they hold under any dependence within a year. They describe the
 * surface; {@link returnLevelsAt} adds how far a place may depart from it. Under strong dependence the shape
 * and its error both tend to be too small, since a record of decades seldom holds the rarest years. With a trend in time,
 * the surface is that of the chosen climate, and its errors leave out the trend's.
 *
 * @param source - The result of `selectModel`, or station data.
 * @throws {@link InputError} if a term is unknown, missing at a station or redundant, the stations are fewer than
 * the terms plus 3, or the likelihood has no maximum.
 * @example
 * ```ts
 * import { fitTrendSurface, type StationData } from 'maxstable';
 *
 * declare const data: StationData;
 * const surface = fitTrendSurface(data, { location: ['x', 'y', 'elevation'], scale: ['elevation'] });
 * console.table([...surface.location, ...surface.scale, surface.shape]);
 * ```
 */
export function fitTrendSurface(
  source: StationSource,
  options: TermOptions & ClimateOptions = {},
): TrendSurface {
  checkKeys('options', options, [...TERM_OPTIONS, ...CLIMATE_OPTIONS]);
  const stations = inClimate(readSource(source, options), options);
  const { terms, gauges } = readGauges(stations, options);
  const fit = fitSurface(gauges);
  const split = terms.location.length + 1;
  const convert = (values: number[]): number[] => [
    ...inOwnUnits(values.slice(0, split), terms.location),
    ...inOwnUnits(values.slice(split, -1), terms.scale),
    ...values.slice(-1),
  ];
  const estimates = convert(fit.coefficients);
  const influences = fit.influences.map((influence) => convert([...influence]));
  const covariance = estimates.map((_, row) =>
    estimates.map((_, column) => sum(influences.map((own) => own[row] * own[column]))),
  );
  const coefficients = [terms.location, terms.scale, []]
    .flatMap((own) => ['intercept', ...own.map(({ name }) => name)])
    .map((term, index) => ({
      term,
      estimate: estimates[index],
      standardError: Math.sqrt(covariance[index][index]),
    }));

  const notices = [...stations.notices, ...noticesOfSurface(fit, gauges)];
  const years = yearsOnRecord(gauges);
  if (years < 2 * estimates.length)
    notices.push({
      code: 'short-record',
      message: `The errors of ${estimates.length} coefficients rest on only ${years} years, and are rough.`,
    });
  return {
    location: coefficients.slice(0, split),
    scale: coefficients.slice(split, -1),
    shape: coefficients[coefficients.length - 1],
    covariance,
    logLik: fit.logLik,
    clic: 2 * (fit.penalty - fit.logLik),
    tail: stations.data.tail,
    climate: stations.climate,
    ...doubts(notices),
  };
}
