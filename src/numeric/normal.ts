import erfc from '@stdlib/math-base-special-erfc';
import erfcinv from '@stdlib/math-base-special-erfcinv';

export const LOG_ROOT_TWO_PI = 0.9189385332046728;

export function normalCdf(x: number): number {
  return erfc(-x / Math.SQRT2) / 2;
}

export function normalQuantile(probability: number): number {
  return 0 - Math.SQRT2 * erfcinv(2 * probability);
}

export function normalLogDensity(x: number): number {
  return (-x * x) / 2 - LOG_ROOT_TWO_PI;
}

/** Mills' ratio Phi(-x) / phi(x) for x >= 0; by Laplace's continued fraction where both would underflow. */
export function millsRatio(x: number): number {
  if (x < 6) return normalCdf(-x) / Math.exp(normalLogDensity(x));
  let fraction = x;
  for (let depth = 30; depth > 0; depth--) fraction = x + depth / fraction;
  return 1 / fraction;
}

/** log Phi(x), to full precision in both tails. */
export function normalLogCdf(x: number): number {
  return x > 0 ? Math.log1p(-normalCdf(-x)) : normalLogDensity(x) + Math.log(millsRatio(-x));
}

/** Below this log probability the probability itself nears underflow. */
const LEAST_LOG = -700;

/** The inverse of `normalLogCdf`. */
export function normalQuantileOfLog(logProbability: number): number {
  if (logProbability > -Math.LN2) return -normalQuantile(-Math.expm1(logProbability));
  if (!(logProbability < LEAST_LOG)) return normalQuantile(Math.exp(logProbability));
  let x = -Math.sqrt(-2 * logProbability);
  if (x === -Infinity) return x;
  for (let step = 0; step < 5; step++) x -= (normalLogCdf(x) - logProbability) * millsRatio(-x);
  return x;
}
