import type { Random } from './generator';

/** A distribution as plain data, from which it can be rebuilt on another thread or from a stored result. */
export interface DistributionDescription {
  /** The function that makes it, such as `'uniform'`. */
  name: string;
  /** That function's arguments. An absent bound is `null`. */
  args: (number | null | DistributionDescription)[];
}

/**
 * The prior distribution of one parameter.
 *
 * One of your own must be normalised, since a missing constant would multiply its model's odds.
 *
 * @example
 * ```ts
 * import type { Distribution } from 'maxstable/random';
 *
 * // A Pareto distribution above 1, with index 2.
 * export const pareto: Distribution = {
 *   sample: (random) => random() ** -0.5,
 *   logDensity: (value) => (value >= 1 ? Math.log(2 / value ** 3) : -Infinity),
 *   cdf: (value) => (value >= 1 ? 1 - value ** -2 : 0),
 *   quantile: (probability) => (1 - probability) ** -0.5,
 *   scale: 'log',
 *   integer: false,
 * };
 * ```
 */
export interface Distribution {
  /** Draws one value. */
  sample(random: Random): number;
  /** The normalised log density (log mass, if `integer`) of the value itself; `-Infinity` outside the support. */
  logDensity(value: number): number;
  /** P(X <= value). */
  cdf(value: number): number;
  /** The inverse of `cdf`; 0 and 1 give the ends of the support. */
  quantile(probability: number): number;
  /** The scale on which the parameter is regressed, proposed and plotted. */
  readonly scale: 'linear' | 'log';
  /** Whether it takes whole numbers only. */
  readonly integer: boolean;
  /** Present on the library's distributions. */
  readonly description?: DistributionDescription;
}

/** Independent priors, by parameter name. */
export type Prior = Readonly<Record<string, Distribution>>;

const originals = new WeakSet<Distribution>();

/** Marks one of the library's own distributions. */
export function described(distribution: Distribution): Distribution {
  originals.add(distribution);
  return distribution;
}

/** Whether `description` rebuilds this very distribution. A copy made by spreading keeps it, whatever was replaced. */
export function isAsDescribed(distribution: Distribution): boolean {
  return originals.has(distribution);
}
