import { dissimilarityAt } from '../correlation/dissimilarity';
import type { FullParams, ParametricModel } from '../correlation/parameters';
import { maxStableYear, type Storms } from './extremal-functions';
import type { FamilyDefinition, PairCurve } from './family';
import { gaussianField } from './gaussian-field';
import { stormEstimator } from './rare-events/storms';

export interface MaxStableFamily extends FamilyDefinition {
  readonly storms: Storms;
}

type Derived = 'lasts' | 'simulator' | 'bothExceed' | 'madogram' | 'estimator';

/** A pair's extremal coefficient theta, for which P(both below a level of chance u) = u^theta. */
export function coefficientByDistance(storms: Storms, model: ParametricModel, params: FullParams): PairCurve {
  return (h) => storms.pairCoefficient(dissimilarityAt(model, h, params), params);
}

/** Completes a family with all that follows from the law of its storms. */
export function maxStable(own: Omit<MaxStableFamily, Derived>): MaxStableFamily {
  const { storms } = own;
  return {
    ...own,
    lasts: () => true,
    simulator(model, params, layout, random) {
      const field = gaussianField(model, params, layout, random);
      return () => maxStableYear(storms, field, params, random);
    },
    bothExceed(model, params, chance) {
      const coefficient = coefficientByDistance(storms, model, params);
      return (h) => 2 * chance + Math.expm1(coefficient(h) * Math.log1p(-chance));
    },
    madogram(model, params) {
      const coefficient = coefficientByDistance(storms, model, params);
      return (h) => 1 / 2 - 1 / (1 + coefficient(h));
    },
    estimator: (setting) => stormEstimator(storms, setting),
  };
}
