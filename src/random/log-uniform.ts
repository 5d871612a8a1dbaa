import { checkNumber } from '../validation/checks';
import { described, type Distribution } from './distribution';
import { checkedQuantile, clamp } from './quantile';

/**
 * The distribution on [lower, upper] whose logarithm is uniform. Its `scale` is `'log'`.
 *
 * @throws {@link InputError} unless both ends are finite and `0 < lower < upper`.
 * @example
 * ```ts
 * import { logUniform } from 'maxstable/random';
 *
 * console.log(logUniform(0.01, 100).cdf(1));
 * ```
 */
export function logUniform(lower: number, upper: number): Distribution {
  checkNumber('lower', lower, { above: 0 });
  checkNumber('upper', upper, { above: lower });
  const width = Math.log(checkNumber('upper / lower', upper / lower, { above: 1 }));
  const quantile = (probability: number): number =>
    probability === 1 ? upper : Math.min(upper, lower * Math.exp(probability * width));
  return described({
    sample: (random) => quantile(random()),
    logDensity: (value) => (value >= lower && value <= upper ? -Math.log(value * width) : -Infinity),
    cdf: (value) => Math.log(clamp(value, lower, upper) / lower) / width,
    quantile: checkedQuantile(quantile),
    scale: 'log',
    integer: false,
    description: { name: 'logUniform', args: [lower, upper] },
  });
}
