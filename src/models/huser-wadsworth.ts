import type { Correlation } from '../correlation/correlation';
import type { HuserWadsworthParams } from '../correlation/parameters';
import { huserWadsworthFamily } from '../families/huser-wadsworth';
import { buildModel } from './build';
import type { SpatialModel } from './model';

/**
 * The model of Huser and Wadsworth (2019): one shock a year for all sites, with the weight `delta`, added to a Gaussian
 * field on exponential margins. Dependence lasts into the far tail if `delta` is above 1/2, and fades otherwise. It has
 * no pairwise likelihood here. Its id is `huser-wadsworth-<correlation id>`.
 *
 * @throws {@link InputError} if `correlation` lacks an id or a value function.
 * @example
 * ```ts
 * import { huserWadsworth, poweredExponential, simulate } from 'maxstable';
 *
 * simulate(huserWadsworth(poweredExponential), { range: 3, smooth: 1, delta: 0.4 }, [[0, 0], [1, 0]], { years: 10, seed: 1 });
 * ```
 */
export function huserWadsworth(correlation: Correlation): SpatialModel<HuserWadsworthParams> {
  return buildModel(huserWadsworthFamily, correlation, { builtin: 'huserWadsworth' });
}
