import type { Correlation } from '../correlation/correlation';
import type { SpatialParams, StudentParams } from '../correlation/parameters';
import { extremalTFamily } from '../families/extremal-t';
import { tCopulaFamily } from '../families/t-copula';
import { buildModel } from './build';
import type { SpatialModel } from './model';

/**
 * The extremal-t process (Opitz 2013), whose spectral functions are powers `dof` of a Gaussian field with the given
 * correlation. Its id is `extremal-t-<correlation id>`.
 *
 * @throws {@link InputError} if `correlation` lacks an id or a value function.
 * @example
 * ```ts
 * import { extremalT, matern, simulate } from 'maxstable';
 *
 * simulate(extremalT(matern), { range: 3, smooth: 1, dof: 2.3 }, [[0, 0], [1, 0]], { years: 10, seed: 1 });
 * ```
 */
export function extremalT(correlation: Correlation): SpatialModel<StudentParams> {
  return buildModel(extremalTFamily, correlation, { builtin: 'extremalT' });
}

/**
 * Schlather's (2002) model: extremal-t at `dof: 1`. Its id is `schlather-<correlation id>`.
 *
 * @throws {@link InputError} if `correlation` lacks an id or a value function.
 * @example
 * ```ts
 * import { extremalCoefficient, poweredExponential, schlather } from 'maxstable';
 *
 * // Even distant sites stay dependent: 1 + sqrt(1/2).
 * extremalCoefficient(schlather(poweredExponential), { range: 1, smooth: 1 }, [[0, 0], [100, 0]]);
 * ```
 */
export function schlather(correlation: Correlation): SpatialModel<SpatialParams> {
  return buildModel(extremalTFamily, correlation, {
    builtin: 'schlather',
    prefix: 'schlather',
    label: 'Schlather',
    fixed: { dof: 1 },
  });
}

/**
 * Student's t copula (Demarta and McNeil 2005) on unit Frechet margins. It is not max-stable. Its id is
 * `t-copula-<correlation id>`.
 *
 * @throws {@link InputError} if `correlation` lacks an id or a value function.
 * @example
 * ```ts
 * import { poweredExponential, simulate, tCopula } from 'maxstable';
 *
 * simulate(tCopula(poweredExponential), { range: 3, smooth: 1, dof: 4 }, [[0, 0], [1, 0]], { years: 10, seed: 1 });
 * ```
 */
export function tCopula(correlation: Correlation): SpatialModel<StudentParams> {
  return buildModel(tCopulaFamily, correlation, { builtin: 'tCopula', label: 't copula' });
}
