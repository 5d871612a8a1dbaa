// The tails of the gamma distribution with a rate of 1. Beyond x = 1,000 the incomplete gamma function of @stdlib takes
// an expansion that needs x far above the shape, and is off by up to 0.04 where it is not.
import gammainc from '@stdlib/math-base-special-gammainc';
import gammaln from '@stdlib/math-base-special-gammaln';

const LARGEST_TRUSTED = 1000;

/** 1/a + x/(a (a + 1)) + x^2/(a (a + 1) (a + 2)) + ..., for x below a + 1. */
function lowerSeries(x: number, shape: number): number {
  let [term, total] = [1 / shape, 1 / shape];
  for (let n = 1; term > Number.EPSILON * total; n++) total += term *= x / (shape + n);
  return total;
}

/** Legendre's fraction 1/(x + 1 - a + 1 (a - 1)/(x + 3 - a + 2 (a - 2)/...)), by Lentz's method, for x from a + 1. */
function upperFraction(x: number, shape: number): number {
  let [value, up, down, change] = [x + 1 - shape, x + 1 - shape, 0, Infinity];
  for (let n = 1; Math.abs(change - 1) > 4 * Number.EPSILON; n++) {
    const [numerator, denominator] = [n * (shape - n), x + 2 * n + 1 - shape];
    up = denominator + numerator / up;
    down = 1 / (denominator + numerator * down);
    value *= change = up * down;
  }
  return 1 / value;
}

function tail(x: number, shape: number, isUpper: boolean): number {
  if (x === Infinity) return isUpper ? 0 : 1;
  if (!(x > LARGEST_TRUSTED)) return gammainc(x, shape, true, isUpper);
  const isAbove = x >= shape + 1;
  const front = Math.exp(shape * Math.log(x) - x - gammaln(shape));
  const nearer = front && front * (isAbove ? upperFraction(x, shape) : lowerSeries(x, shape));
  return isAbove === isUpper ? nearer : 1 - nearer;
}

export function gammaBelow(x: number, shape: number): number {
  return tail(x, shape, false);
}

export function gammaAbove(x: number, shape: number): number {
  return tail(x, shape, true);
}
