import { weightedMoments } from '../proposals/multinormal';
import type { ModelPrior } from '../engine/problem';
import { normalize } from '../proposals/proposal';
import type { Particle } from '../samplers/sampler';

/** The posterior of one parameter given its model, in the parameter's own units. */
export interface ParameterSummary {
  /** The weighted mean. */
  mean: number;
  /** The weighted standard deviation. */
  sd: number;
  /** The weighted median. */
  median: number;
  /** The lower end of the equal-tailed credible interval. */
  lower: number;
  /** Its upper end. */
  upper: number;
}

/** Summaries by model and parameter. A model without particles has an empty table. */
export type PosteriorTable = Record<string, Record<string, ParameterSummary>>;

function summarizeParameter(particles: Particle[], name: string, level: number): ParameterSummary {
  const sorted = particles.toSorted((first, second) => first.params[name] - second.params[name]);
  const values = sorted.map(({ params }) => params[name]);
  const weights = sorted.map(({ weight }) => weight);
  // The inverse of the weighted empirical cdf, so that a quantile of an integer is an integer.
  function quantile(probability: number): number {
    let below = 0;
    return values.find((_, index) => (below += weights[index]) >= probability) ?? values[values.length - 1];
  }
  // In units of a power of two near the largest value, which is exact and keeps the squares finite.
  const unit = 2 ** Math.floor(Math.log2(Math.max(-values[0], values[values.length - 1]) || 1));
  const { mean, covariance } = weightedMoments(
    values.map((value) => [value / unit]),
    weights,
  );
  return {
    mean: mean[0] * unit,
    sd: Math.sqrt(covariance[0][0]) * unit,
    median: quantile(0.5),
    lower: quantile((1 - level) / 2),
    upper: quantile((1 + level) / 2),
  };
}

export function posteriorTable(
  particles: readonly Particle[],
  models: Pick<ModelPrior, 'id' | 'names'>[],
  level: number,
): PosteriorTable {
  return Object.fromEntries(
    models.map(({ id, names }) => {
      const own = normalize(particles.filter(({ model }) => model === id));
      const known = own.length > 0 ? names : [];
      return [id, Object.fromEntries(known.map((name) => [name, summarizeParameter(own, name, level)]))];
    }),
  );
}
