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
  const factors = new Map(
    ids.map((id, index) => {
      const regional = particles.reduce((total, { summary, weight }) => total + weight * summary![index], 0);
      // A classifier whose estimate has underflowed to 0 says nothing of the ratio.
      return [id, regional > 0 && observed[index] > 0 ? observed[index] / regional : 1];
    }),
  );
  return normalize(
    particles.map((particle) => ({ ...particle, weight: particle.weight * factors.get(particle.model)! })),
  );
}
