// A model as plain data, and the reading of its parameters.
import { checkKeys, checkNumber, isWithin, type Limits } from '../validation/checks';
import { InputError, refuse, show } from '../validation/errors';
import type { Geometry } from './anisotropy';
import type { Correlation } from './correlation';
import { PARAMETER_TABLE, type ParameterRules } from './parameter-table';

/** The parameters of the Brown-Resnick and Schlather models, and of the Gaussian copula. */
export interface SpatialParams extends Geometry {
  /** The smoothness of the correlation function or variogram. */
  smooth: number;
}

/** The parameters of the extremal-t and t-copula models. */
export interface StudentParams extends SpatialParams {
  /** Degrees of freedom, from 0.01 to 10,000. */
  dof: number;
}

/** The parameters of the Huser-Wadsworth model. */
export interface HuserWadsworthParams extends SpatialParams {
  /** The weight of the shock that all sites share, between 0 and 1. Above 1/2, dependence lasts into the far tail. */
  delta: number;
}

/** The parameters of the max-mixture. */
export interface MixtureParams extends SpatialParams {
  /** The weight of the Brown-Resnick part, between 0 and 1. */
  share: number;
}

/** What `withNugget` adds to a model's parameters. */
export interface NuggetParams {
  /** The share of the variation that is a site's own, from 0 to below 1. */
  nugget: number;
}

/** The name of a parameter of the library's models. */
export type ParameterName = keyof (StudentParams & HuserWadsworthParams & MixtureParams & NuggetParams);

/** The kinds of dependence that the library simulates. */
export type Family =
  | 'brown-resnick'
  | 'extremal-t'
  | 't-copula'
  | 'gaussian-copula'
  | 'inverted-brown-resnick'
  | 'inverted-extremal-t'
  | 'huser-wadsworth'
  | 'max-mixture';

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
  readonly fixed?: Partial<StudentParams & HuserWadsworthParams & MixtureParams & NuggetParams>;
  /**
   * The family's formulae, in a form that is the library's own and may change. The paper's three families are found
   * by name and need none; the others travel with their models, so that a bundle holds only those in use.
   */
  readonly definition?: object;
  /** Never set: it carries the type of the model's parameters. */
  readonly paramsType?: Params;
}

/** The part of a family's definition that says how to read its parameters. */
export interface FamilyParameters {
  /** Those beyond the Gaussian field's, in the order of their slopes. */
  readonly parameters: Readonly<Record<string, ParameterRules>>;
  /** A limit of its own on the smoothness. */
  readonly maxSmooth?: number;
}

/** Every parameter of a model filled in. Without a nugget, that is 0. */
export type FullParams = Required<SpatialParams> & NuggetParams & Record<string, number>;

/** The Gaussian field's parameters, which every model has. */
export const FIELD_PARAMETERS = ['range', 'smooth', 'angle', 'ratio'] as const;

const MAX_VARIOGRAM_SMOOTH = 2;

function outlineOf({ definition }: ParametricModel): Partial<FamilyParameters> {
  return definition ?? {};
}

export function rulesOf(model: ParametricModel, name: string): ParameterRules {
  const rules = outlineOf(model).parameters?.[name] ?? PARAMETER_TABLE[name as ParameterName];
  if (rules?.limits) return rules;
  throw new InputError(
    `The model ${show(model.id)} lists ${show(name)}, which is no parameter of its family.`,
    {
      code: 'invalid-model',
    },
  );
}

export function parameterLimits(model: ParametricModel, name: string): Limits {
  const { limits } = rulesOf(model, name);
  if (name !== 'smooth') return limits;
  const max = Math.min(
    model.correlation ? (model.correlation.maxSmooth ?? Infinity) : MAX_VARIOGRAM_SMOOTH,
    outlineOf(model).maxSmooth ?? Infinity,
  );
  return max < Infinity ? { ...limits, max } : limits;
}

/** The value at which the model itself holds a parameter, if it does. */
export function fixedValue({ fixed }: ParametricModel, name: string): number | undefined {
  return fixed?.[name as ParameterName];
}

/** A simulator of the user's own overrules any family that was spread in beside it. */
export function isParametric(model: unknown): model is ParametricModel {
  const { family, parameters, simulate } = (model ?? {}) as Partial<ParametricModel & { simulate: unknown }>;
  return Array.isArray(parameters) && typeof family === 'string' && typeof simulate !== 'function';
}

export function checkParametric(model: ParametricModel): void {
  if (isParametric(model as unknown)) return;
  if (typeof (model as { simulate?: unknown } | undefined)?.simulate === 'function') {
    throw new InputError(
      `The model ${show(model.id)} has its own simulator, so none of the library's formulae apply to it.`,
      { code: 'custom-model', argument: 'model' },
    );
  }
  refuse('model', 'a model such as brownResnick, extremalT(matern) or tCopula(matern)', model);
}

/** Each parameter that has a value in the model, free or fixed. */
export function parametersInUse({ parameters, fixed }: ParametricModel): string[] {
  return [...new Set([...FIELD_PARAMETERS, ...parameters, ...Object.keys(fixed ?? {})])];
}

/** How to read one of a model's parameters. */
interface Reading {
  name: string;
  fixed?: number;
  fallback?: number;
  limits: Limits;
}

/** Kept by model, since a selection reads millions of parameter values. */
const readings = new WeakMap<ParametricModel, Reading[]>();

function readingsOf(model: ParametricModel): Reading[] {
  let found = readings.get(model);
  if (found) return found;
  found = parametersInUse(model).map((name) => ({
    name,
    fixed: fixedValue(model, name),
    fallback: rulesOf(model, name).fallback,
    limits: {
      min: undefined,
      max: undefined,
      above: undefined,
      below: undefined,
      ...parameterLimits(model, name),
    },
  }));
  readings.set(model, found);
  return found;
}

/** Checks a model's parameters, and fills in defaults and fixed values. */
export function readParams(model: ParametricModel, params: object): FullParams {
  checkParametric(model);
  checkKeys('params', params, model.parameters);
  const full = { range: NaN, smooth: NaN, angle: NaN, ratio: NaN, nugget: 0 } as FullParams;
  for (const { name, fixed, fallback, limits } of readingsOf(model)) {
    const given = (params as Record<string, number | undefined>)[name];
    const value = fixed ?? (given === undefined ? fallback : given);
    const isValid = Number.isFinite(value) && isWithin(value!, limits);
    full[name] = isValid ? value! : checkNumber(`params.${name}`, value, limits);
  }
  return full;
}
