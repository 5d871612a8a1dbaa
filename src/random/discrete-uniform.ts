import { checkInteger } from '../validation/checks';
import { described, type Distribution } from './distribution';
import { checkedQuantile, clamp } from './quantile';

/**
 * The whole numbers from `lower` to `upper`, both included, each as likely.
 *
 * @throws {@link InputError} unless both are integers and `lower <= upper`.
 * @example
 * ```ts
 * import { discreteUniform } from 'maxstable/random';
 *
 * console.log(discreteUniform(1, 6).cdf(2));
 * ```
 */
export function discreteUniform(lower: number, upper: number): Distribution {
  checkInteger('lower', lower);
  checkInteger('upper', upper, { min: lower });
  const count = checkInteger('upper - lower + 1', upper - lower + 1);
  const logMass = -Math.log(count);
  const cdf = (value: number): number => clamp((Math.floor(value) - lower + 1) / count, 0, 1);
  return described({
    sample: (random) => lower + random.integer(count),
    logDensity: (value) =>
      Number.isInteger(value) && value >= lower && value <= upper ? logMass : -Infinity,
    cdf,
    quantile: checkedQuantile((probability) => {
      // Comparing with the cdf keeps a rounding error in the product from moving a step.
      const below = lower + Math.round(probability * count) - 1;
      return clamp(cdf(below) >= probability ? below : below + 1, lower, upper);
    }),
    scale: 'linear',
    integer: true,
    description: { name: 'discreteUniform', args: [lower, upper] },
  });
}
