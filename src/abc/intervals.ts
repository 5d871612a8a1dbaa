import { normalQuantile } from '../numeric/normal';
import { sum } from '../numeric/sample';
import type { TracedParticle } from './sampler';
import { sisonGlaz, type AbcInterval } from './sison-glaz';

/** The probabilities of the models, with their Monte Carlo error. */
export interface ModelProbabilities {
  /** The posterior probability of each model. */
  probabilities: Record<string, number>;
  /** For each probability, where a run with endless particles would put it. Allows for copies and weights. */
  intervals: Record<string, AbcInterval>;
  /** Sison-Glaz intervals, which hold for all models at once, from counts scaled to the effective size. */
  simultaneousIntervals: Record<string, AbcInterval>;
  /** The number of independent, equally weighted draws that the particles are worth. */
  effectiveSize: number;
}

type Kinship = 'origin' | 'family';

/** The sum of squared totals, over groups of related particles. */
function squaredTotals(
  particles: readonly TracedParticle[],
  kinship: Kinship,
  value: (particle: TracedParticle) => number,
): number {
  const totals = new Map<number, number>();
  let squares = 0;
  for (const particle of particles) {
    const group = particle[kinship];
    if (group === undefined) squares += value(particle) ** 2;
    else totals.set(group, (totals.get(group) ?? 0) + value(particle));
  }
  for (const total of totals.values()) squares += total ** 2;
  return squares;
}

/** (sum of weights)² / sum of squared weights, with the copies of a particle counted as one. */
export function effectiveSize(particles: readonly TracedParticle[]): number {
  if (particles.length === 0) return 0;
  const total = sum(particles.map(({ weight }) => weight));
  return 1 / squaredTotals(particles, 'origin', ({ weight }) => weight / total);
}

/**
 * The number of independent draws that would estimate a model's probability as well. The variance treats each
 * family as one draw (Chan and Lai 2013); once few families are left that estimate is noisy, so it is never taken
 * below the one that groups only exact copies.
 */
function equivalentDraws(particles: readonly TracedParticle[], id: string, probability: number): number {
  const deviation = ({ model, weight }: TracedParticle): number =>
    weight * (Number(model === id) - probability);
  const variance = Math.max(
    squaredTotals(particles, 'family', deviation),
    squaredTotals(particles, 'origin', deviation),
  );
  return (probability * (1 - probability)) / variance;
}

/** Wilson's score interval, which stays sensible at 0 and 1. */
function wilson(probability: number, draws: number, level: number): AbcInterval {
  const pull = normalQuantile((1 + level) / 2) ** 2 / draws;
  const centre = probability + pull / 2;
  const halfWidth = Math.sqrt(pull * probability * (1 - probability) + pull ** 2 / 4);
  return {
    lower: Math.max(0, Math.min(probability, (centre - halfWidth) / (1 + pull))),
    upper: Math.min(1, Math.max(probability, (centre + halfWidth) / (1 + pull))),
  };
}

export function modelProbabilities(
  particles: readonly TracedParticle[],
  ids: string[],
  level: number,
): ModelProbabilities {
  const byId = <Value>(values: Value[]): Record<string, Value> =>
    Object.fromEntries(ids.map((id, index) => [id, values[index]]));
  const totals = ids.map((id) => sum(particles.map(({ model, weight }) => (model === id ? weight : 0))));
  const probabilities = totals.map((total) => total / sum(totals));
  const size = effectiveSize(particles);
  const draws = probabilities.map((probability, index) =>
    probability > 0 && probability < 1 ? equivalentDraws(particles, ids[index], probability) : size,
  );
  const intervals = probabilities.map((probability, index) =>
    ids.length > 1 ? wilson(probability, draws[index], level) : { lower: 1, upper: 1 },
  );

  // Sison-Glaz gives all models one width, which the most variable probability decides.
  const variances = probabilities.map((probability) => probability * (1 - probability));
  const scale = Math.min(size, draws[variances.indexOf(Math.max(...variances))]);
  const counts = probabilities.map((probability) => Math.round(probability * Math.max(scale, ids.length)));
  const simultaneous = sisonGlaz(counts, { level }).map(({ lower, upper }, index) => ({
    lower: Math.min(lower, intervals[index].lower),
    upper: Math.max(upper, intervals[index].upper),
  }));
  return {
    probabilities: byId(probabilities),
    intervals: byId(intervals),
    simultaneousIntervals: byId(simultaneous),
    effectiveSize: size,
  };
}
