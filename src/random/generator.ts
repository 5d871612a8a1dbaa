import { checkInteger, checkNumber } from '../validation/checks';
import { resolveSeed, streamState, type Seed } from './seed';

/** A seeded stream of random numbers. Calling it gives a uniform number strictly between 0 and 1. */
export interface Random {
  (): number;
  /** A normal variate; by default a standard one. */
  normal(mean?: number, sd?: number): number;
  /** An exponential variate with mean `1 / rate`; the rate defaults to 1. */
  exponential(rate?: number): number;
  /** A gamma variate with mean `shape / rate`; the rate defaults to 1. */
  gamma(shape: number, rate?: number): number;
  /** A Poisson count. */
  poisson(mean: number): number;
  /** One of 0, 1, ..., `count - 1`, each as likely. */
  integer(count: number): number;
}

/** xoshiro128** (Blackman and Vigna 2021), two outputs to a 52-bit uniform. */
function uniformStream(state: Int32Array): () => number {
  function next(): number {
    const scaled = Math.imul(state[1], 5);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = (state[3] << 11) | (state[3] >>> 21);
    return Math.imul((scaled << 7) | (scaled >>> 25), 9) >>> 6;
  }
  return () => (next() * 2 ** 26 + next() + 0.5) / 2 ** 52;
}

/** Marsaglia's polar method, which makes two normals at a time. */
function normalStream(uniform: () => number): () => number {
  let spare = NaN;
  return () => {
    if (!Number.isNaN(spare)) {
      const value = spare;
      spare = NaN;
      return value;
    }
    for (;;) {
      const x = 2 * uniform() - 1;
      const y = 2 * uniform() - 1;
      const radius = x * x + y * y;
      if (radius >= 1) continue;
      const factor = Math.sqrt((-2 * Math.log(radius)) / radius);
      spare = y * factor;
      return x * factor;
    }
  };
}

/** Marsaglia and Tsang (2000). */
function drawGamma(random: Random, shape: number): number {
  if (shape < 1) return drawGamma(random, shape + 1) * random() ** (1 / shape);
  const centre = shape - 1 / 3;
  for (;;) {
    const normal = random.normal();
    const cube = (1 + normal / Math.sqrt(9 * centre)) ** 3;
    if (cube > 0 && Math.log(random()) < normal ** 2 / 2 + centre * (1 - cube + Math.log(cube))) {
      return centre * cube;
    }
  }
}

/** Counts the arrivals of a unit Poisson process, leaping over many at once by their gamma waiting time. */
function drawPoisson(random: Random, mean: number): number {
  let count = 0;
  let timeLeft = mean;
  while (timeLeft > 30) {
    const leap = Math.floor(timeLeft - 4 * Math.sqrt(timeLeft));
    const wait = drawGamma(random, leap);
    if (wait > timeLeft) {
      // The earlier arrivals are uniform on the wait.
      for (let arrival = 1; arrival < leap; arrival++) if (random() * wait < timeLeft) count++;
      return count;
    }
    count += leap;
    timeLeft -= wait;
  }
  const floor = Math.exp(-timeLeft);
  for (let product = random(); product > floor; product *= random()) count++;
  return count;
}

/**
 * A xoshiro128** stream. Each `path` names an independent stream under the same seed, so that work split into
 * tasks gives one result however the tasks are scheduled.
 *
 * @param seed - Defaults to a fresh one.
 * @param path - Labels and non-negative integers, such as `'round', 3, taskIndex`.
 * @throws {@link InputError} if the seed is `NaN`, infinite or of another type.
 * @example
 * ```ts
 * import { createRandom } from 'maxstable/random';
 *
 * const random = createRandom(42);
 * console.log(random(), random.normal(10, 2));
 * ```
 */
export function createRandom(seed?: Seed, ...path: (number | string)[]): Random {
  const random = uniformStream(streamState(resolveSeed(seed), path)) as Random;
  const standardNormal = normalStream(random);
  const positive = { above: 0 };
  random.normal = (mean = 0, sd = 1) => mean + sd * standardNormal();
  random.exponential = (rate = 1) => -Math.log(random()) / checkNumber('rate', rate, positive);
  random.gamma = (shape, rate = 1) =>
    drawGamma(random, checkNumber('shape', shape, positive)) / checkNumber('rate', rate, positive);
  random.poisson = (mean) => drawPoisson(random, checkNumber('mean', mean, { min: 0, max: 1e12 }));
  random.integer = (count) => Math.floor(random() * checkInteger('count', count, { min: 1 }));
  return random;
}
