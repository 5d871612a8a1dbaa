import type { Random } from '../../random/generator';
import type { Adjustment } from '../adjustment/adjust';
import type { Chain, Draw, Move, TracedParticle } from '../engine/particles';
import type { ModelPrior } from '../engine/problem';
import type { Proposal } from '../proposals/proposal';
import type { Recipe } from '../proposals/recipe';

/** Why a run ended: the option whose limit it met, or `'tiedDistances'` if no particle was closer than another. */
export type StopReason =
  'minTolerance' | 'minAcceptance' | 'maxSimulations' | 'maxSeconds' | 'maxRounds' | 'stop' | 'tiedDistances';

/** Whether a run was ended by a limit on its cost, and not because it had finished. */
export function isBudget(reason: StopReason | null): boolean {
  return reason === 'maxSimulations' || reason === 'maxSeconds' || reason === 'maxRounds';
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
  /** The lower tolerance that the run left because it could not fill it, if it did. */
  backedOffFrom?: number;
  /** Set when the sampler has finished. */
  stopReason?: StopReason;
  /** Whatever else the sampler needs in the next round. */
  memory: Memory;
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
  /** How the result will be corrected for the tolerance. */
  adjustment?: Adjustment;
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

/** What the library's own samplers have besides. */
export interface EngineContext extends SamplerContext {
  /** The particles as the result will weight them, so that their effective size is reached there. */
  reweigh(particles: TracedParticle[]): TracedParticle[];
  /** This round's stream of that name. */
  randomFor(label: string): Random;
  /**
   * Runs a recipe's chains, given their number or the log ratio of each one's start. It visits in order the moves
   * that are simulated and lie within the tolerance, until `visit` returns `true`.
   */
  follow(
    recipe: Recipe,
    starts: number | Float64Array,
    tolerance: number,
    visit: (move: Move, distance: number, chain: number) => boolean | void,
  ): Promise<{ redrawn: number }>;
}

/**
 * A sequential sampler: `init` and `step` over plain state. Both run on the calling thread.
 *
 * The sampler says when it has finished, by a `stopReason`. If its particles keep all the fields of each draw, as here,
 * `adjustment` works with it too.
 *
 * @example
 * ```ts
 * import type { Particle, Population, Sampler, SamplerContext } from 'maxstable/abc';
 *
 * async function sampleWithin(tolerance: number, context: SamplerContext): Promise<Population<null>> {
 *   const {
 *     models: [model],
 *     settings,
 *     simulations: before,
 *   } = context;
 *   const particles: Particle[] = [];
 *   await context.simulate(
 *     Infinity,
 *     (random) => ({ model: model.id, params: model.sample(random) }),
 *     (draw, distance) => {
 *       if (distance <= tolerance) particles.push({ ...draw, distance, weight: 1 / settings.particles });
 *       return particles.length === settings.particles;
 *     },
 *   );
 *   const acceptance = particles.length / (context.simulations - before);
 *   const population = { particles, tolerance, acceptance, memory: null };
 *   return acceptance > settings.minAcceptance ? population : { ...population, stopReason: 'minAcceptance' };
 * }
 *
 * // Rejection for one model, at half the tolerance each round.
 * export const halving: Sampler<null> = {
 *   name: 'halving',
 *   init: (context) => sampleWithin(1, context),
 *   step: (last, context) => sampleWithin(last.tolerance / 2, context),
 * };
 * ```
 */
export interface Sampler<Memory = unknown> {
  /** Its name in results and checkpoints. */
  name: string;
  /** Makes the first population. */
  init(context: SamplerContext): Promise<Population<Memory>>;
  /** Makes the next population, without changing the last. */
  step(population: Population<Memory>, context: SamplerContext): Promise<Population<Memory>>;
}
