import type { Correlation } from '../correlation/correlation';
import type { SpatialParams } from '../correlation/parameters';
import { gaussianCopulaFamily } from '../families/gaussian-copula';
import { buildModel } from './build';
import type { SpatialModel } from './model';

/**
 * The Gaussian copula: a Gaussian field on unit Frechet margins. Its dependence fades: the rarer an event at one site,
 * the less likely that another shares it. Its id is `gaussian-copula-<correlation id>`.
 *
 * @throws {@link InputError} if `correlation` lacks an id or a value function.
 * @example
 * ```ts
 * import { gaussianCopula, poweredExponential, simulate } from 'maxstable';
 *
 * simulate(gaussianCopula(poweredExponential), { range: 3, smooth: 1 }, [[0, 0], [1, 0]], { years: 10, seed: 1 });
 * ```
 */
export function gaussianCopula(correlation: Correlation): SpatialModel<SpatialParams> {
  return buildModel(gaussianCopulaFamily, correlation, { builtin: 'gaussianCopula' });
}
