// exp and log of whole arrays, two doubles at a time, to within about two units in the last place.
import { add, divide, multiply, multiplyAdd, splat, subtract, VECTOR } from './double';

// Constants are read from memory: the engine would otherwise rebuild each vector from two integers at every use.
const CONSTANTS = memory.data<f64>(
  [
    // 0: rounding shift 1.5 * 2^52, 1 / log(2), log(2) in two parts, the lowest argument of exp
    6755399441055744.0,
    1.4426950408889634,
    0.6931471803691238,
    1.9082149292705877e-10,
    -708,
    // 5: 1 / k! for k = 0 to 13
    1,
    1,
    1.0 / 2,
    1.0 / 6,
    1.0 / 24,
    1.0 / 120,
    1.0 / 720,
    1.0 / 5040,
    1.0 / 40320,
    1.0 / 362880,
    1.0 / 3628800,
    1.0 / 39916800,
    1.0 / 479001600,
    1.0 / 6227020800.0,
    // 19: 2 / (2k + 1) for k = 0 to 9
    2,
    2.0 / 3,
    2.0 / 5,
    2.0 / 7,
    2.0 / 9,
    2.0 / 11,
    2.0 / 13,
    2.0 / 15,
    2.0 / 17,
    2.0 / 19,
    // 29: sqrt(1/2), log(2), the rounding shift plus 1023
    0.7071067811865476,
    0.6931471805599453,
    6755399441056767.0,
  ],
  16,
);
const FACTORIALS = 5;
const ODD_RECIPROCALS = 19;

function constant(index: i32): v128 {
  return v128.load64_splat(CONSTANTS + ((index as usize) << 3));
}

/** c[first] + c[first + 1] x */
function linear(first: i32, x: v128): v128 {
  return multiplyAdd(inline.always(constant(first + 1)), x, inline.always(constant(first)));
}

/** The cubic with coefficients from c[first], by Estrin's scheme. */
function cubic(first: i32, x: v128, squared: v128): v128 {
  return multiplyAdd(inline.always(linear(first + 2, x)), squared, inline.always(linear(first, x)));
}

/** target = exp(factor * source), for arguments up to 709; 0 below -708. */
export function expAll(target: usize, source: usize, factor: f64, bytes: usize): void {
  const factors = splat(factor);
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    const x = multiply(v128.load(source + at), factors);
    const shifted = multiplyAdd(x, constant(1), constant(31)); // its low bits are the biased exponent
    const twos = subtract(shifted, constant(31));
    const rest = subtract(subtract(x, multiply(twos, constant(2))), multiply(twos, constant(3)));
    const squared = multiply(rest, rest);
    const fourth = multiply(squared, squared);
    let series = inline.always(linear(FACTORIALS + 12, rest));
    series = multiplyAdd(series, fourth, inline.always(cubic(FACTORIALS + 8, rest, squared)));
    series = multiplyAdd(series, fourth, inline.always(cubic(FACTORIALS + 4, rest, squared)));
    series = multiplyAdd(series, fourth, inline.always(cubic(FACTORIALS, rest, squared)));
    v128.store(target + at, v128.andnot(multiply(series, i64x2.shl(shifted, 52)), f64x2.lt(x, constant(4))));
  }
}

/** target = log(source), for positive normal numbers. NaN and infinity give NaN. */
export function logAll(target: usize, source: usize, bytes: usize): void {
  const one = constant(FACTORIALS);
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    // x = 2^twos * mantissa, with the mantissa between sqrt(1/2) and sqrt(2); log(mantissa) = 2 atanh(ratio).
    const x = v128.load(source + at);
    const biased = i64x2.shr_u(i64x2.add(i64x2.sub(x, constant(29)), one), 52);
    const mantissa = i64x2.add(i64x2.sub(x, i64x2.shl(biased, 52)), one);
    const twos = subtract(v128.or(biased, constant(0)), constant(31));
    const ratio = divide(subtract(mantissa, one), add(mantissa, one));
    const squared = multiply(ratio, ratio);
    const fourth = multiply(squared, squared);
    const eighth = multiply(fourth, fourth);
    let series = inline.always(linear(ODD_RECIPROCALS + 8, squared));
    series = multiplyAdd(series, eighth, inline.always(cubic(ODD_RECIPROCALS + 4, squared, fourth)));
    series = multiplyAdd(series, eighth, inline.always(cubic(ODD_RECIPROCALS, squared, fourth)));
    const zeroOrNaN = subtract(x, x);
    v128.store(target + at, multiplyAdd(series, ratio, multiplyAdd(twos, constant(30), zeroOrNaN)));
  }
}
