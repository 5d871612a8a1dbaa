/* One series without a trend, by maximum likelihood. */
import { quantileOfSorted } from '../numeric/sample';
import { InputError } from '../validation/errors';
import { doubts, type Doubts, type Notice } from '../validation/notices';
import type { GevParams } from './gev';
import { findConstrainedPeak, findPeak, type Peak } from './gev-search';
import { presentValues } from './series';

/** A GEV distribution fitted to one station. It can be passed wherever {@link GevParams} are taken. */
export interface GevFit extends GevParams {
  /** The log-likelihood at these parameters. */
  logLik: number;
  /** From the observed information, unless the fit says otherwise; `null` for a constrained fit. */
  standardErrors: GevParams | null;
  /** Of (location, scale, shape), 3 x 3; `null` for a constrained fit. */
  covariance: number[][] | null;
  /** True if the likelihood has no usable maximum, so that the shape was kept between -0.5 and 0.5. */
  constrained: boolean;
  /** The number of values that are not missing. */
  count: number;
  /** Reasons to doubt the fit. */
  warnings: string[];
  /** The same, with codes. A fit stored by release 0.1.0 has none. */
  notices?: Notice[];
}

export const FEWEST_GEV_VALUES = 5;
/** A peak above this shape is believed only if it is this many standard errors from 0. */
const RUNAWAY = { shape: 1.2, standardErrors: 3 };

function hasRunAway({ params: { shape }, covariance }: Peak): boolean {
  return shape > RUNAWAY.shape && shape < RUNAWAY.standardErrors * Math.sqrt(covariance[2][2]);
}

export function noticesOfFit(count: number, shape: number, constrained: boolean): Notice[] {
  const notices = [];
  if (constrained) {
    notices.push({
      code: 'constrained-fit',
      message:
        `The GEV likelihood has no usable maximum, so this is a constrained fit with the shape held at ${shape}. ` +
        'It has no standard errors and should not be extrapolated.',
    });
  } else if (shape < -0.5) {
    notices.push({
      code: 'irregular-shape',
      message: `The GEV shape is ${shape.toFixed(2)}; below -0.5 the standard errors are unreliable.`,
    });
  } else if (shape > 1) {
    notices.push({
      code: 'heavy-shape',
      message: `The GEV shape is ${shape.toFixed(2)}; above 1 the distribution has no mean. Check for outliers and ties.`,
    });
  }
  if (count < 10) notices.push({ code: 'few-values', message: `The GEV fit rests on only ${count} values.` });
  return notices;
}

/** The two fields of a fit that a covariance of location, scale and shape fills. */
export function errorsOf(covariance: number[][] | null): Pick<GevFit, 'standardErrors' | 'covariance'> {
  if (!covariance) return { standardErrors: null, covariance };
  const [location, scale, shape] = covariance.map((row, index) => Math.sqrt(row[index]));
  return { standardErrors: { location, scale, shape }, covariance };
}

/** `fitGev` for finite values with `NaN` for missing; errors call them `name`. `constrain` forces the fallback. */
export function fitGevColumn(series: Float64Array, name = 'values', constrain = false): GevFit & Doubts {
  const values = presentValues(name, series, FEWEST_GEV_VALUES).sort();
  const count = values.length;
  // The search runs on standardised values, so that it takes the same path in any units.
  const centre = quantileOfSorted(values, 0.5);
  const spread =
    quantileOfSorted(values, 0.75) - quantileOfSorted(values, 0.25) || values[count - 1] - values[0];
  const sorted = values.map((value) => (value - centre) / spread);

  const free = constrain ? undefined : findPeak(sorted);
  const constrained = !free || hasRunAway(free);
  const peak = constrained ? findConstrainedPeak(sorted) : free;
  if (!peak || !Number.isFinite(spread * spread)) {
    throw new InputError(
      `${name} must span fewer orders of magnitude for a GEV fit, got ${values[0]} to ${values[count - 1]}.`,
    );
  }
  const units = [spread, spread, 1];
  const [location, scale, shape] = units.map(
    (unit, index) => unit * Math.sqrt(peak.covariance[index][index]),
  );
  return {
    location: centre + spread * peak.params.location,
    scale: spread * peak.params.scale,
    shape: peak.params.shape,
    logLik: peak.logLik - count * Math.log(spread),
    standardErrors: constrained ? null : { location, scale, shape },
    covariance: constrained
      ? null
      : peak.covariance.map((row, i) => row.map((value, j) => value * (units[i] * units[j]))),
    constrained,
    count,
    ...doubts(noticesOfFit(count, peak.params.shape, constrained)),
  };
}
