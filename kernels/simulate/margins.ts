// The ways from each family's own scale to unit Frechet, in place; src/families/margins.ts has them in plain form.
// Each finds the tail beyond a value, and `toLogCdf` does the rest. They work in chunks that stay in cache.
import {
  add,
  choose,
  divide,
  multiply,
  multiplyAdd,
  setDouble,
  splat,
  subtract,
  VECTOR,
} from '../shared/double';
import { expAll, logAll } from '../shared/elementary';
import { lookUpAll } from '../shared/table';

const CHUNK: usize = 1024;
const POSITIONS = memory.data(CHUNK as i32, 16);
const TAILS = memory.data(CHUNK as i32, 16);
const FACTORS = memory.data(CHUNK as i32, 16);
const SPARE = memory.data(CHUNK as i32, 16);

const INVERSE_ROOT_TWO_PI: f64 = 0.3989422804014327;
/** The largest double below 1. */
const NEARLY_ONE: f64 = 1 - f64.EPSILON / 2;

/**
 * Each tail is TAILS times FACTORS: the upper one where `sides` is positive, and the lower one elsewhere. Leaves the
 * log of the cdf in TAILS. Above the median, log(1 - tail) is corrected for the rounding of 1 - tail.
 */
function toLogCdf(sides: usize, bytes: usize): void {
  const one = splat(1);
  const most = splat(NEARLY_ONE);
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    const tail = f64x2.pmin(multiply(v128.load(TAILS + at), v128.load(FACTORS + at)), most);
    const isUpper = f64x2.gt(v128.load(sides + at), splat(0));
    const rounded = subtract(one, tail);
    v128.store(TAILS + at, choose(isUpper, rounded, tail));
    v128.store(SPARE + at, v128.and(isUpper, divide(subtract(subtract(one, rounded), tail), rounded)));
  }
  logAll(TAILS, TAILS, bytes);
  for (let at: usize = 0; at < bytes; at += VECTOR)
    v128.store(TAILS + at, add(v128.load(TAILS + at), v128.load(SPARE + at)));
}

/** z = -1 / log(cdf), where the values' signs say which tail was found. */
function toFrechet(values: usize, bytes: usize): void {
  toLogCdf(values, bytes);
  for (let at: usize = 0; at < bytes; at += VECTOR)
    v128.store(values + at, divide(splat(-1), v128.load(TAILS + at)));
}

/** (1 - exp(-x)) / x, given exp(-x); by its series where that would cancel. */
function meanDecay(x: v128, decay: v128): v128 {
  let series = multiplyAdd(x, splat(1.0 / 120), splat(-1.0 / 24));
  series = multiplyAdd(x, series, splat(1.0 / 6));
  series = multiplyAdd(x, series, splat(-0.5));
  series = multiplyAdd(x, series, splat(1));
  return choose(f64x2.lt(x, splat(0.004)), series, divide(subtract(splat(1), decay), x));
}

/** Enough for 10,000 degrees of freedom. */
const MOST_TERMS = 1024;
const SERIES = memory.data(MOST_TERMS * 8, 16);

/** The coefficients of `tailFactor` in src/numeric/student.ts, in powers of 1 - tanh. Returns their number. */
function expandTailFactor(dof: f64, peak: f64): i32 {
  let terms = 0;
  for (let term = peak / dof, total: f64 = 0; term > 1e-15 * total && terms < MOST_TERMS; terms++) {
    setDouble(SERIES, terms, term);
    total += term;
    term *= (dof + terms) / (dof + 2 + 2 * terms);
  }
  return terms;
}

/** FACTORS = the series at POSITIONS, by Horner's rule on eight values at a time, so that the steps overlap. */
function sumTailFactors(bytes: usize, terms: i32): void {
  for (let at: usize = 0; at < bytes; at += 4 * VECTOR) {
    const x0 = v128.load(POSITIONS + at);
    const x1 = v128.load(POSITIONS + at, 16);
    const x2 = v128.load(POSITIONS + at, 32);
    const x3 = v128.load(POSITIONS + at, 48);
    let sum0 = splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let term = SERIES + ((terms as usize) << 3); term > SERIES;) {
      const coefficient = v128.load64_splat((term -= 8));
      sum0 = multiplyAdd(sum0, x0, coefficient);
      sum1 = multiplyAdd(sum1, x1, coefficient);
      sum2 = multiplyAdd(sum2, x2, coefficient);
      sum3 = multiplyAdd(sum3, x3, coefficient);
    }
    v128.store(FACTORS + at, sum0);
    v128.store(FACTORS + at, sum1, 16);
    v128.store(FACTORS + at, sum2, 32);
    v128.store(FACTORS + at, sum3, 48);
  }
}

/** As in src/numeric/student.ts, with sinh(phi) = the value. */
function findStudentTails(values: usize, bytes: usize, dof: f64, terms: i32): void {
  const one = splat(1);
  const huge = splat(1e100);
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    const sinh = f64x2.abs(v128.load(values + at));
    const cosh = choose(f64x2.gt(sinh, huge), sinh, f64x2.sqrt(multiplyAdd(sinh, sinh, one)));
    v128.store(POSITIONS + at, subtract(one, divide(sinh, cosh)));
    v128.store(TAILS + at, cosh);
  }
  logAll(TAILS, TAILS, bytes);
  expAll(TAILS, TAILS, -dof, bytes);
  sumTailFactors(bytes, terms);
}

/** The normal density times Mills' ratio, which the table holds over t = 3 / (3 + |x|). */
function findNormalTails(values: usize, bytes: usize, table: usize): void {
  const three = splat(3);
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    const x = v128.load(values + at);
    v128.store(POSITIONS + at, divide(three, add(three, f64x2.abs(x))));
    v128.store(TAILS + at, multiply(x, x));
  }
  expAll(TAILS, TAILS, -0.5, bytes);
  lookUpAll(FACTORS, SPARE, table, POSITIONS, bytes);
  const peak = splat(INVERSE_ROOT_TWO_PI);
  for (let at: usize = 0; at < bytes; at += VECTOR)
    v128.store(FACTORS + at, multiply(multiply(v128.load(FACTORS + at), v128.load(POSITIONS + at)), peak));
}

/** Always the upper tail: exp(-x/a) (1 + x/a meanDecay(x/b - x/a)), for the larger weight a and the smaller b. */
function findHuserWadsworthTails(values: usize, bytes: usize, delta: f64): void {
  const slow = 1 / max(delta, 1 - delta);
  const gap = 1 / min(delta, 1 - delta) - slow;
  expAll(TAILS, values, -slow, bytes);
  expAll(FACTORS, values, -gap, bytes);
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    const x = v128.load(values + at);
    const decay = inline.always(meanDecay(multiply(x, splat(gap)), v128.load(FACTORS + at)));
    v128.store(FACTORS + at, multiplyAdd(multiply(x, splat(slow)), decay, splat(1)));
  }
}

/** The cdf exp(-1/z) becomes the upper tail. Replaces each value by a sign that says which tail was kept. */
function findInvertedTails(values: usize, bytes: usize): void {
  const one = splat(1);
  for (let at: usize = 0; at < bytes; at += VECTOR)
    v128.store(values + at, divide(one, v128.load(values + at)));
  expAll(TAILS, values, -1, bytes);
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    const rate = v128.load(values + at);
    const upper = v128.load(TAILS + at);
    const side = subtract(rate, splat(Math.LN2));
    const lower = multiply(rate, inline.always(meanDecay(rate, upper)));
    v128.store(TAILS + at, choose(f64x2.gt(side, splat(0)), upper, lower));
    v128.store(FACTORS + at, one);
    v128.store(values + at, side);
  }
}

/** For values of Student's t / sqrt(dof). `peak` is that distribution's, from src/numeric/student.ts. */
export function studentToFrechet(values: usize, count: i32, dof: f64, peak: f64): void {
  const terms = expandTailFactor(dof, peak);
  for (const end = values + ((count as usize) << 3); values < end; values += CHUNK) {
    findStudentTails(values, min(CHUNK, end - values), dof, terms);
    toFrechet(values, min(CHUNK, end - values));
  }
}

export function normalToFrechet(values: usize, count: i32, table: usize): void {
  for (const end = values + ((count as usize) << 3); values < end; values += CHUNK) {
    findNormalTails(values, min(CHUNK, end - values), table);
    toFrechet(values, min(CHUNK, end - values));
  }
}

/** -log(cdf), which reverses the order. A Gaussian field and its negative have one law, so that does no harm. */
export function normalToExponential(values: usize, count: i32, table: usize): void {
  for (const end = values + ((count as usize) << 3); values < end; values += CHUNK) {
    const bytes = min(CHUNK, end - values);
    findNormalTails(values, bytes, table);
    toLogCdf(values, bytes);
    for (let at: usize = 0; at < bytes; at += VECTOR)
      v128.store(values + at, f64x2.neg(v128.load(TAILS + at)));
  }
}

export function huserWadsworthToFrechet(values: usize, count: i32, delta: f64): void {
  for (const end = values + ((count as usize) << 3); values < end; values += CHUNK) {
    findHuserWadsworthTails(values, min(CHUNK, end - values), delta);
    toFrechet(values, min(CHUNK, end - values));
  }
}

/** Moves each unit Frechet value to the opposite rank. */
export function invertFrechet(values: usize, count: i32): void {
  for (const end = values + ((count as usize) << 3); values < end; values += CHUNK) {
    findInvertedTails(values, min(CHUNK, end - values));
    toFrechet(values, min(CHUNK, end - values));
  }
}

/** Reverses ranks, on any scale. */
export function negate(values: usize, count: i32): void {
  for (const end = values + ((count as usize) << 3); values < end; values += VECTOR)
    v128.store(values, f64x2.neg(v128.load(values)));
}
