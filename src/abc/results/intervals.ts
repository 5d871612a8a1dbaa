import { normalQuantile } from '../../numeric/normal';
import { studentQuantile } from '../../numeric/student';
import { sum } from '../../numeric/sample';
import type { TracedParticle } from '../engine/particles';
import { sisonGlaz, type Interval } from './sison-glaz';

/** The probabilities of the models, with their Monte Carlo error. */
export interface ModelProbabilities {
  /** The posterior probability of each model. */
  probabilities: Record<string, number>;
  /** For each probability, where a run with endless particles would put it. Allows for copies and weights. */
  intervals: Record<string, Interval>;
  /** Sison-Glaz intervals, which hold for all models at once, from counts scaled to the effective size. */
  simultaneousIntervals: Record<string, Interval>;
  /** The number of independent, equally weighted draws that the particles are worth. */
  effectiveSize: number;
}

/** A model's posterior that is worth fewer independent draws is rough: it gets a notice, and no adjustment. */
export const FEW_PARTICLES = 30;

/** Beyond this Student's t is as good as normal. */
const MOST_DOF = 1000;

type Kinship = 'origin' | 'family';

/** A group of related particles: their weight, and the part of it that is in one model. */
interface Group {
  weight: number;
  inModel: number;
}

function groupBy(particles: readonly TracedParticle[], kinship: Kinship, id?: string): Group[] {
  const groups = new Map<number | TracedParticle, Group>();
  for (const particle of particles) {
    const key = particle[kinship] ?? particle;
    const group = groups.get(key) ?? { weight: 0, inModel: 0 };
    group.weight += particle.weight;
    if (particle.model === id) group.inModel += particle.weight;
    groups.set(key, group);
  }
  return [...groups.values()];
}

/** (sum of weights)² / sum of squared weights, with the copies of a particle counted as one. */
export function effectiveSize(particles: readonly TracedParticle[]): number {
  if (particles.length === 0) return 0;
  const weights = groupBy(particles, 'origin').map(({ weight }) => weight);
  const total = sum(weights);
  return 1 / sum(weights.map((weight) => (weight / total) ** 2));
}

/**
 * The sum of the squared changes in a probability when each group is left out in turn. An estimate from G groups is
 * itself uncertain, so it is raised by 1 + 2 / G, about the variance of Student's t. Families differ widely in size,
 * and a few may make most of the sum, so their G is Satterthwaite's: (sum of terms)² / sum of squared terms.
 */
function jackknifeVariance(groups: Group[], probability: number, kinship: Kinship): number {
  const total = sum(groups.map(({ weight }) => weight));
  if (groups.some(({ weight }) => weight >= total)) return Infinity;
  const changes = groups.map(
    ({ weight, inModel }) => ((inModel - probability * weight) / (total - weight)) ** 2,
  );
  const variance = sum(changes);
  const shares =
    kinship === 'family' && variance > 0
      ? changes.map((change) => change / variance)
      : groups.map(({ weight }) => weight / total);
  return variance * (1 + 2 * sum(shares.map((share) => share ** 2)));
}

/**
 * The number of independent draws that would estimate a model's probability as well. The variance treats each
 * family as one draw (Chan and Lai 2013); once few families are left that estimate is noisy, so it is never taken
 * below the one that groups only exact copies.
 */
function equivalentDraws(particles: readonly TracedParticle[], id: string, probability: number): number {
  const kinships: Kinship[] = particles.some(({ family }) => family !== undefined)
    ? ['family', 'origin']
    : ['origin'];
  const variances = kinships.map((kinship) =>
    jackknifeVariance(groupBy(particles, kinship, id), probability, kinship),
  );
  return Math.max(1, (probability * (1 - probability)) / Math.max(...variances));
}

/** Wilson's score interval, which stays sensible at 0 and 1. */
export function wilson(probability: number, draws: number, level: number): Interval {
  const pull = normalQuantile((1 + level) / 2) ** 2 / draws;
  const centre = probability + pull / 2;
  const halfWidth = Math.sqrt(pull * probability * (1 - probability) + pull ** 2 / 4);
  return {
    lower: Math.max(0, Math.min(probability, (centre - halfWidth) / (1 + pull))),
    upper: Math.min(1, Math.max(probability, (centre + halfWidth) / (1 + pull))),
  };
}

/** Variance from outside the sampler, for each model, estimated with `dof` degrees of freedom. */
export interface OuterNoise {
  variances: number[];
  dof: number;
}

/**
 * The draws whose Wilson interval holds an outer variance too. The sum of the variances has Satterthwaite's degrees of
 * freedom, dof (total / outer)², and the draws shrink by (z / t)² to widen the interval from the normal's to Student's.
 */
export function withOuterNoise(
  probability: number,
  draws: number,
  variance: number,
  dof: number,
  level: number,
): number {
  const spread = probability * (1 - probability);
  if (spread === 0 || variance === 0) return draws;
  const total = spread / draws + variance;
  const t = studentQuantile((1 + level) / 2, Math.min(MOST_DOF, dof * (total / variance) ** 2));
  return (spread / total) * (normalQuantile((1 + level) / 2) / t) ** 2;
}

/** `factors` says, by model, how much its weights were raised. That matters where no particle is left to show it. */
export function modelProbabilities(
  particles: readonly TracedParticle[],
  ids: string[],
  level: number,
  outer?: OuterNoise,
  factors?: ReadonlyMap<string, number>,
): ModelProbabilities {
  const byId = <Value>(values: Value[]): Record<string, Value> =>
    Object.fromEntries(ids.map((id, index) => [id, values[index]]));
  const totals = ids.map((id) => sum(particles.map(({ model, weight }) => (model === id ? weight : 0))));
  const probabilities = totals.map((total) => total / sum(totals));
  const size = effectiveSize(particles);
  const heaviestAbsent = Math.max(1, ...(factors?.values() ?? []));
  const draws = probabilities.map((probability, index) => {
    if (probability === 0) return size / Math.max(1, factors?.get(ids[index]) ?? 1);
    const own = probability < 1 ? equivalentDraws(particles, ids[index], probability) : size / heaviestAbsent;
    return outer ? withOuterNoise(probability, own, outer.variances[index], outer.dof, level) : own;
  });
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
