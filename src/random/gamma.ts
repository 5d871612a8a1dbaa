import gammaln from '@stdlib/math-base-special-gammaln';
import { gammaAbove, gammaBelow } from '../numeric/gamma';
import { checkNumber } from '../validation/checks';
import { described, type Distribution } from './distribution';
import { checkedQuantile, logConcaveQuantile, type LogConcave } from './quantile';

/** The distribution of log X, at a rate of 1. */
function logGamma(shape: number): LogConcave {
  const logConstant = gammaln(shape);
  return {
    centre: Math.log(shape),
    logDensity: (t) => shape * t - Math.exp(t) - logConstant,
    below: (t) => gammaBelow(Math.exp(t), shape),
    above: (t) => gammaAbove(Math.exp(t), shape),
  };
}

/**
 * The gamma distribution, with density proportional to x^(shape - 1) exp(-rate x) and mean shape / rate.
 * Its `scale` is `'log'`.
 *
 * @throws {@link InputError} unless both arguments are finite and positive.
 * @example
 * ```ts
 * import { gamma } from 'maxstable/random';
 *
 * console.log(gamma(3, 2).cdf(1.5));
 * ```
 */
export function gamma(shape: number, rate: number): Distribution {
  checkNumber('shape', shape, { above: 0 });
  checkNumber('rate', rate, { above: 0 });
  const logConstant = shape * Math.log(rate) - gammaln(shape);
  const logarithm = logGamma(shape);
  return described({
    // At a tiny shape a draw can underflow to 0, which is outside the support.
    sample: (random) => Math.max(Number.MIN_VALUE, random.gamma(shape, rate)),
    logDensity: (value) =>
      value > 0 && value < Infinity ? logConstant + (shape - 1) * Math.log(value) - rate * value : -Infinity,
    cdf: (value) => (value <= 0 ? 0 : gammaBelow(rate * value, shape)),
    quantile: checkedQuantile((probability) => Math.exp(logConcaveQuantile(logarithm, probability)) / rate),
    scale: 'log',
    integer: false,
    description: { name: 'gamma', args: [shape, rate] },
  });
}
