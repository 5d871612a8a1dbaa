/* The profile likelihood of the claim that a station's GEV puts a given value at a given return period. */
import type { GevFit } from '../../margins/fit';
import { fromGumbel } from '../../margins/gev';
import { createGevDerivatives, gevLogLik } from '../../margins/gev-likelihood';
import { InputError } from '../../validation/errors';
import { findRoot } from '../../numeric/root';

/** The likelihood is unbounded below -1, and again for large shapes. */
const SHAPES = [-0.99, -0.7, -0.35, 0, 0.35, 0.7, 1];
/** A fit near or above the last shape gets this much room beyond it. */
const SHAPE_ROOM = 0.6;

interface Slice {
  shape: number;
  logLik: number;
  /** The derivative of `logLik` in the shape. */
  slope: number;
}

/**
 * The signed root of the likelihood ratio, about standard normal if `value` truly is the GEV's quantile at the
 * standard Gumbel value `gumbel`. It is positive for a value above the fit's.
 */
export type SignedRoot = (value: number, gumbel: number) => number;

function standardQuantile(gumbel: number, shape: number): number {
  return fromGumbel(gumbel, { location: 0, scale: 1, shape });
}

/** `series` has the extreme end upwards, and `NaN` for missing. */
export function signedRootOf(series: Float64Array, fit: GevFit): SignedRoot {
  // In the fit's own units, so that the search takes the same path in any.
  const standardize = (value: number): number => (value - fit.location) / fit.scale;
  const values = series
    .filter((value) => !Number.isNaN(value))
    .map(standardize)
    .sort();
  const peak = gevLogLik(values, { location: 0, scale: 1, shape: fit.shape });
  if (peak === -Infinity)
    throw new InputError(
      'result.margins must be the GEV fits of result.data, but one rules out its own record.',
    );
  const shapes = [...SHAPES, fit.shape, Math.max(1, fit.shape + SHAPE_ROOM)];
  const grid = [...new Set(shapes)].sort((first, second) => first - second);
  const derivatives = createGevDerivatives();
  const { gradient, hessian } = derivatives;

  /** Maximises over the scale, by Newton's method in the log of its excess over the least that holds all values. */
  function slice(level: number, gumbel: number, shape: number): Slice {
    const quantile = standardQuantile(gumbel, shape);
    const edge = values[shape > 0 ? 0 : values.length - 1];
    const least = Math.max(0, shape * (level - edge) * Math.exp(-shape * gumbel));
    let [below, above] = [-Infinity, Infinity];
    let logExcess = Math.log(
      least > 0 ? Math.min(0.5, least) : Math.max(1, level / (1 + Math.abs(quantile))),
    );
    let best = { shape, logLik: -Infinity, slope: 0 };
    for (let iteration = 0; iteration < 60; iteration++) {
      const excess = Math.exp(logExcess);
      const scale = least + excess;
      const logLik = gevLogLik(values, { location: level - scale * quantile, scale, shape }, derivatives);
      const rise = logLik > -Infinity ? excess * (gradient[1] - quantile * gradient[0]) : Infinity;
      const bend = rise + excess ** 2 * (hessian[4] - quantile * (2 * hessian[1] - quantile * hessian[0]));
      if (logLik > best.logLik) {
        const quantileSlope =
          Math.abs(shape) < 1e-6 ? gumbel ** 2 / 2 : (gumbel * Math.exp(shape * gumbel) - quantile) / shape;
        best = { shape, logLik, slope: gradient[2] - scale * quantileSlope * gradient[0] };
      }
      if (Math.abs(rise) < 1e-5 || above - below < 1e-9) break;
      if (rise < 0) above = logExcess;
      else below = logExcess;
      // Far below the peak the likelihood is doubly exponential, and Newton's steps would crawl.
      const isNear = bend < 0 && rise < 5 * values.length;
      const next = logExcess + (isNear ? Math.max(-2, Math.min(2, -rise / bend)) : rise < 0 ? -1 : 1);
      logExcess = next > below && next < above ? next : (below + above) / 2;
    }
    return best;
  }

  function profile(level: number, gumbel: number): number {
    const slices = grid.map((shape) => slice(level, gumbel, shape));
    let highest = Math.max(...slices.map(({ logLik }) => logLik));
    function slopeAt(shape: number): number {
      const { logLik, slope } = slice(level, gumbel, shape);
      highest = Math.max(highest, logLik);
      return Math.asinh(slope);
    }
    for (let index = 1; index < slices.length; index++) {
      const [left, right] = [slices[index - 1], slices[index]];
      if (left.slope > 0 && right.slope < 0)
        findRoot(slopeAt, [left.shape, Math.asinh(left.slope)], [right.shape, Math.asinh(right.slope)], 0.01);
    }
    return highest;
  }

  // The ratio is to the fit itself. A constrained fit is below the supremum, which widens its interval.
  return (value, gumbel) => {
    const level = standardize(value);
    const side = Math.sign(level - standardQuantile(gumbel, fit.shape));
    return side * Math.sqrt(2 * Math.max(0, peak - profile(level, gumbel)));
  };
}
