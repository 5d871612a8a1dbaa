import type { Random } from '../../random/generator';
import type { AbcParams, ModelPrior } from '../engine/problem';
import type { Proposal } from '../proposals/proposal';

/** Why a run ended: the option whose limit it met, or `'tiedDistances'` if no particle was closer than another. */
export type StopReason =
  'minTolerance' | 'minAcceptance' | 'maxSimulations' | 'maxSeconds' | 'maxRounds' | 'stop' | 'tiedDistances';

/** A model and parameters to simulate from. */
export interface Draw {
  /** The id of the model. */
  model: string;
  /** Its parameters. */
  params: AbcParams;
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

/** What a sampler holds after a round. It is plain data that survives JSON. */
export interface Population<Memory = unknown> {
  /** The weighted sample. */
  particles: TracedParticle[];
  /** No particle is further than this. */
  tolerance: number;
  /** The round's acceptance rate. */
  acceptance: number;
  /** The models that were proposed from their priors, for want of particles to fit a proposal to. */
  fallbacks?: string[];
  /** A forecast of the whole run's simulations, for the estimate of the time left. */
  expectedSimulations?: number;
  /** Set when the sampler has finished. */
  stopReason?: StopReason;
  /** Whatever else the sampler needs in the next round. */
  memory: Memory;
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

/** The options that samplers read, with their defaults filled in. */
export interface SamplerSettings {
  /** The size of the population. */
  particles: number;
  /** The prior draws of the first round. */
  initialDraws: number;
  /** The tolerance to stop at; `-Infinity` if there is none. */
  minTolerance: number;
  /** The acceptance rate to stop at. */
  minAcceptance: number;
  /** The share of the population dropped in each round. */
  dropFraction: number;
  /** The intended probability that a copied particle never moves. */
  stayProbability: number;
  /** The user's proposal, if any. */
  proposal?: Proposal;
}

/** What the engine lends a sampler for one round. It handles seeds, workers, budgets and progress. */
export interface SamplerContext {
  /** The models' priors. */
  models: ModelPrior[];
  /** The run's options. */
  settings: SamplerSettings;
  /** The simulations of the run so far. */
  readonly simulations: number;
  /** What is left of the budget. A round that needs more is abandoned. */
  readonly simulationsLeft: number;
  /**
   * Simulates `count` draws, which may be `Infinity`, and visits in order those with a usable distance, until
   * `visit` returns `true`. `draw` is called ahead of `visit`, so it must not depend on what was visited.
   */
  simulate(
    count: number,
    draw: (random: Random) => Draw,
    visit: (draw: Draw, distance: number) => boolean | void,
  ): Promise<void>;
  /** Runs `count` chains within a tolerance, and visits each accepted move in order. */
  runChains(
    count: number,
    chain: (random: Random, index: number) => Chain,
    tolerance: number,
    visit: (move: Move, distance: number, index: number) => void,
  ): Promise<void>;
}

/** A sequential sampler: `init` and `step` over plain state. Both run on the calling thread. */
export interface Sampler<Memory = unknown> {
  /** Its name in results and checkpoints. */
  name: string;
  /** Makes the first population. */
  init(context: SamplerContext): Promise<Population<Memory>>;
  /** Makes the next population, without changing the last. */
  step(population: Population<Memory>, context: SamplerContext): Promise<Population<Memory>>;
}
