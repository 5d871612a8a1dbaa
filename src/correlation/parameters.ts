import { checkKeys, checkNumber, type Limits } from '../validation/checks';
import { refuse } from '../validation/errors';
import { readGeometry, type Geometry } from './anisotropy';
import type { Correlation } from './correlation';

/** The parameters of the Brown-Resnick and Schlather models. */
export interface SpatialParams extends Geometry {
  /** The smoothness of the correlation function or variogram. */
  smooth: number;
}

/** The parameters of the extremal-t and t-copula models. */
export interface StudentParams extends SpatialParams {
  /** Degrees of freedom, from 0.01 to 10,000. */
  dof: number;
}

/** The name of a parameter of the library's models. */
export type ParameterName = keyof StudentParams;

/** The three kinds of dependence that the library simulates and fits. */
export type Family = 'brown-resnick' | 'extremal-t' | 't-copula';

/** What simulators, likelihoods and coefficients need to know of a model. */
export interface ParametricModel<Params extends Geometry = Geometry> {
  /** Names the model in results. */
  readonly id: string;
  /** The kind of dependence. */
  readonly family: Family;
  /** The names of its parameters. */
  readonly parameters: readonly ParameterName[];
  /** Absent for Brown-Resnick, which has the power variogram. */
  readonly correlation?: Correlation;
  /** The values that make it a special case, such as `{ dof: 1 }` for Schlather's model. */
  readonly fixed?: Partial<StudentParams>;
  /** Never set: it carries the type of the model's parameters. */
  readonly paramsType?: Params;
}

/** Every parameter filled in. Brown-Resnick has no `dof`, and holds NaN there. */
export type FullParams = Required<StudentParams>;

export function parameterLimits(model: ParametricModel, name: ParameterName): Limits {
  if (name === 'angle') return {};
  if (name === 'dof') return { min: 0.01, max: 10_000 };
  if (name === 'smooth') return { above: 0, max: model.correlation ? model.correlation.maxSmooth : 2 };
  return { above: 0 };
}

export function isParametric(model: unknown): model is ParametricModel {
  const { family, parameters } = (model ?? {}) as Partial<ParametricModel>;
  return (
    Array.isArray(parameters) &&
    (family === 'brown-resnick' || family === 'extremal-t' || family === 't-copula')
  );
}

export function checkParametric(model: ParametricModel): void {
  if (!isParametric(model))
    refuse('model', 'a model such as brownResnick, extremalT(matern) or tCopula(matern)', model);
}

/** Checks a model's parameters, and fills in defaults and fixed values. */
export function readParams(model: ParametricModel, params: object): FullParams {
  checkParametric(model);
  checkKeys('params', params, model.parameters);
  const given = params as StudentParams;
  const { range, angle, ratio } = readGeometry(given);
  const smooth = checkNumber(
    'params.smooth',
    model.fixed?.smooth ?? given.smooth,
    parameterLimits(model, 'smooth'),
  );
  const dof =
    model.family === 'brown-resnick'
      ? NaN
      : checkNumber('params.dof', model.fixed?.dof ?? given.dof, parameterLimits(model, 'dof'));
  return { range, smooth, angle, ratio, dof };
}
