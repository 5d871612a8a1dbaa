// The F-madogram v gives the extremal coefficient as (1 + 2v) / (1 - 2v) (Cooley, Naveau and Poncet 2006).
import type { FullParams, ParametricModel } from '../correlation/parameters';
import type { PairCurve } from '../families/family';
import { familyOf } from '../families/look-up';
import { integrateMadogram } from '../families/madogram';

export function coefficientOf(madogram: number): number {
  return (1 + 2 * madogram) / (1 - 2 * madogram);
}

/**
 * The coefficient as a function of scaled distance. A model that is not max-stable has none, so it gets the value
 * that the same estimator tends to.
 */
export function coefficientCurve(model: ParametricModel, params: FullParams): PairCurve {
  const family = familyOf(model);
  const madogram =
    family.madogram?.(model, params) ??
    integrateMadogram((chance) => family.bothExceed(model, params, chance));
  return (h) => coefficientOf(madogram(h));
}
