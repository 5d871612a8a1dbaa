import {
  parameterLimits,
  type FullParams,
  type ParameterName,
  type ParametricModel,
  type StudentParams,
} from '../correlation/parameters';
import { checkKeys, checkNumber } from '../validation/checks';
import { refuse } from '../validation/errors';
import { PARAMETERS } from './composite';

/** Limits of the search, as `[lower, upper]` by parameter. */
export type Bounds = Partial<Record<ParameterName, readonly [number, number]>>;

/** The free parameters as the optimiser sees them: logarithms, but for the angle. */
export interface SearchSpace {
  free: ParameterName[];
  lower: number[];
  upper: number[];
  toPoint(params: Record<string, number>): number[];
  toParams(point: ArrayLike<number>): FullParams;
  /** A score vector's free entries, on the optimiser's scale. */
  toGradient(score: ArrayLike<number>, params: FullParams): number[];
  /** The same model with its angle in the usual interval. */
  canonical(params: FullParams): FullParams;
}

/**
 * On ranks, equal values make the extremal-t likelihood grow without bound as dof falls to 0, so dof keeps to the
 * support of its default prior. The range follows the network's scale.
 */
function defaultBounds(model: ParametricModel, medianDistance: number): Required<Bounds> {
  return {
    range: [medianDistance * Math.exp(-10), medianDistance * Math.exp(10)],
    smooth: [0.01, Math.min(10, parameterLimits(model, 'smooth').max ?? Infinity)],
    angle: [-Infinity, Infinity],
    ratio: [Math.exp(-7), Math.exp(7)],
    dof: [Math.exp(-2.5), Math.exp(2.5)],
  };
}

function checkChoices(model: ParametricModel, fixed: Partial<StudentParams>, bounds: Bounds): void {
  checkKeys('fixed', fixed, model.parameters);
  checkKeys('bounds', bounds, model.parameters);
  for (const name of model.parameters) {
    const limits = parameterLimits(model, name);
    if (fixed[name] !== undefined) checkNumber(`fixed.${name}`, fixed[name], limits);
    const interval = bounds[name];
    if (interval === undefined) continue;
    if (!Array.isArray(interval) || interval.length !== 2 || !(interval[0] < interval[1])) {
      refuse(`bounds.${name}`, 'a pair [lower, upper] with lower < upper', interval);
    }
    interval.forEach((end, index) => checkNumber(`bounds.${name}[${index}]`, end, limits));
  }
}

export function createSearchSpace(
  model: ParametricModel,
  medianDistance: number,
  fixed: Partial<StudentParams> = {},
  bounds: Bounds = {},
): SearchSpace {
  checkChoices(model, fixed, bounds);
  const held = (name: ParameterName): number | undefined =>
    model.fixed?.[name] ?? fixed[name] ?? (name === 'angle' && fixed.ratio === 1 ? 0 : undefined);
  const free = model.parameters.filter((name) => held(name) === undefined);
  const defaults = defaultBounds(model, medianDistance);
  const limits = free.map((name) => bounds[name] ?? defaults[name]);
  const encode = (value: number, index: number): number =>
    free[index] === 'angle' ? value : Math.log(value);
  const isUnconstrained = (name: ParameterName): boolean => free.includes(name) && !bounds[name];

  function toParams(point: ArrayLike<number>): FullParams {
    const params = Object.fromEntries(PARAMETERS.map((name) => [name, held(name) ?? NaN])) as FullParams;
    free.forEach((name, index) => {
      const [lower, upper] = limits[index];
      params[name] = Math.min(
        upper,
        Math.max(lower, name === 'angle' ? point[index] : Math.exp(point[index])),
      );
    });
    return params;
  }

  /** A quarter turn swaps the ellipse's axes, so angles from 0 to pi/2 give every model. */
  function canonical(params: FullParams): FullParams {
    if (!isUnconstrained('angle')) return params;
    const angle = params.angle - Math.PI * Math.floor(params.angle / Math.PI);
    if (angle < Math.PI / 2 || !isUnconstrained('range') || !isUnconstrained('ratio'))
      return { ...params, angle };
    return {
      ...params,
      angle: angle - Math.PI / 2,
      range: params.range * params.ratio,
      ratio: 1 / params.ratio,
    };
  }

  return {
    free,
    lower: limits.map(([lower], index) => encode(lower, index)),
    upper: limits.map(([, upper], index) => encode(upper, index)),
    toPoint: (params) => free.map((name, index) => encode(params[name], index)),
    toParams,
    toGradient: (score, params) =>
      free.map((name) => score[PARAMETERS.indexOf(name)] * (name === 'angle' ? 1 : params[name])),
    canonical,
  };
}
