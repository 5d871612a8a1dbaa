import { fromGumbel, type GevParams } from '../../margins/gev';
import { indices, mean } from '../../numeric/sample';
import { checkInteger, checkKeys } from '../../validation/checks';
import { InputError } from '../../validation/errors';
import { signOf } from '../../stations/tail';
import { doubts, listSome, type Notice } from '../../validation/notices';
import { CLIMATE_OPTIONS, type Climate, type ClimateOptions } from '../climate';
import { gumbelOf, readReturnPeriod } from '../common';
import { createInterpolator, isUsable, type InterpolationMethod } from './interpolation';
import { readSource, type StationSource } from '../source';
import { inClimate } from './steady-stations';
import { yearsOnRecord } from './surface-likelihood';
import {
  checkDesign,
  readGauges,
  TERM_OPTIONS,
  type Gauge,
  type TermOptions,
  type Terms,
} from './surface-terms';

/** Options of {@link crossValidateMargins}. */
export interface CrossValidationOptions extends TermOptions, ClimateOptions {
  /** In years, above 1. */
  returnPeriod: number;
  /** With k folds, every k-th station is left out together. Default: one station at a time up to 30, else 10. */
  folds?: number;
}

/** One station's return level, in the data's unit and sign. */
export interface HeldOutStation {
  /** The station's id. */
  id: string;
  /** From its own GEV fit. */
  own: number;
  /** From a trend surface of the other stations; `null` if that failed. */
  trend: number | null;
  /** From kriging the other stations; `null` if that failed. */
  kriging: number | null;
}

/** How well one method predicts stations that it has not seen, in the data's unit. */
export interface ValidationScore {
  /** The mean continuous ranked probability score of the held-out values. Lower is better. */
  crps: number;
  /** Of the return level about the station's own, whose sampling error it includes. */
  rootMeanSquareError: number;
  /** The mean of the predicted level minus the station's own. */
  bias: number;
  /** The share of held-out values beyond the predicted level. It should be about 1 / returnPeriod. */
  exceedanceRate: number;
}

/** The answer of {@link crossValidateMargins}. */
export interface CrossValidation {
  /** In years. */
  returnPeriod: number;
  /** The groups of stations left out in turn. */
  folds: number;
  /** The score of trend surfaces. */
  trend: ValidationScore;
  /** The score of kriging. */
  kriging: ValidationScore;
  /** The method with the lower `crps`. */
  best: InterpolationMethod;
  /** In the order of the data. */
  stations: HeldOutStation[];
  /** The climate that the answer is for; `null` without a trend. */
  climate: Climate | null;
  /** Says if a method fails its test, or the scores leave stations out. */
  warnings: string[];
  /** The same, with codes. */
  notices: Notice[];
}

const QUANTILES = 50;

/** Twice the quantile loss, averaged over probabilities. Unlike a log score it is finite beyond an end point. */
function rankedScore(values: Float64Array, margin: GevParams): number {
  const losses = indices(QUANTILES).map((step) => {
    const probability = (step + 0.5) / QUANTILES;
    const quantile = fromGumbel(-Math.log(-Math.log(probability)), margin);
    return mean(
      values.map((value) => (value - quantile) * (value < quantile ? probability - 1 : probability)),
    );
  });
  return 2 * mean(losses);
}

function predictHeldOut(
  method: InterpolationMethod,
  gauges: Gauge[],
  terms: Terms,
  folds: number,
  failures: Set<string>,
): (GevParams | undefined)[] {
  const interpolators = indices(folds).map((fold) => {
    const kept = gauges.filter((_, site) => site % folds !== fold);
    try {
      checkDesign(kept, terms);
      return createInterpolator(method, kept);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failures.add(error.message);
      return undefined;
    }
  });
  return gauges.map((gauge, site) => {
    const margin = interpolators[site % folds]?.marginAt(gauge);
    if (!margin || isUsable(margin)) return margin;
    failures.add('The predicted GEV scale is not positive.');
    return undefined;
  });
}

/**
 * Scores trend surfaces and kriging on stations that are left out. Everything is fitted again without them.
 *
 * The stations left out share their years with the rest, so this tests the step across space, not the sampling error
 * that the whole network has in common.
 *
 * @param source - The result of `selectModel`, or station data.
 * @throws {@link InputError} if the return period is 1 or less, a term is unknown or missing at a station, or no
 * station can be predicted from the others.
 * @example
 * ```ts
 * import { crossValidateMargins, type StationData } from 'maxstable';
 *
 * declare const data: StationData;
 * const { trend, kriging, best } = crossValidateMargins(data, { returnPeriod: 50 });
 * console.table({ trend, kriging });
 * ```
 */
export function crossValidateMargins(
  source: StationSource,
  options: CrossValidationOptions,
): CrossValidation {
  checkKeys('options', options, ['returnPeriod', 'folds', ...TERM_OPTIONS, ...CLIMATE_OPTIONS]);
  const returnPeriod = readReturnPeriod(options.returnPeriod);
  const stations = inClimate(readSource(source, options), options);
  const { ids } = stations.data;
  const folds = checkInteger('folds', options.folds ?? (ids.length > 30 ? 10 : ids.length), {
    min: 2,
    max: ids.length,
  });
  const { terms, gauges } = readGauges(stations, options);
  const failures = new Set<string>();
  const trend = predictHeldOut('trend', gauges, terms, folds, failures);
  const kriging = predictHeldOut('kriging', gauges, terms, folds, failures);
  const scored = indices(ids.length).filter((site) => trend[site] && kriging[site]);
  const reasons = [...failures].join(' ');
  if (scored.length === 0) throw new InputError(`No station can be predicted from the others. ${reasons}`);

  const sign = signOf(stations.data);
  const levelOf = (margin: GevParams): number => sign * fromGumbel(gumbelOf(returnPeriod), margin);
  const own = stations.margins.map(levelOf);
  const records = gauges.map(({ series }) => series.filter((value) => !Number.isNaN(value)));

  function score(margins: (GevParams | undefined)[]): ValidationScore {
    const errors = scored.map((site) => levelOf(margins[site]!) - own[site]);
    const isBeyond = scored.flatMap((site) => {
      const level = sign * levelOf(margins[site]!);
      return Array.from(records[site], (value) => Number(value > level));
    });
    return {
      crps: mean(scored.map((site) => rankedScore(records[site], margins[site]!))),
      rootMeanSquareError: Math.sqrt(mean(errors.map((error) => error ** 2))),
      bias: mean(errors),
      exceedanceRate: mean(isBeyond),
    };
  }

  const scores = { trend: score(trend), kriging: score(kriging) };
  const skipped = ids.filter((_, site) => !scored.includes(site));
  // One great year at every station adds 1 / years by itself.
  const tolerated = 2 / returnPeriod + 1 / yearsOnRecord(gauges);
  const notices = Object.entries(scores)
    .filter(([, { exceedanceRate }]) => exceedanceRate > tolerated)
    .map(([method, { exceedanceRate }]) => ({
      code: 'failed-validation',
      message:
        `By ${method}, ${Math.round(100 * exceedanceRate)}% of the values at stations ` +
        `left out lie beyond their predicted ${returnPeriod}-year level. ` +
        'Places differ in ways that the terms miss: trust the intervals rather than the estimates.',
    }));
  if (skipped.length > 0)
    notices.push({
      code: 'stations-skipped',
      message: `The scores leave out ${listSome(skipped)}, which a method failed to predict. ${reasons}`,
    });
  const levelOrNull = (margin?: GevParams): number | null => (margin ? levelOf(margin) : null);
  return {
    returnPeriod,
    folds,
    ...scores,
    best: scores.kriging.crps < scores.trend.crps ? 'kriging' : 'trend',
    stations: ids.map((id, site) => ({
      id,
      own: own[site],
      trend: levelOrNull(trend[site]),
      kriging: levelOrNull(kriging[site]),
    })),
    climate: stations.climate,
    ...doubts([...stations.notices, ...notices]),
  };
}
