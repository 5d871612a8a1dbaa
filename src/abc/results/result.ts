import { doubts, type Notice } from '../../validation/notices';
import { adjustParticles } from '../adjustment/adjust';
import { readState } from '../engine/stored-state';
import type { ModelProbabilities } from './intervals';
import { runNotices } from './notices';
import { posteriorTable, type PosteriorTable } from './posterior';
import type { Particle } from '../engine/particles';
import type { StopReason } from '../samplers/sampler';
import type { AbcRound, AbcState } from '../engine/state';

/** The approximate posterior over models and parameters. It survives a round trip through JSON. */
export interface AbcResult extends ModelProbabilities {
  /** `posterior[id][parameter]`: each parameter's summary, given its model. */
  posterior: PosteriorTable;
  /** With `adjustment`, the same before it. */
  unadjustedPosterior?: PosteriorTable;
  /** The last whole population; with `adjustment`, after it. */
  particles: Particle[];
  /** No particle is further than this. */
  tolerance: number;
  /** The whole rounds; round 0 is rejection from the prior. Their probabilities are before any correction. */
  rounds: AbcRound[];
  /** All simulations, including those of a round that a budget cut short. */
  simulations: number;
  /** By model, the simulations rejected because their distance was NaN or infinite. */
  invalidSimulations: Record<string, number>;
  /** For each model that ends without particles, the round since which it has had none. */
  extinctions: Record<string, number>;
  /** Why the run ended; `null` only for a state that can go on. */
  stopReason: StopReason | null;
  /** The seed that repeats the run. */
  seed: number | string;
  /** The name of the sampler. */
  sampler: string;
  /** The level of the intervals. */
  level: number;
  /** What to know before trusting the result. */
  warnings: string[];
  /**
   * The same, with a code for each: `invalid-distances`, `model-extinct`, `few-particles`, `prior-proposal`, `backed-off`,
   * `low-effective-size`, `still-moving`, `not-adjusted`, `budget-spent` or `tolerance-not-reached`. A selection adds others.
   */
  notices: Notice[];
}

/**
 * The result that a state holds so far: probabilities, posterior tables and warnings.
 *
 * @throws {@link InputError} if `state` is not from {@link initAbc} or {@link stepAbc}.
 * @example
 * ```ts
 * import { abcResult, type AbcState } from 'maxstable/abc';
 *
 * declare const state: AbcState;
 * console.log(abcResult(state).posterior);
 * ```
 */
export function abcResult(state: AbcState): AbcResult {
  state = readState(state);
  const { models, population, rounds, simulations, stopReason, seed, sampler, level } = state;
  const { probabilities, intervals, simultaneousIntervals, effectiveSize, tolerance } =
    rounds[rounds.length - 1];
  const adjusted = state.adjustment && adjustParticles(population.particles, models, state.adjustment);
  const particles = (adjusted ?? population).particles.map(({ model, params, weight, distance }) => ({
    model,
    params: { ...params },
    weight,
    distance,
  }));
  const extinctions = new Map(
    models
      .filter(({ id }) => probabilities[id] === 0)
      .map(({ id }) => [id, rounds.findLastIndex((round) => round.probabilities[id] > 0) + 1]),
  );
  return {
    probabilities,
    intervals,
    simultaneousIntervals,
    posterior: posteriorTable(particles, models, level),
    ...(adjusted && { unadjustedPosterior: posteriorTable(population.particles, models, level) }),
    particles,
    effectiveSize,
    tolerance,
    rounds,
    simulations,
    invalidSimulations: Object.fromEntries(models.map(({ id }, index) => [id, state.invalid[index]])),
    extinctions: Object.fromEntries(extinctions),
    stopReason,
    seed,
    sampler,
    level,
    ...doubts([...runNotices(state, extinctions), ...(adjusted?.notices ?? [])]),
  };
}
