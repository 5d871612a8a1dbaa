// The families' own scales, and the ways between them and unit Frechet. kernels/simulate/margins.ts is the tuned twin.
import { normalLogCdf, normalQuantileOfLog } from '../numeric/normal';
import { logTail, type Student } from '../numeric/student';

export function normalToFrechet(value: number): number {
  return -1 / normalLogCdf(value);
}

export function frechetToNormal(z: number): number {
  return normalQuantileOfLog(-1 / z);
}

/** The unit exponential value at the same rank. */
export function normalToExponential(value: number): number {
  return -normalLogCdf(-value);
}

/** The unit Frechet value of t = sqrt(dof) * numerator * exp(logScale). */
export function studentToFrechet(distribution: Student, numerator: number, logScale = 0): number {
  const logSinh = Math.log(Math.abs(numerator)) + logScale;
  const phi = logSinh > 20 ? logSinh + Math.LN2 : Math.asinh(Math.exp(logSinh));
  const tail = logTail(distribution, phi).value;
  return -1 / (numerator < 0 ? tail : Math.log1p(-Math.exp(tail)));
}

/** The unit Frechet value at the opposite rank. It is its own inverse. */
export function invert(z: number): number {
  const rate = 1 / z;
  return -1 / (rate < Math.LN2 ? Math.log(-Math.expm1(-rate)) : Math.log1p(-Math.exp(-rate)));
}

/** (1 - exp(-x)) / x */
export function meanDecay(x: number): number {
  return x === 0 ? 1 : -Math.expm1(-x) / x;
}

/**
 * log P(delta E + (1 - delta) e > x) for independent unit exponentials. With a the larger weight and b the smaller,
 * the chance is exp(-x/a) (1 + x/a meanDecay(x/b - x/a)), which does not cancel at delta = 1/2.
 */
export function huserWadsworthLogTail(x: number, delta: number): number {
  const [slow, fast] = [x / Math.max(delta, 1 - delta), x / Math.min(delta, 1 - delta)];
  return Math.log1p(slow * meanDecay(fast - slow)) - slow;
}

export function huserWadsworthTail(x: number, delta: number): number {
  return Math.exp(huserWadsworthLogTail(x, delta));
}

/** The x that is exceeded with the given chance. */
export function huserWadsworthLevel(chance: number, delta: number): number {
  if (chance === 0) return Infinity;
  const target = Math.log(chance);
  const [larger, smaller] = [Math.max(delta, 1 - delta), Math.min(delta, 1 - delta)];
  // The log tail is concave, so Newton's method converges from any x > 0.
  let x = 1 - target;
  for (let iteration = 0; iteration < 100; iteration++) {
    const decay = meanDecay(x / smaller - x / larger);
    const hazard = (x * decay) / (smaller * (larger + x * decay));
    const step = (huserWadsworthLogTail(x, delta) - target) / hazard;
    x += step;
    if (!(Math.abs(step) > 1e-13 * x)) break;
  }
  return x;
}

export function huserWadsworthToFrechet(x: number, delta: number): number {
  return invert(-1 / huserWadsworthLogTail(x, delta));
}
