import type { Correlation } from '../correlation/correlation';
import type { MixtureParams } from '../correlation/parameters';
import { maxMixtureFamily } from '../families/max-mixture';
import { buildModel } from './build';
import type { SpatialModel } from './model';

/**
 * The max-mixture of Wadsworth and Tawn (2012): the larger of `share` times a Brown-Resnick process and `1 - share`
 * times an independent Gaussian copula. The two have the same parameters, so `smooth` is at most 2. Dependence lasts
 * into the far tail, in that share. It has no pairwise likelihood here. Its id is `max-mixture-<correlation id>`.
 *
 * @throws {@link InputError} if `correlation` lacks an id or a value function.
 * @example
 * ```ts
 * import { maxMixture, poweredExponential, simulate } from 'maxstable';
 *
 * simulate(maxMixture(poweredExponential), { range: 3, smooth: 1, share: 0.5 }, [[0, 0], [1, 0]], { years: 10, seed: 1 });
 * ```
 */
export function maxMixture(correlation: Correlation): SpatialModel<MixtureParams> {
  return buildModel(maxMixtureFamily, correlation, { builtin: 'maxMixture' });
}
