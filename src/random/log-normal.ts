import { checkNumber } from '../validation/checks';
import { described, type Distribution } from './distribution';
import { normal } from './normal';

/**
 * The distribution of a positive value whose logarithm is normal. Its `scale` is `'log'`.
 *
 * @throws {@link InputError} unless both arguments are finite and `sdLog > 0`.
 * @example
 * ```ts
 * import { logNormal } from 'maxstable/random';
 *
 * console.log(logNormal(1, 2).quantile(0.5));
 * ```
 */
export function logNormal(meanLog: number, sdLog: number): Distribution {
  const logarithm = normal(checkNumber('meanLog', meanLog), checkNumber('sdLog', sdLog, { above: 0 }));
  return described({
    sample: (random) => Math.exp(logarithm.sample(random)),
    logDensity(value) {
      const logValue = Math.log(value);
      return value > 0 ? logarithm.logDensity(logValue) - logValue : -Infinity;
    },
    cdf: (value) => (value <= 0 ? 0 : logarithm.cdf(Math.log(value))),
    quantile: (probability) => Math.exp(logarithm.quantile(probability)),
    scale: 'log',
    integer: false,
    description: { name: 'logNormal', args: [meanLog, sdLog] },
  });
}
