import betainc from '@stdlib/math-base-special-betainc';
import betaincinv from '@stdlib/math-base-special-betaincinv';
import gammaln from '@stdlib/math-base-special-gammaln';
import { checkNumber } from '../validation/checks';
import { described, type Distribution } from './distribution';
import type { Random } from './generator';
import { checkedQuantile, clamp } from './quantile';

/** The logarithm of a gamma variate, which does not underflow at a tiny shape. */
function drawLogGamma(random: Random, shape: number): number {
  return Math.log(random.gamma(shape + 1)) + Math.log(random()) / shape;
}

/**
 * The beta distribution on (0, 1), with density proportional to x^(a - 1) (1 - x)^(b - 1).
 *
 * @throws {@link InputError} unless both shapes are finite and positive.
 * @example
 * ```ts
 * import { beta } from 'maxstable/random';
 *
 * console.log(beta(2, 5).quantile(0.5));
 * ```
 */
export function beta(a: number, b: number): Distribution {
  checkNumber('a', a, { above: 0 });
  checkNumber('b', b, { above: 0 });
  const logConstant = gammaln(a + b) - gammaln(a) - gammaln(b);
  return described({
    sample(random) {
      const odds = Math.exp(drawLogGamma(random, b) - drawLogGamma(random, a));
      return clamp(1 / (1 + odds), Number.MIN_VALUE, 1 - Number.EPSILON / 2);
    },
    logDensity: (value) =>
      value > 0 && value < 1
        ? logConstant + (a - 1) * Math.log(value) + (b - 1) * Math.log1p(-value)
        : -Infinity,
    cdf: (value) => betainc(clamp(value, 0, 1), a, b),
    quantile: checkedQuantile((probability) => betaincinv(probability, a, b)),
    scale: 'linear',
    integer: false,
    description: { name: 'beta', args: [a, b] },
  });
}
