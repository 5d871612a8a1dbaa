import { refuse } from '../validation/errors';

export function clamp(value: number, lower: number, upper: number): number {
  return Math.min(upper, Math.max(lower, value));
}

/** A quantile function that refuses anything but a probability. */
export function checkedQuantile(quantile: (probability: number) => number): (probability: number) => number {
  return (probability) =>
    probability >= 0 && probability <= 1
      ? quantile(probability)
      : refuse('probability', 'a number from 0 to 1', probability);
}

/** A distribution on the whole line with a log-concave density, such as that of the logarithm of a gamma variate. */
export interface LogConcave {
  /** Somewhere in its bulk. */
  centre: number;
  logDensity(t: number): number;
  below(t: number): number;
  above(t: number): number;
}

/** Beyond this, the exponential of t is 0 or infinite. */
const FARTHEST = 750;
const MOST_STEPS = 200;

/**
 * The quantile, by Newton's method on the logarithm of the nearer tail, which is concave. A step that leaves the
 * bracket is replaced by a bisection. (The inverses of @stdlib load `debug`, which fails in an ESM bundle.)
 */
export function logConcaveQuantile(
  { centre, logDensity, below, above }: LogConcave,
  probability: number,
): number {
  if (probability === 0 || probability === 1) return probability === 0 ? -Infinity : Infinity;
  const [tail, wanted, sign] = probability <= 0.5 ? [below, probability, 1] : [above, 1 - probability, -1];
  let [lowest, highest, t] = [-FARTHEST, FARTHEST, clamp(centre, -FARTHEST, FARTHEST)];
  for (let step = 0; step < MOST_STEPS; step++) {
    const logTail = Math.log(tail(t));
    const excess = sign * (logTail - Math.log(wanted));
    if (excess > 0) highest = t;
    else lowest = t;
    const newton = t - excess * Math.exp(logTail - logDensity(t));
    // The error after a step is about the square of the step.
    if (Math.abs(excess) < 1e-8 && Math.abs(newton - t) < 1e-8) return newton;
    const next = newton > lowest && newton < highest ? newton : (lowest + highest) / 2;
    if (next === t) break;
    t = next;
  }
  return t;
}
