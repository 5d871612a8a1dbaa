import type { AbcParams } from './problem';

/** A model and parameters to simulate from. */
export interface Draw {
  /** The id of the model. */
  model: string;
  /** Its parameters. */
  params: AbcParams;
  /** With `adjustment` or `rescale`, the summary of its simulated data. A sampler must keep it in its particles. */
  summary?: number[];
}

/** One weighted draw from the approximate posterior. */
export interface Particle extends Draw {
  /** Its share of the posterior; the weights of all particles sum to 1. */
  weight: number;
  /** The distance of its simulated data from the observed. */
  distance: number;
}

/** A particle with what it shares with others, from which the Monte Carlo error is estimated. */
export interface TracedParticle extends Particle {
  /** Equal for copies of one simulation. Absent if the particle is never copied. */
  origin?: number;
  /** Equal for descendants of one initial particle. Absent if the particle was drawn independently. */
  family?: number;
}

/** A Metropolis-Hastings proposal whose uniform is drawn already, so that a hopeless one is never simulated. */
export interface Move extends Draw {
  /** log(prior / proposal density) at the proposal. */
  logRatio: number;
  /** The logarithm of a uniform number. */
  logUniform: number;
}

/** The moves offered in turn to one particle by an independence sampler. */
export interface Chain {
  /** log(prior / proposal density) at the particle. */
  logRatio: number;
  /** The proposals. */
  moves: Move[];
}

export interface Simulated extends Draw {
  distance: number;
}

/** Leaves out whatever else a move holds. */
export function simulated({ model, params, summary }: Draw, distance: number): Simulated {
  return summary ? { model, params, distance, summary } : { model, params, distance };
}

/** The particles with weights that sum to 1. */
export function normalize<Item extends { weight: number }>(particles: readonly Item[]): Item[] {
  const total = particles.reduce((sum, { weight }) => sum + weight, 0);
  return particles.map((particle) => ({ ...particle, weight: particle.weight / total }));
}
