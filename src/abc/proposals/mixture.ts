import { sum } from '../../numeric/sample';
import type { Random } from '../../random/generator';
import { drawIndex, type ModelPrior } from '../engine/problem';
import { densitiesOf, logPriorRatio, type Proposal } from './proposal';
import type { Draw, Particle } from '../engine/particles';

/** The share of each model's draws that come from its prior. It bounds every weight. */
const PRIOR_SHARE = 0.05;
/** The share of the draws that is divided equally among the models, so that none is ever given up. */
const EQUAL_SHARE = 0.1;

/** One round's proposal over models and parameters, as plain data. */
export interface MixtureFit {
  /** The probability of proposing each model. */
  shares: number[];
  /** Each model's fitted proposal. */
  fits: unknown[];
}

export interface Mixture {
  /** A draw, or `undefined` if it fell outside the prior's support. */
  sample(random: Random): Draw | undefined;
  /** The proposal's density over the prior's, for model and parameters together. */
  ratio(draw: Draw): number;
}

export function openMixture({ shares, fits }: MixtureFit, proposal: Proposal, models: ModelPrior[]): Mixture {
  const densities = densitiesOf(proposal, models, fits);
  const indices = new Map(models.map(({ id }, index) => [id, index]));
  return {
    sample(random) {
      const index = drawIndex(shares, random);
      const model = models[index];
      if (random() < PRIOR_SHARE) return { model: model.id, params: model.sample(random) };
      const params = densities[index].sample(random);
      return model.logDensity(params) > -Infinity ? { model: model.id, params } : undefined;
    },
    ratio({ model, params }) {
      const index = indices.get(model)!;
      const fitted = Math.exp(-logPriorRatio(models[index], densities[index], params));
      return (shares[index] / models[index].probability) * (PRIOR_SHARE + (1 - PRIOR_SHARE) * fitted);
    },
  };
}

/**
 * Divides the draws among the models. Given the share a, a model adds c V / a to a variance, where V is its posterior
 * sum of prior / proposal, so the best shares are proportional to the roots of c V. The cost c adds three variances,
 * each relative to independent sampling: of averages over all models, of the probabilities, and within each model.
 */
export function allocate(
  fits: unknown[],
  proposal: Proposal,
  models: ModelPrior[],
  particles: Particle[],
): number[] {
  const whole = openMixture({ shares: models.map(() => 1), fits }, proposal, models);
  const byModel = models.map(({ id }) => particles.filter(({ model }) => model === id));
  const probabilities = byModel.map((own) => sum(own.map(({ weight }) => weight)));
  const agreement = sum(probabilities.map((probability) => probability ** 2));
  const roots = byModel.map((own, index) => {
    if (own.length === 0) return 0;
    const probability = probabilities[index];
    const ofProbabilities = agreement < 0.999 ? (1 - 2 * probability + agreement) / (1 - agreement) : 0;
    const cost = 1 + ofProbabilities + 1 / (models.length * probability);
    return Math.sqrt(cost * sum(own.map((particle) => particle.weight / whole.ratio(particle))));
  });
  return roots.map((root) => EQUAL_SHARE / models.length + ((1 - EQUAL_SHARE) * root) / sum(roots));
}
