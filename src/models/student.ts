import { checkCorrelation, type Correlation } from '../correlation/correlation';
import type { Family, ParameterName, SpatialParams, StudentParams } from '../correlation/parameters';
import { withSource } from '../validation/source';
import type { SpatialModel } from './model';
import { defaultPrior } from './prior';

interface Kind {
  builtin: string;
  prefix: string;
  label: string;
  family: Family;
  dof?: number;
}

function build<Params extends SpatialParams>(kind: Kind, correlation: Correlation): SpatialModel<Params> {
  checkCorrelation(correlation);
  const { builtin, prefix, label, family, dof } = kind;
  const parameters: ParameterName[] = ['range', 'smooth', 'angle', 'ratio'];
  if (dof === undefined) parameters.push('dof');
  return withSource(correlation.source && { builtin, args: correlation.source }, {
    id: `${prefix}-${correlation.id}`,
    label: `${label} (${correlation.label ?? correlation.id})`,
    family,
    parameters,
    correlation,
    fixed: dof === undefined ? undefined : { dof },
    prior: (medianDistance: number) => defaultPrior(parameters, medianDistance, correlation.maxSmooth),
  });
}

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
  return build(
    { builtin: 'extremalT', prefix: 'extremal-t', label: 'Extremal-t', family: 'extremal-t' },
    correlation,
  );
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
  return build(
    { builtin: 'schlather', prefix: 'schlather', label: 'Schlather', family: 'extremal-t', dof: 1 },
    correlation,
  );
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
  return build(
    { builtin: 'tCopula', prefix: 't-copula', label: 't copula', family: 't-copula' },
    correlation,
  );
}
