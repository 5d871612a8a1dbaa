import { checkFunction, checkNumber } from '../validation/checks';
import { refuse } from '../validation/errors';
import type { Portable } from '../validation/source';

/** The partial derivatives of a function of scaled distance and smoothness. */
export interface Derivatives {
  /** In the scaled distance. */
  distance: number;
  /** In the smoothness. */
  smooth: number;
}

/**
 * An isotropic correlation function of the scaled distance h = distance / range. One of your own needs only `id`
 * and `value`, and must be positive definite in the plane.
 *
 * @example
 * ```ts
 * import { extremalT, type Correlation } from 'maxstable';
 *
 * const dagum: Correlation = { id: 'dagum', maxSmooth: 1, value: (h, smooth) => 1 - (h / (1 + h)) ** smooth };
 * const model = extremalT(dagum); // its id is 'extremal-t-dagum'
 * ```
 */
export interface Correlation extends Portable {
  /** Ends the id of each model built on it. */
  readonly id: string;
  /** The name in tables and figures. Default: the id. */
  readonly label?: string;
  /** The largest valid smoothness. Default: no limit. */
  readonly maxSmooth?: number;
  /** The correlation at scaled distance `h`. */
  value(h: number, smooth: number): number;
  /** `1 - value` without cancellation. It keeps likelihoods accurate when sites are almost fully dependent. */
  complement?(h: number, smooth: number): number;
  /** Partial derivatives of `value` at `h > 0`. Default: five-point differences. */
  derivatives?(h: number, smooth: number): Derivatives;
}

export function checkCorrelation(correlation: Correlation): void {
  if (typeof correlation?.id !== 'string' || correlation.id === '') {
    refuse('correlation', 'an object with an id and a value function, such as matern', correlation);
  }
  checkFunction('correlation.value', correlation.value);
}

/** Cheap enough for the simulation loop: the full checks run only to word a complaint. */
export function checkArguments(h: number, smooth: number, maxSmooth: number): void {
  if (h >= 0 && h < Infinity && smooth > 0 && smooth <= maxSmooth) return;
  checkNumber('h', h, { min: 0 });
  checkNumber('smooth', smooth, { above: 0, max: maxSmooth });
}

export function checkPositiveDistance(h: number): void {
  if (h === 0) refuse('h', 'above 0 for a derivative', h);
}

const RELATIVE_STEP = 1e-3;

/** The derivative at `at` > 0 from values at four nearby points, `valueAt(point, whichOfTheFour)`. */
export function fivePointDifference(valueAt: (point: number, index: number) => number, at: number): number {
  const step = at * RELATIVE_STEP;
  const near = valueAt(at + step, 0) - valueAt(at - step, 1);
  const far = valueAt(at + 2 * step, 2) - valueAt(at - 2 * step, 3);
  return (8 * near - far) / (12 * step);
}

export function complementOf(correlation: Correlation, h: number, smooth: number): number {
  return correlation.complement ? correlation.complement(h, smooth) : 1 - correlation.value(h, smooth);
}

export function derivativesOf(correlation: Correlation, h: number, smooth: number): Derivatives {
  if (correlation.derivatives) return correlation.derivatives(h, smooth);
  // The differences stay inside the valid range of smoothness.
  const inner = Math.min(smooth, (correlation.maxSmooth ?? Infinity) / (1 + 2.001 * RELATIVE_STEP));
  const slopeAt = (at: number): number =>
    -fivePointDifference((point) => complementOf(correlation, h, point), at);
  return {
    distance: -fivePointDifference((point) => complementOf(correlation, point, smooth), h),
    smooth: inner === smooth ? slopeAt(smooth) : 2 * slopeAt(inner) - slopeAt(2 * inner - smooth),
  };
}
