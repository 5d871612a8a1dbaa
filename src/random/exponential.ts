import { checkNumber } from '../validation/checks';
import { described, type Distribution } from './distribution';
import { checkedQuantile } from './quantile';

/**
 * The exponential distribution, with density rate exp(-rate x) and mean 1 / rate.
 *
 * @throws {@link InputError} unless the rate is finite and positive.
 * @example
 * ```ts
 * import { exponential } from 'maxstable/random';
 *
 * console.log(exponential(2).quantile(0.5));
 * ```
 */
export function exponential(rate: number): Distribution {
  const logRate = Math.log(checkNumber('rate', rate, { above: 0 }));
  return described({
    sample: (random) => -Math.log(random()) / rate,
    logDensity: (value) => (value >= 0 ? logRate - rate * value : -Infinity),
    cdf: (value) => (value <= 0 ? 0 : -Math.expm1(-rate * value)),
    quantile: checkedQuantile((probability) => -Math.log1p(-probability) / rate),
    scale: 'linear',
    integer: false,
    description: { name: 'exponential', args: [rate] },
  });
}
