import { indices, mean, sum } from '../numeric/sample';
import { checkChoice, checkKeys, checkNumber, isList } from '../validation/checks';
import { InputError, refuse } from '../validation/errors';
import { doubts, option, type Notice } from '../validation/notices';
import { readSeries, type Series } from '../validation/table';
import {
  checkProportional,
  checkVaries,
  driftOf,
  moveMargin,
  RATES,
  TREND_KINDS,
  type TrendKind,
} from './drift';
import { checkGev, type GevParams } from './gev';
import { gevLogLik } from './gev-likelihood';
import { gevOfMoments, lMoments, MOMENT_SHAPES, shapeOfSkewness } from './l-moments';
import { OWN, PART, SHARED } from './network/likelihood';
import { findSeriesPeak, inverseColumn } from './network/search';
import { presentValues } from './series';
import { errorsOf, FEWEST_GEV_VALUES, fitGevColumn, noticesOfFit, type GevFit } from './fit';

/** Options of {@link fitGev}. */
export interface GevFitOptions {
  /** Default `'likelihood'`. `'l-moments'` is steadier on short records, and takes no trend. */
  method?: 'likelihood' | 'l-moments';
  /** How the distribution follows the covariate. Default: it does not. */
  trend?: TrendKind | 'none';
  /** One number a value, such as its year or that year's global temperature. Default: 1, 2, ... */
  covariate?: Series;
}

/** The trend of one series. */
export interface SeriesTrend {
  /** What moves. */
  kind: TrendKind;
  /** The covariate at which the fit's location and scale hold: that of the last value present. */
  covariateValue: number;
  /** For each unit of the covariate, the change in location; for `'proportional'`, in the log of location and scale. */
  slope: number;
  /** For `'shift-scale'`, the change in the log of the scale; otherwise `null`. */
  scaleSlope: number | null;
  /** Of the two slopes, from the observed information. */
  standardErrors: { slope: number; scaleSlope: number | null };
}

/** The answer of {@link fitGev}. */
export interface SeriesFit extends GevFit {
  /** The warnings, with codes. */
  notices: Notice[];
  /** Present if one was asked for. */
  trend?: SeriesTrend;
}

/** Its errors are a jackknife's. */
function fitByMoments(series: Float64Array): SeriesFit {
  const sorted = presentValues('values', series, FEWEST_GEV_VALUES).sort();
  const count = sorted.length;
  function fitWithout(skipped?: number): GevParams {
    const moments = lMoments(sorted, skipped);
    return gevOfMoments(shapeOfSkewness(moments[2] / moments[1] || 0))(moments);
  }
  const params = fitWithout();
  const constrained = Object.values(MOMENT_SHAPES).includes(params.shape);
  const replicates = indices(count).map(fitWithout);
  const departures = (['location', 'scale', 'shape'] as const).map((name) => {
    const centre = mean(replicates.map((fit) => fit[name]));
    return replicates.map((fit) => fit[name] - centre);
  });
  const covariance = departures.map((first) =>
    departures.map((second) => (1 - 1 / count) * sum(first.map((value, index) => value * second[index]))),
  );
  const logLik = gevLogLik(sorted, params);
  const notices = noticesOfFit(count, 0, false);
  if (constrained) {
    notices.push({
      code: 'constrained-fit',
      message: `The values are too skewed for a GEV, so the shape is held at ${params.shape}. Check for outliers and ties.`,
    });
  }
  if (logLik === -Infinity) {
    notices.push({
      code: 'value-outside-fit',
      message: 'The GEV with these L-moments ends short of a value in the record, so its likelihood is 0.',
    });
  }
  return {
    ...params,
    logLik,
    ...errorsOf(constrained ? null : covariance),
    constrained,
    count,
    ...doubts(notices),
  };
}

function readCovariate(covariate: Series | undefined, series: Float64Array): Float64Array {
  if (covariate === undefined) return series.map((_, index) => index + 1);
  if (!isList(covariate) || covariate.length !== series.length)
    refuse('covariate', `an array of ${series.length} numbers, one a value`, covariate);
  return series.map((value, index) =>
    Number.isNaN(value) ? NaN : checkNumber(`covariate[${index}]`, covariate[index]),
  );
}

function fitWithTrend(series: Float64Array, kind: TrendKind, covariate: Float64Array): SeriesFit {
  const count = presentValues('values', series, FEWEST_GEV_VALUES).length;
  checkProportional('values', series, kind, 1);
  checkVaries([series], covariate);
  const covariateValue = covariate[series.findLastIndex((value) => !Number.isNaN(value))];
  const peak = findSeriesPeak({
    columns: { years: series.length, sites: 1, values: series },
    changes: covariate.map((value) => value - covariateValue),
    kind,
  });
  const [[params], [constrained]] = [peak.margins, peak.isHeld];
  // The search frees either the station's shape or the shared one, and the other's rows are 0.
  const places = [[OWN.location], [OWN.scale], [OWN.shape, PART + SHARED.shape]];
  const covariance = places.map((rows) =>
    places.map((others) =>
      sum(rows.flatMap((row) => others.map((other) => inverseColumn(peak, row)[other]))),
    ),
  );
  const [slope, scaleSlope] = RATES[kind].map((rate) => {
    const place = PART + SHARED[rate];
    return { value: peak.drift![rate], error: Math.sqrt(inverseColumn(peak, place)[place]) };
  });
  return {
    ...params,
    logLik: peak.probe.logLik,
    ...errorsOf(constrained ? null : covariance),
    constrained,
    count,
    ...doubts(noticesOfFit(count, params.shape, constrained)),
    trend: {
      kind,
      covariateValue,
      slope: slope.value,
      scaleSlope: scaleSlope?.value ?? null,
      standardErrors: { slope: slope.error, scaleSlope: scaleSlope?.error ?? null },
    },
  };
}

/**
 * Fits a GEV distribution by maximum likelihood or by L-moments, skipping missing values. With a `trend`, location
 * and scale are those of the last value's climate, and {@link gevAt} gives any other.
 *
 * Short or heavily rounded records may have no estimate: the likelihood rises all the way to shape -1, or runs
 * away as the scale collapses onto the smallest values. The result is then `constrained`, with a warning: the
 * likeliest fit with a shape of -0.5, -0.4, ..., 0.5 that has every value well inside its support.
 *
 * @throws {@link InputError} if a value is infinite, fewer than 5 are present, or all are equal. With a trend, also if
 * a value lacks its covariate, the covariate is constant, or a proportional trend meets a value that is not positive.
 * @example
 * ```ts
 * import { fitGev, gevQuantile } from 'maxstable/margins';
 *
 * const values = [28.8, 35.8, 30.1, 27.4, null, 31.9, 29.5, 33.2, 26.9, 30.6, 28.1, 32.4];
 * const fit = fitGev(values);
 * console.log(fit.shape, fit.standardErrors?.shape, gevQuantile(1 - 1 / 50, fit));
 * console.log(fitGev(values, { trend: 'shift' }).trend?.slope, fitGev(values, { method: 'l-moments' }).shape);
 * ```
 */
export function fitGev(values: Series, options?: GevFitOptions): SeriesFit;
/** By maximum likelihood, without a trend. */
export function fitGev(values: Series): SeriesFit;
export function fitGev(values: Series, given?: GevFitOptions | number): SeriesFit {
  // `columns.map(fitGev)` passes an index. The last overload is the one that TypeScript matches with it.
  const options = given === undefined || typeof given === 'number' ? {} : given;
  checkKeys('options', options, ['method', 'trend', 'covariate']);
  const series = readSeries('values', values);
  const method = checkChoice('method', options.method ?? 'likelihood', ['likelihood', 'l-moments'] as const);
  const trend = checkChoice('trend', options.trend ?? 'none', ['none', ...TREND_KINDS] as const);
  if (trend === 'none') {
    if (options.covariate !== undefined)
      throw new InputError(`A covariate needs ${option('trend')}.`, { code: 'no-trend' });
    return method === 'likelihood' ? fitGevColumn(series) : fitByMoments(series);
  }
  if (method === 'l-moments') refuse('method', '"likelihood" for a trend', method);
  return fitWithTrend(series, trend, readCovariate(options.covariate, series));
}

/**
 * The GEV that a fit with a trend gives at another value of its covariate.
 *
 * @throws {@link InputError} if the fit has no trend.
 * @example
 * ```ts
 * import { fitGev, gevAt, gevQuantile } from 'maxstable/margins';
 *
 * declare const values: number[], years: number[];
 * const fit = fitGev(values, { trend: 'shift', covariate: years });
 * console.log(gevQuantile(1 - 1 / 50, gevAt(fit, 1950)), gevQuantile(1 - 1 / 50, gevAt(fit, 2020)));
 * ```
 */
export function gevAt(fit: SeriesFit, covariateValue: number): GevParams {
  checkGev('fit', fit);
  checkNumber('covariateValue', covariateValue);
  const { trend } = fit;
  if (!trend) throw new InputError(`fit has no trend: give fitGev ${option('trend')}.`, { code: 'no-trend' });
  return moveMargin(
    fit,
    driftOf(trend.kind, trend.slope, trend.scaleSlope),
    covariateValue - trend.covariateValue,
  );
}
