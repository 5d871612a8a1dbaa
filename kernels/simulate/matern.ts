// 1 - the Whittle-Matern correlation, for all pairs at once. src/numeric/bessel.ts is the plain version: it explains
// the method, and works out the constants that depend on the order alone.
import {
  add,
  choose,
  divide,
  getDouble,
  multiply,
  multiplyAdd,
  splat,
  subtract,
  VECTOR,
} from '../shared/double';
import { expAll, logAll } from '../shared/elementary';

// The layout of the constants, as `BESSEL_LAYOUT` in src/numeric/bessel.ts has it.
const MU = 0;
const STEPS = 1;
const COSH_WEIGHT = 2;
const SINH_WEIGHT = 3;
const HALF_GAMMA_PLUS = 4;
const HALF_GAMMA_MINUS = 5;
const DIVISORS = 6;
const SERIES_TERMS = 14;
const CHEBYSHEV = DIVISORS + SERIES_TERMS;
const NODES = 22;

/** Temme's series serves up to x = 2, where x^2 / 4 is 1. */
const SERIES_LIMIT: f64 = 1;
/** Beyond x = 1000 the correlation underflows at any smoothness. */
const FAR: f64 = 250_000;

const CHUNK: usize = 1024;
/** log(x^2 / 4), then x */
const WORK = memory.data(CHUNK as i32, 16);
/** (2 / x)^mu */
const GROWTHS = memory.data(CHUNK as i32, 16);
/** The two orders mu and mu + 1, each times (x / 2)^order. */
const FIRSTS = memory.data(CHUNK as i32, 16);
const SECONDS = memory.data(CHUNK as i32, 16);
/** Temme's f, p and q. */
const F = memory.data(CHUNK as i32, 16);
const P = memory.data(CHUNK as i32, 16);
const Q = memory.data(CHUNK as i32, 16);

let constants: usize = 0;

function constant(index: i32): v128 {
  return v128.load64_splat(constants + ((index as usize) << 3));
}

/** sinh(x) / x for |x| <= 0.1. */
function smallSinhRatio(x: v128): v128 {
  const squared = multiply(x, x);
  let series = multiplyAdd(squared, splat(1.0 / 362880), splat(1.0 / 5040));
  series = multiplyAdd(squared, series, splat(1.0 / 120));
  series = multiplyAdd(squared, series, splat(1.0 / 6));
  return multiplyAdd(squared, series, splat(1));
}

function startSeries(bytes: usize): void {
  const mu = constant(MU);
  const perMu = divide(splat(0.5), mu);
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    const logarithm = multiply(v128.load(WORK + at), splat(-0.5));
    const sigma = multiply(mu, logarithm);
    const growth = v128.load(GROWTHS + at);
    const decay = divide(splat(1), growth);
    const sinhOverMu = choose(
      f64x2.gt(f64x2.abs(sigma), splat(0.1)),
      multiply(subtract(growth, decay), perMu),
      multiply(logarithm, inline.always(smallSinhRatio(sigma))),
    );
    const cosh = multiply(add(growth, decay), splat(0.5));
    // Each carries the factor (x / 2)^mu from the start.
    const f = multiply(
      multiplyAdd(constant(COSH_WEIGHT), cosh, multiply(constant(SINH_WEIGHT), sinhOverMu)),
      decay,
    );
    v128.store(F + at, f);
    v128.store(P + at, constant(HALF_GAMMA_PLUS));
    v128.store(Q + at, multiply(multiply(decay, decay), constant(HALF_GAMMA_MINUS)));
    v128.store(FIRSTS + at, f);
    v128.store(SECONDS + at, constant(HALF_GAMMA_PLUS));
  }
}

/** Term by term over the whole chunk, since each term waits for the last. Term k is at most about largest^(k - 1/2) / k!^2. */
function sumSeries(quarters: usize, bytes: usize, largest: f64): void {
  const mu = constant(MU);
  for (
    let k = 1, size = Math.sqrt(largest);
    k < SERIES_TERMS && size > 1e-18;
    k++, size *= largest / ((k - 1) * k)
  ) {
    const index = splat(k);
    const divisor = constant(DIVISORS + k);
    for (let at: usize = 0; at < bytes; at += VECTOR) {
      const factor = multiply(v128.load(quarters + at), divisor);
      const f = multiply(
        factor,
        multiplyAdd(index, v128.load(F + at), add(v128.load(P + at), v128.load(Q + at))),
      );
      const p = multiply(v128.load(P + at), multiply(factor, add(index, mu)));
      v128.store(F + at, f);
      v128.store(P + at, p);
      v128.store(Q + at, multiply(v128.load(Q + at), multiply(factor, subtract(index, mu))));
      v128.store(FIRSTS + at, add(v128.load(FIRSTS + at), f));
      v128.store(SECONDS + at, add(v128.load(SECONDS + at), subtract(p, multiply(index, f))));
    }
  }
}

/** Replaces the series' values beyond its limit, by the Chebyshev expansions in 4 / x - 1. */
function expandLarge(quarters: usize, bytes: usize): void {
  const decays = F;
  for (let at: usize = 0; at < bytes; at += VECTOR)
    v128.store(WORK + at, multiply(splat(2), f64x2.sqrt(v128.load(quarters + at))));
  expAll(decays, WORK, -1, bytes);
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    const isLarge = f64x2.gt(v128.load(quarters + at), splat(SERIES_LIMIT));
    if (!v128.any_true(isLarge)) continue;
    const x = v128.load(WORK + at);
    const t = subtract(divide(splat(4), x), splat(1));
    const twice = add(t, t);
    let first = constant(CHEBYSHEV);
    let second = constant(CHEBYSHEV + NODES);
    for (let degree = 1, previous = splat(1), chebyshev = t; degree < NODES; degree++) {
      first = multiplyAdd(constant(CHEBYSHEV + degree), chebyshev, first);
      second = multiplyAdd(constant(CHEBYSHEV + NODES + degree), chebyshev, second);
      const next = subtract(multiply(twice, chebyshev), previous);
      previous = chebyshev;
      chebyshev = next;
    }
    const scale = divide(v128.load(decays + at), multiply(v128.load(GROWTHS + at), f64x2.sqrt(x)));
    second = multiply(second, multiply(x, splat(0.5)));
    v128.store(FIRSTS + at, choose(isLarge, multiply(first, scale), v128.load(FIRSTS + at)));
    v128.store(SECONDS + at, choose(isLarge, multiply(second, scale), v128.load(SECONDS + at)));
  }
}

/** Climbs from mu to the order itself, and writes 1 - correlation. */
function climb(quarters: usize, bytes: usize, normaliser: f64): void {
  const mu = getDouble(constants, MU);
  const steps = getDouble(constants, STEPS) as i32;
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    const quarter = v128.load(quarters + at);
    const growth = v128.load(GROWTHS + at);
    let lower = multiply(v128.load(FIRSTS + at), quarter);
    let value =
      steps == 0 ? multiply(multiply(v128.load(FIRSTS + at), growth), growth) : v128.load(SECONDS + at);
    for (let step = 1; step < steps; step++) {
      const next = multiplyAdd(splat(mu + step), value, lower);
      lower = multiply(value, quarter);
      value = next;
    }
    v128.store(quarters + at, f64x2.pmax(subtract(splat(1), multiply(splat(normaliser), value)), splat(0)));
  }
}

/** Turns the list from `listSquares` into 1 - correlation, in place. `normaliser` is 2 / Gamma(smooth). */
export function squaresToMatern(list: usize, count: i32, besselConstants: usize, normaliser: f64): void {
  constants = besselConstants;
  for (const end = list + ((count as usize) << 3); list < end; list += CHUNK) {
    const bytes = min(CHUNK, end - list);
    let most = splat(0);
    for (let at: usize = 0; at < bytes; at += VECTOR) {
      const quarter = f64x2.pmin(multiply(v128.load(list + at), splat(0.25)), splat(FAR));
      v128.store(list + at, quarter);
      most = f64x2.pmax(most, quarter);
    }
    const largest = max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
    logAll(WORK, list, bytes);
    expAll(GROWTHS, WORK, -0.5 * getDouble(constants, MU), bytes);
    startSeries(bytes);
    sumSeries(list, bytes, min(largest, SERIES_LIMIT));
    if (largest > SERIES_LIMIT) expandLarge(list, bytes);
    climb(list, bytes, normaliser);
  }
}
