import { normalize, type TracedParticle } from '../engine/particles';

/**
 * Corrects the model probabilities for the tolerance, where the summaries open with a classifier's estimates of them.
 * The particles give a model its mean probability over the whole region of the tolerance, and the classifier c knows
 * how the observed data differs from that mean:
 *
 *     probability ∝ share of the particles x c(observed) / mean of c over the particles.
 *
 * So the particles check the classifier on fresh simulations near the data, and correct it where it is off. As the
 * tolerance falls to 0 the factor goes to 1, whatever the classifier.
 */
export function adjustProbabilities(
  particles: TracedParticle[],
  ids: string[],
  observed: number[],
): TracedParticle[] {
  return applyFactors(particles, correctionFactors(particles, ids, observed));
}

export function applyFactors(particles: TracedParticle[], factors: Map<string, number>): TracedParticle[] {
  return normalize(
    particles.map((particle) => ({ ...particle, weight: particle.weight * factors.get(particle.model)! })),
  );
}

/** By model, what {@link adjustProbabilities} multiplies a weight by. A model without particles has a factor too. */
export function correctionFactors(
  particles: TracedParticle[],
  ids: string[],
  observed: number[],
): Map<string, number> {
  const ratios = ids.map((_, index) => {
    const regional = particles.reduce((total, { summary, weight }) => total + weight * summary![index], 0);
    // A classifier whose estimate has underflowed to 0 says nothing of the ratio.
    return regional > 0 && observed[index] > 0 ? observed[index] / regional : 1;
  });
  const total = particles.reduce((sum, { model, weight }) => sum + weight * ratios[ids.indexOf(model)], 0);
  return new Map(ids.map((id, index) => [id, ratios[index] / total]));
}
