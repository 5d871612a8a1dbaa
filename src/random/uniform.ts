import { checkNumber } from '../validation/checks';
import { checkedQuantile, clamp } from './quantile';
import { described, type Distribution } from './distribution';

/**
 * The uniform distribution on [lower, upper].
 *
 * @throws {@link InputError} unless both ends are finite and `lower < upper`.
 * @example
 * ```ts
 * import { uniform } from 'maxstable/random';
 *
 * console.log(uniform(0, 2).quantile(0.25));
 * ```
 */
export function uniform(lower: number, upper: number): Distribution {
  checkNumber('lower', lower);
  checkNumber('upper', upper, { above: lower });
  const width = checkNumber('upper - lower', upper - lower);
  const logDensity = -Math.log(width);
  const quantile = (probability: number): number =>
    probability === 1 ? upper : Math.min(upper, lower + probability * width);
  return described({
    sample: (random) => quantile(random()),
    logDensity: (value) => (value >= lower && value <= upper ? logDensity : -Infinity),
    cdf: (value) => clamp((value - lower) / width, 0, 1),
    quantile: checkedQuantile(quantile),
    scale: 'linear',
    integer: false,
    description: { name: 'uniform', args: [lower, upper] },
  });
}
