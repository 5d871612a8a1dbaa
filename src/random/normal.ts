import { normalCdf, normalLogDensity, normalQuantile } from '../numeric/normal';
import { checkNumber } from '../validation/checks';
import { described, type Distribution } from './distribution';
import { checkedQuantile } from './quantile';

/**
 * The normal distribution with the given mean and standard deviation (not variance).
 *
 * @throws {@link InputError} unless both are finite and `sd > 0`.
 * @example
 * ```ts
 * import { normal } from 'maxstable/random';
 *
 * console.log(normal(0, 2).cdf(1));
 * ```
 */
export function normal(mean: number, sd: number): Distribution {
  checkNumber('mean', mean);
  const logSd = Math.log(checkNumber('sd', sd, { above: 0 }));
  return described({
    sample: (random) => random.normal(mean, sd),
    logDensity: (value) => normalLogDensity((value - mean) / sd) - logSd,
    cdf: (value) => normalCdf((value - mean) / sd),
    quantile: checkedQuantile((probability) => mean + sd * normalQuantile(probability)),
    scale: 'linear',
    integer: false,
    description: { name: 'normal', args: [mean, sd] },
  });
}
