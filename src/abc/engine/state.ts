import type { ModelProbabilities } from '../results/intervals';
import type { Adjustment } from '../adjustment/adjust';
import type { ModelOutline } from './problem';
import type { Rescaling } from './rescaling';
import type { Population, StopReason } from '../samplers/sampler';

/** The record of one whole round. */
export interface AbcRound extends ModelProbabilities {
  /** No particle was further than this. */
  tolerance: number;
  /** The share of moves accepted (for the importance sampler, predicted); in round 0, of prior draws kept. */
  acceptance: number;
  /** The simulations of this round alone. */
  simulations: number;
  /** The models that were proposed from their priors, for want of distinct particles. */
  fallbacks: string[];
}

/** A run between two rounds. It is plain data: store it as JSON and pass it to {@link stepAbc} later. */
export interface AbcState {
  /** The name and version of this layout. */
  format: { name: 'maxstable-abc-state'; version: 1 | 2 };
  /** The seed of the run. */
  seed: number | string;
  /** The name of the sampler. */
  sampler: string;
  /** The models, each with the names of its parameters. */
  models: ModelOutline[];
  /** What the data and options were, so that a step with others is refused. */
  fingerprint: Record<string, string>;
  /** The level of the intervals. */
  level: number;
  /** The size of population that was asked for. */
  particles: number;
  /** The tolerance that was asked for, if any. */
  minTolerance: number | null;
  /** The last whole population. */
  population: Population;
  /** Set in a run with `adjustment`: its kind, and the observed summary that particles are adjusted to. */
  adjustment?: { kind: Exclude<Adjustment, 'none'>; observed: number[] };
  /** Set in a run with `rescale`. */
  rescaling?: Rescaling;
  /** The whole rounds so far; round 0 is rejection from the prior. */
  rounds: AbcRound[];
  /** All simulations so far, including those of an abandoned round. */
  simulations: number;
  /** Those whose distance was NaN or infinite, for each model in order. */
  invalid: number[];
  /** Why the run ended, or `null` while it can go on. */
  stopReason: StopReason | null;
}
