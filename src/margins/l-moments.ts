/* L-moments (Hosking 1990): linear in the sorted values, so they exist for any record and no one value rules them. */
import gammaln from '@stdlib/math-base-special-gammaln';
import { findRoot } from '../numeric/root';
import type { GevParams } from './gev';

export type LMoments = [first: number, second: number, third: number];

/**
 * With b_r the mean of x_(i) (i - 1)...(i - r) / ((n - 1)...(n - r)), they are b0, 2 b1 - b0 and 6 b2 - 6 b1 + b0.
 * The value at `skipped` is left out, for a jackknife.
 */
export function lMoments(sorted: ArrayLike<number>, skipped = -1): LMoments {
  const count = sorted.length - (skipped < 0 ? 0 : 1);
  let [plain, once, twice, rank] = [0, 0, 0, 0];
  for (let index = 0; index < sorted.length; index++) {
    if (index === skipped) continue;
    const value = (sorted[index] - sorted[0]) / count;
    plain += value;
    once += (value * rank) / (count - 1);
    twice += (value * rank * (rank - 1)) / ((count - 1) * (count - 2));
    rank++;
  }
  return [sorted[0] + plain, 2 * once - plain, 6 * twice - 6 * once + plain];
}

/** From shape 1 a GEV has no L-moments. */
export const MOMENT_SHAPES = { min: -2, max: 0.95 };
/** The formulae are 0 / 0 at shape 0. */
const NEAR_ZERO = 1e-6;
const offZero = (shape: number): number => (Math.abs(shape) < NEAR_ZERO ? NEAR_ZERO : shape);

/** The GEV shape that solves l3 / l2 = 2 (3^shape - 1) / (2^shape - 1) - 3, or the nearer of `MOMENT_SHAPES`. */
export function shapeOfSkewness(skewness: number): number {
  const excess = (shape: number): number =>
    (2 * (3 ** offZero(shape) - 1)) / (2 ** offZero(shape) - 1) - 3 - skewness;
  const { min, max } = MOMENT_SHAPES;
  if (excess(min) >= 0) return min;
  return excess(max) > 0 ? offZero(findRoot(excess, [min, excess(min)], [max, excess(max)], 1e-10)) : max;
}

/** The GEV of this shape that has given first two L-moments. */
export function gevOfMoments(shape: number): (moments: LMoments) => GevParams {
  const near = offZero(shape);
  const gamma = Math.exp(gammaln(1 - near));
  return ([first, second]) => {
    const scale = (second * near) / ((2 ** near - 1) * gamma);
    return { location: first - (scale * (gamma - 1)) / near, scale, shape };
  };
}
