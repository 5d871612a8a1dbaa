import { factorOf, multinormalDensity, toPoint, weightedMoments, type Multinormal } from './multinormal';
import { isLogScale, type ModelPrior } from '../engine/problem';
import type { Proposal } from './proposal';
import type { Particle, TracedParticle } from '../engine/particles';

/** Added to the variance of an integer, so that its neighbours are proposed even when all particles agree. */
const INTEGER_VARIANCE = 0.1;

/** Real posteriors have heavier tails than a normal one, and too narrow a proposal costs more than too wide. */
const TAIL_ALLOWANCE = 1.15;

function fitNormal(particles: readonly TracedParticle[], model: ModelPrior): Multinormal | null {
  const distinct = new Set(particles.map((particle) => particle.origin ?? particle)).size;
  if (distinct < 2 * model.names.length + 3) return null;
  const fit = weightedMoments(
    particles.map(({ params }) => toPoint(params, model)),
    particles.map(({ weight }) => weight),
  );
  model.distributions.forEach(({ integer }, axis) => {
    if (integer) fit.covariance[axis][axis] += INTEGER_VARIANCE;
  });
  return factorOf(fit.covariance) && fit;
}

/** The slope and downward curvature of a log prior across centre ± step; flat where that leaves the support. */
function priorShape(model: ModelPrior, axis: number, centre: number, step: number): [number, number] {
  const prior = model.distributions[axis];
  const [left, middle, right] = [centre - step, centre, centre + step].map((value) =>
    isLogScale(prior) ? prior.logDensity(Math.exp(value)) + value : prior.logDensity(value),
  );
  if (prior.integer || !Number.isFinite(left + middle + right)) return [0, 0];
  return [(right - left) / (2 * step), Math.max(0, 2 * middle - left - right) / step ** 2];
}

/**
 * The geometric mean of a normal posterior and the prior. That proposal gives the largest effective sample size
 * for each simulation (Alsing, Wandelt and Feeney 2018): it doubles the variance where the data decide, and
 * leaves it where the prior does.
 */
function widen(posterior: Multinormal, model: ModelPrior): Multinormal {
  let { mean, covariance } = posterior;
  posterior.mean.forEach((centre, axis) => {
    // Multiplying by one parameter's prior is a rank-one update.
    const [slope, curvature] = priorShape(model, axis, centre, Math.sqrt(posterior.covariance[axis][axis]));
    const column = covariance[axis];
    const gain = 1 / (1 + curvature * column[axis]);
    const pull = gain * (slope - curvature * (mean[axis] - centre));
    mean = mean.map((value, row) => value + column[row] * pull);
    covariance = covariance.map((values, row) =>
      values.map((value, other) => value - column[row] * curvature * gain * column[other]),
    );
  });
  return { mean, covariance: covariance.map((values) => values.map((value) => 2 * TAIL_ALLOWANCE * value)) };
}

/** The paper's proposal: the particles' mean and covariance, on the priors' scales. */
export const normalProposal: Proposal<Multinormal> = {
  name: 'normal',
  fit: fitNormal,
  density: multinormalDensity,
};

/** The importance sampler's proposal. */
export const widenedProposal: Proposal<Multinormal> = {
  name: 'widened',
  fit(particles: readonly Particle[], model: ModelPrior) {
    const posterior = fitNormal(particles, model);
    const widened = posterior && widen(posterior, model);
    return widened && factorOf(widened.covariance) && widened;
  },
  density: multinormalDensity,
};
