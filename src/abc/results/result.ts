import { sum } from '../../numeric/sample';
import { refuse, show } from '../../validation/errors';
import { effectiveSize, type ModelProbabilities } from './intervals';
import { posteriorTable, type PosteriorTable } from './posterior';
import type { Particle, StopReason } from '../samplers/sampler';
import type { AbcRound, AbcState } from '../engine/state';

/** The approximate posterior over models and parameters. It survives a round trip through JSON. */
export interface AbcResult extends ModelProbabilities {
  /** `posterior[id][parameter]`: each parameter's summary, given its model. */
  posterior: PosteriorTable;
  /** The last whole population. */
  particles: Particle[];
  /** No particle is further than this. */
  tolerance: number;
  /** The whole rounds; round 0 is rejection from the prior. */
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
}

/** A posterior worth fewer independent draws than this gets a warning. */
const FEW_PARTICLES = 30;

export function checkState(state: AbcState): void {
  if (state?.format?.name !== 'maxstable-abc-state')
    refuse('state', 'a state from initAbc or stepAbc', state);
  if (state.format.version !== 1) refuse('state.format.version', '1', state.format.version);
}

function modelWarnings(
  { rounds, population }: AbcState,
  id: string,
  extinction: number | undefined,
): string[] {
  const warnings: string[] = [];
  const size = effectiveSize(population.particles.filter(({ model }) => model === id));
  if (extinction !== undefined) {
    warnings.push(
      `Model ${show(id)} has had no particles since round ${extinction}, so its probability is given as 0.`,
    );
  } else if (size < FEW_PARTICLES) {
    warnings.push(
      `The particles of model ${show(id)} have an effective size of ${size.toFixed(1)}, so its posterior is rough.`,
    );
  }
  const fallbacks = rounds.flatMap((round, index) => (round.fallbacks.includes(id) ? [index] : []));
  if (fallbacks.length > 0) {
    warnings.push(
      `Model ${show(id)} had too few distinct particles to fit a proposal to in ` +
        `round${fallbacks.length > 1 ? 's' : ''} ${fallbacks.join(', ')}, so its prior was the fallback proposal.`,
    );
  }
  return warnings;
}

function runWarnings(state: AbcState): string[] {
  const { models, invalid, simulations, stopReason, population, particles, minTolerance, sampler } = state;
  const warnings: string[] = [];
  if (sum(invalid) > 0) {
    const counts = models.flatMap(({ id }, index) =>
      invalid[index] > 0 ? [`${id}: ${invalid[index]}`] : [],
    );
    warnings.push(
      `${sum(invalid)} of ${simulations} simulations had a NaN or infinite distance and were rejected (${counts.join(', ')}).`,
    );
  }
  const stopped = `The run stopped on ${stopReason} at a tolerance of ${Number(population.tolerance.toPrecision(4))}`;
  const isBudget =
    stopReason?.startsWith('max') && !(sampler === 'rejection' && stopReason === 'maxSimulations');
  if (stopReason && minTolerance !== null && population.tolerance > minTolerance) {
    warnings.push(`${stopped}, short of minTolerance (${minTolerance}).`);
  } else if (isBudget) {
    warnings.push(`${stopped}, before the sampler had finished.`);
  }
  const size = effectiveSize(population.particles);
  if (size < particles / 5) {
    warnings.push(`The effective size is only ${size.toFixed(0)} of the ${particles} particles asked for.`);
  }
  return warnings;
}

/** The probabilities should hold still over this many falls of the tolerance. */
const SETTLING_STEPS = 2;
/** A smaller change alters no conclusion, however sure it is. */
const LEAST_DRIFT = 0.05;

/** A tolerance that was asked for, or that cannot fall, is no reason for doubt. */
function driftWarnings({ rounds, models, stopReason }: AbcState): string[] {
  if (!stopReason || stopReason === 'minTolerance' || stopReason === 'tiedDistances') return [];
  const steps = rounds.filter(({ tolerance }, index) => tolerance !== rounds[index + 1]?.tolerance);
  const [before, after] = [steps[Math.max(0, steps.length - 1 - SETTLING_STEPS)], steps[steps.length - 1]];
  const moved = models.find(({ id }) => {
    const [early, late] = [before.simultaneousIntervals[id], after.simultaneousIntervals[id]];
    const change = Math.abs(after.probabilities[id] - before.probabilities[id]);
    return change >= LEAST_DRIFT && (early.upper < late.lower || late.upper < early.lower);
  });
  if (!moved) return [];
  const [from, to] = [before, after].map(
    (round) => `${round.probabilities[moved.id].toFixed(2)} in round ${rounds.indexOf(round)}`,
  );
  return [
    `The probabilities were still moving when the sampler stopped: ${show(moved.id)} went from ${from} to ${to}, ` +
      `which is more than noise. A longer run, with a lower minAcceptance, may give another answer.`,
  ];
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
  checkState(state);
  const { models, population, rounds, simulations, stopReason, seed, sampler, level } = state;
  const { probabilities, intervals, simultaneousIntervals, effectiveSize, tolerance } =
    rounds[rounds.length - 1];
  const particles = population.particles.map(({ model, params, weight, distance }) => ({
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
    warnings: [
      ...runWarnings(state),
      ...driftWarnings(state),
      ...models.flatMap(({ id }) => modelWarnings(state, id, extinctions.get(id))),
    ],
  };
}
