// What a precision calls for: more replicates for the training's noise, and more particles for the sampler's.
import { wilson, withOuterNoise, type ModelProbabilities } from '../../abc/results/intervals';
import type { Interval } from '../../abc/results/sison-glaz';
import { normalQuantile } from '../../numeric/normal';
import { outerNoise, type TrainingNoise } from './training-noise';

/** Every simulation of the sampler runs each replicate, and a checkpoint holds them all. */
export const MOST_REPLICATES = 100;
/** Plans aim this far inside the precision, since the probabilities are not yet known exactly. */
export const AIM = 0.9;
/** The sampler's share of the variance, where training can be made longer too. Particles are the cheaper to add. */
const SAMPLER_SHARE = 0.2;

function reach(probability: number, { lower, upper }: Interval): number {
  return Math.max(probability - lower, upper - probability);
}

/** The furthest that any interval reaches from its probability. */
export function precisionOf({
  probabilities,
  intervals,
}: Pick<ModelProbabilities, 'probabilities' | 'intervals'>): number {
  return Math.max(...Object.keys(probabilities).map((id) => reach(probabilities[id], intervals[id])));
}

export interface Goal {
  precision: number;
  level: number;
}

/** The effective size at which z sqrt(p (1 - p) / size) takes up its share of the precision. */
export function sizeNeeded(probabilities: number[], { precision, level }: Goal, isShared: boolean): number {
  // Near 0 or 1 an interval reaches as far as that of a probability one precision inside.
  const spread = Math.max(precision * (1 - precision), ...probabilities.map((share) => share * (1 - share)));
  const variance = ((AIM * precision) / normalQuantile((1 + level) / 2)) ** 2;
  return Math.ceil(spread / (variance * (isShared ? SAMPLER_SHARE : 1)));
}

/** The replicates in all that should do, with a sampler of this effective size. Few judge their spread poorly, so at most twice as many. */
export function replicatesNeeded(
  probabilities: number[],
  noise: TrainingNoise,
  size: number,
  { precision, level }: Goal,
): number {
  const isEnough = (count: number): boolean => {
    const { variances, dof } = outerNoise(noise, count);
    return probabilities.every((probability, model) => {
      const draws = withOuterNoise(probability, size, variances[model], dof, level);
      return reach(probability, wilson(probability, draws, level)) <= AIM * precision;
    });
  };
  let count = noise.replicates;
  while (count < Math.min(2 * noise.replicates, MOST_REPLICATES) && !isEnough(count)) count++;
  return count;
}
