import type { Random } from '../../random/generator';
import { InputError, show } from '../../validation/errors';
import type { AbcParams, ModelPrior } from '../engine/problem';
import { normalize, type Particle } from '../engine/particles';

/** A distribution of one model's parameters. */
export interface ProposalDensity {
  /** Draws parameters, which may lie outside the prior's support. */
  sample(random: Random): AbcParams;
  /** The normalised log density of the parameters themselves (log mass, for integers), as for priors. */
  logDensity(params: AbcParams): number;
}

/**
 * How to propose a model's parameters from its particles. It runs on the calling thread.
 *
 * @example
 * ```ts
 * import type { Proposal } from 'maxstable/abc';
 * import { normal } from 'maxstable/random';
 *
 * // For models with the one parameter `mu`: a normal of fixed width around the posterior mean.
 * export const fixedWidth: Proposal<number> = {
 *   name: 'fixed width',
 *   fit: (particles) => particles.reduce((mean, { params, weight }) => mean + weight * params.mu, 0),
 *   density(mean) {
 *     const mu = normal(mean, 0.5);
 *     return {
 *       sample: (random) => ({ mu: mu.sample(random) }),
 *       logDensity: (params) => mu.logDensity(params.mu),
 *     };
 *   },
 * };
 * ```
 */
export interface Proposal<Fit = unknown> {
  /** Its name in checkpoints. */
  name: string;
  /** Plain data fitted to one model's particles, whose weights sum to 1; or `null` to fall back on the prior. */
  fit(particles: readonly Particle[], model: ModelPrior): Fit | null;
  /** The distribution that a fit describes. */
  density(fit: Fit, model: ModelPrior): ProposalDensity;
}

/** A fit for each model, and the models for which there is none although they have parameters. */
export function fitProposals(
  proposal: Proposal,
  models: ModelPrior[],
  particles: readonly Particle[],
): { fits: unknown[]; fallbacks: string[] } {
  const fits = models.map((model) => {
    const own = particles.filter((particle) => particle.model === model.id);
    return own.length > 0 && model.names.length > 0 ? (proposal.fit(normalize(own), model) ?? null) : null;
  });
  const lacking = models.filter(({ names }, index) => fits[index] === null && names.length > 0);
  return { fits, fallbacks: lacking.map(({ id }) => id) };
}

export function densitiesOf(proposal: Proposal, models: ModelPrior[], fits: unknown[]): ProposalDensity[] {
  return models.map((model, index) => (fits[index] === null ? model : proposal.density(fits[index], model)));
}

/** log(prior / proposal density) within one model; `-Infinity` outside the prior's support. */
export function logPriorRatio(model: ModelPrior, density: ProposalDensity, params: AbcParams): number {
  const logPrior = model.logDensity(params);
  if (logPrior === -Infinity) return logPrior;
  const logRatio = logPrior - density.logDensity(params);
  if (!Number.isNaN(logRatio)) return logRatio;
  throw new InputError(
    `The log density of the prior or proposal of model ${show(model.id)} is NaN at ${JSON.stringify(params)}.`,
  );
}
