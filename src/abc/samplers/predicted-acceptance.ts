import { normalProposal } from '../proposals/normal-proposal';
import type { ModelPrior } from '../engine/problem';
import { densitiesOf, fitProposals, logPriorRatio } from '../proposals/proposal';
import type { Particle } from '../engine/particles';

/**
 * The acceptance rate that replenishment's moves would have at this population's tolerance, found without
 * simulating. With r = proposal / prior, it is the prior probability of lying within the tolerance (`evidence`)
 * times the mean of min(r(x), r(y)) over independent x and y from the posterior.
 */
export function predictAcceptance(particles: Particle[], evidence: number, models: ModelPrior[]): number {
  const densities = densitiesOf(normalProposal, models, fitProposals(normalProposal, models, particles).fits);
  const ranked = particles
    .map(({ model, params, weight }) => {
      const index = models.findIndex(({ id }) => id === model);
      const ratio = Math.exp(-logPriorRatio(models[index], densities[index], params));
      return { weight, ratio: ratio / (models.length * models[index].probability) };
    })
    .sort((first, second) => second.ratio - first.ratio);

  let meanMinimum = 0;
  let weightAbove = 0;
  for (const { weight, ratio } of ranked) {
    meanMinimum += ratio * weight * (weight + 2 * weightAbove);
    weightAbove += weight;
  }
  return Math.min(1, evidence * meanMinimum);
}
