import { quantileOfSorted } from '../numeric/sample';
import { InputError } from '../validation/errors';
import { readSeries, type Series } from '../validation/table';
import type { GevParams } from './gev';
import { findConstrainedPeak, findPeak, type Peak } from './gev-search';
import { presentValues } from './series';

/** A GEV distribution fitted to one station. It can be passed wherever {@link GevParams} are taken. */
export interface GevFit extends GevParams {
  /** The log-likelihood at these parameters. */
  logLik: number;
  /** From the observed information; `null` for a constrained fit. */
  standardErrors: GevParams | null;
  /** Of (location, scale, shape), 3 x 3; `null` for a constrained fit. */
  covariance: number[][] | null;
  /** True if the likelihood has no usable maximum, so that the shape was kept between -0.5 and 0.5. */
  constrained: boolean;
  /** The number of values that are not missing. */
  count: number;
  /** Reasons to doubt the fit. */
  warnings: string[];
}

export const FEWEST_GEV_VALUES = 5;
/** A peak above this shape is believed only if it is this many standard errors from 0. */
const RUNAWAY = { shape: 1.2, standardErrors: 3 };

function hasRunAway({ params: { shape }, covariance }: Peak): boolean {
  return shape > RUNAWAY.shape && shape < RUNAWAY.standardErrors * Math.sqrt(covariance[2][2]);
}

function describeDoubts(count: number, shape: number, constrained: boolean): string[] {
  const warnings = [];
  if (constrained) {
    warnings.push(
      `The GEV likelihood has no usable maximum, so this is a constrained fit with the shape held at ${shape}. ` +
        'It has no standard errors and should not be extrapolated.',
    );
  } else if (shape < -0.5) {
    warnings.push(`The GEV shape is ${shape.toFixed(2)}; below -0.5 the standard errors are unreliable.`);
  } else if (shape > 1) {
    warnings.push(
      `The GEV shape is ${shape.toFixed(2)}; above 1 the distribution has no mean. Check for outliers and ties.`,
    );
  }
  if (count < 10) warnings.push(`The GEV fit rests on only ${count} values.`);
  return warnings;
}

/** `fitGev` for finite values with `NaN` for missing; errors call them `name`. */
export function fitGevColumn(series: Float64Array, name = 'values'): GevFit {
  const values = presentValues(name, series, FEWEST_GEV_VALUES).sort();
  const count = values.length;
  // The search runs on standardised values, so that it takes the same path in any units.
  const centre = quantileOfSorted(values, 0.5);
  const spread =
    quantileOfSorted(values, 0.75) - quantileOfSorted(values, 0.25) || values[count - 1] - values[0];
  const sorted = values.map((value) => (value - centre) / spread);

  const free = findPeak(sorted);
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
    warnings: describeDoubts(count, peak.params.shape, constrained),
  };
}

/**
 * Fits a GEV distribution by maximum likelihood, skipping missing values.
 *
 * Short or heavily rounded records may have no estimate: the likelihood rises all the way to shape -1, or runs
 * away as the scale collapses onto the smallest values. The result is then `constrained`, with a warning: the
 * likeliest fit with a shape of -0.5, -0.4, ..., 0.5 that has every value well inside its support.
 *
 * @throws {@link InputError} if a value is infinite, fewer than 5 are present, or all are equal.
 * @example
 * ```ts
 * import { fitGev, gevQuantile } from 'maxstable/margins';
 *
 * const fit = fitGev([28.8, 35.8, 30.1, 27.4, null, 31.9, 29.5, 33.2, 26.9, 30.6, 28.1, 32.4]);
 * console.log(fit.shape, fit.standardErrors?.shape, gevQuantile(1 - 1 / 50, fit));
 * ```
 */
export function fitGev(values: Series): GevFit {
  return fitGevColumn(readSeries('values', values));
}
