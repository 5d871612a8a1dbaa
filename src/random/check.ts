import { refuse } from '../validation/errors';
import type { Distribution } from './distribution';

/** Refuses anything that lacks part of the {@link Distribution} interface. */
export function checkDistribution(name: string, value: Distribution): void {
  const methods = ['sample', 'logDensity', 'cdf', 'quantile'] as const;
  if (
    methods.every((method) => typeof value?.[method] === 'function') &&
    (value.scale === 'linear' || value.scale === 'log') &&
    typeof value.integer === 'boolean'
  ) {
    return;
  }
  refuse(name, `a distribution such as uniform(0, 1), with ${methods.join(', ')}, scale and integer`, value);
}
