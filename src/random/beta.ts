import betainc from '@stdlib/math-base-special-betainc';
import gammaln from '@stdlib/math-base-special-gammaln';
import { checkNumber } from '../validation/checks';
import { described, type Distribution } from './distribution';
import type { Random } from './generator';
import { checkedQuantile, clamp, logConcaveQuantile, type LogConcave } from './quantile';

/** The logarithm of a gamma variate, which does not underflow at a tiny shape. */
function drawLogGamma(random: Random, shape: number): number {
  return Math.log(random.gamma(shape + 1)) + Math.log(random()) / shape;
}

function logistic(t: number): number {
  return t < 0 ? Math.exp(t) / (1 + Math.exp(t)) : 1 / (1 + Math.exp(-t));
}

/** The distribution of log(X / (1 - X)). Each tail is found from the end of (0, 1) that is nearer, where x is exact. */
function logitBeta(a: number, b: number, logConstant: number): LogConcave {
  const tail = (t: number, isUpper: boolean): number =>
    t < 0 ? betainc(logistic(t), a, b, true, isUpper) : betainc(logistic(-t), b, a, true, !isUpper);
  return {
    centre: Math.log(a / b),
    logDensity: (t) => logConstant + (t < 0 ? a : -b) * t - (a + b) * Math.log1p(Math.exp(-Math.abs(t))),
    below: (t) => tail(t, false),
    above: (t) => tail(t, true),
  };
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
  const logOdds = logitBeta(a, b, logConstant);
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
    quantile: checkedQuantile((probability) => logistic(logConcaveQuantile(logOdds, probability))),
    scale: 'linear',
    integer: false,
    description: { name: 'beta', args: [a, b] },
  });
}
