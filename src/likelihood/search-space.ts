import {
  fixedValue,
  parameterLimits,
  rulesOf,
  type FullParams,
  type ParameterName,
  type ParametricModel,
} from '../correlation/parameters';
import { checkKeys, checkNumber } from '../validation/checks';
import { refuse } from '../validation/errors';
import { scoreOrder } from './composite';

/** Limits of the search, as `[lower, upper]` by parameter. */
export type Bounds = Partial<Record<ParameterName, readonly [number, number]>>;

/** The free parameters as the optimiser sees them: each under its own transform. */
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

function defaultBounds(
  model: ParametricModel,
  name: ParameterName,
  medianDistance: number,
): readonly [number, number] {
  const [lower, upper] = rulesOf(model, name).bounds(medianDistance);
  return [lower, Math.min(upper, parameterLimits(model, name).max ?? Infinity)];
}

function checkChoices(model: ParametricModel, fixed: Partial<Record<string, number>>, bounds: Bounds): void {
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
  fixed: Partial<Record<string, number>> = {},
  bounds: Bounds = {},
): SearchSpace {
  checkChoices(model, fixed, bounds);
  const held = (name: string): number | undefined =>
    fixedValue(model, name) ?? fixed[name] ?? (name === 'angle' && fixed.ratio === 1 ? 0 : undefined);
  const free = model.parameters.filter((name) => held(name) === undefined);
  const order = scoreOrder(model);
  const isLog = free.map((name) => rulesOf(model, name).transform === 'log');
  const limits = free.map((name) => bounds[name] ?? defaultBounds(model, name, medianDistance));
  const encode = (value: number, index: number): number => (isLog[index] ? Math.log(value) : value);
  const isUnconstrained = (name: ParameterName): boolean => free.includes(name) && !bounds[name];

  function toParams(point: ArrayLike<number>): FullParams {
    const params = { nugget: fixedValue(model, 'nugget') ?? 0 } as FullParams;
    for (const name of order) params[name] = held(name) ?? rulesOf(model, name).fallback ?? NaN;
    free.forEach((name, index) => {
      const [lower, upper] = limits[index];
      params[name] = Math.min(upper, Math.max(lower, isLog[index] ? Math.exp(point[index]) : point[index]));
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
      free.map((name, index) => score[order.indexOf(name)] * (isLog[index] ? params[name] : 1)),
    canonical,
  };
}
