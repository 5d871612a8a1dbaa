import { InputError, refuse } from '../validation/errors';
import { checkDistribution } from './check';
import { described, isAsDescribed, type Distribution } from './distribution';
import { checkedQuantile, clamp } from './quantile';

/** P(X < lower) and P(lower <= X <= upper). The mass is 0 where rounding leaves it under six good digits. */
export function massBetween(
  distribution: Distribution,
  lower: number,
  upper: number,
): { below: number; mass: number } {
  const below =
    lower === -Infinity ? 0 : distribution.cdf(distribution.integer ? Math.ceil(lower) - 1 : lower);
  const mass = (upper === Infinity ? 1 : distribution.cdf(upper)) - below;
  return { below, mass: mass > 1e-10 * below ? mass : 0 };
}

/**
 * A distribution restricted to [lower, upper] and normalised again. The bounds are on the value itself, also
 * when the `scale` is `'log'`, and either may be infinite.
 *
 * @throws {@link InputError} if the bounds are out of order or hold too little probability to compute.
 * @example
 * ```ts
 * import { logNormal, truncated } from 'maxstable/random';
 *
 * console.log(truncated(logNormal(0, 1), Math.exp(-2.5), Math.exp(2.5)).quantile(0.99));
 * ```
 */
export function truncated(distribution: Distribution, lower: number, upper: number): Distribution {
  checkDistribution('distribution', distribution);
  if (typeof lower !== 'number' || !(lower < Infinity)) refuse('lower', 'a number or -Infinity', lower);
  if (typeof upper !== 'number' || !(upper >= lower))
    refuse('upper', `a number that is at least ${lower}`, upper);
  const { below, mass } = massBetween(distribution, lower, upper);
  if (mass === 0) {
    throw new InputError(
      `The distribution has too little probability from ${lower} to ${upper} to be truncated there.`,
    );
  }

  const { scale, integer, description } = distribution;
  const logMass = Math.log(mass);
  const [first, last] = integer ? [Math.ceil(lower), Math.floor(upper)] : [lower, upper];
  function quantile(probability: number): number {
    const isEnd = probability === 0 || probability === 1;
    // Rounding up to 1 would turn an inner quantile into an infinite end.
    const outer = isEnd ? probability : Math.min(1 - Number.EPSILON / 2, below + probability * mass);
    return clamp(distribution.quantile(outer), first, last);
  }
  const bounds = [lower, upper].map((bound) => (Number.isFinite(bound) ? bound : null));
  const restricted: Distribution = {
    sample: (random) => quantile(random()),
    logDensity: (value) =>
      value >= lower && value <= upper ? distribution.logDensity(value) - logMass : -Infinity,
    cdf: (value) => clamp((distribution.cdf(value) - below) / mass, 0, 1),
    quantile: checkedQuantile(quantile),
    scale,
    integer,
    ...(description && { description: { name: 'truncated', args: [description, ...bounds] } }),
  };
  return isAsDescribed(distribution) ? described(restricted) : restricted;
}
