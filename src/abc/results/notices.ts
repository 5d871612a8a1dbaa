// The reasons to doubt a run.
import { sum } from '../../numeric/sample';
import { show } from '../../validation/errors';
import { option, type Notice } from '../../validation/notices';
import type { AbcState } from '../engine/state';
import { isBudget } from '../samplers/sampler';
import { effectiveSize, FEW_PARTICLES, type ModelProbabilities } from './intervals';

/** A run whose effective size is below this share of the particles asked for gets a notice. */
const LEAST_EFFECTIVE_SHARE = 0.2;
/** The probabilities should hold still over this many falls of the tolerance. */
const SETTLING_STEPS = 2;
/** A smaller change alters no conclusion, however sure it is. */
const LEAST_DRIFT = 0.05;

function showTolerance(tolerance: number): number {
  return Number(tolerance.toPrecision(4));
}

function invalidNotices({ models, invalid, simulations }: AbcState): Notice[] {
  if (sum(invalid) === 0) return [];
  const counts = models.flatMap(({ id }, index) => (invalid[index] > 0 ? [`${id}: ${invalid[index]}`] : []));
  const message =
    `${sum(invalid)} of ${simulations} simulations had a NaN or ` +
    `infinite distance and were rejected (${counts.join(', ')}).`;
  return [{ code: 'invalid-distances', message }];
}

function stopNotices({ stopReason, population, minTolerance, sampler }: AbcState): Notice[] {
  const stopped = `The run stopped on ${stopReason} at a tolerance of ${showTolerance(population.tolerance)}`;
  if (stopReason && minTolerance !== null && population.tolerance > minTolerance)
    return [
      { code: 'tolerance-not-reached', message: `${stopped}, short of minTolerance (${minTolerance}).` },
    ];
  // Rejection is meant to spend all its simulations.
  if (!isBudget(stopReason) || (sampler === 'rejection' && stopReason === 'maxSimulations')) return [];
  return [{ code: 'budget-spent', message: `${stopped}, before the sampler had finished.` }];
}

function backOffNotices({ population: { backedOffFrom, tolerance } }: AbcState): Notice[] {
  if (backedOffFrom === undefined) return [];
  const message =
    `Too few simulations came within a tolerance of ${showTolerance(backedOffFrom)}, so the run backed off to ` +
    `${showTolerance(tolerance)}. The posterior may be wider for it. To try for longer, lower ${option('minAcceptance')}.`;
  return [{ code: 'backed-off', message }];
}

function sizeNotices({ population, particles }: AbcState): Notice[] {
  const size = effectiveSize(population.particles);
  if (size >= LEAST_EFFECTIVE_SHARE * particles) return [];
  const message = `The effective size is only ${size.toFixed(0)} of the ${particles} particles asked for.`;
  return [{ code: 'low-effective-size', message }];
}

/** A model whose probability differs between two samples by enough to matter, and by more than noise. */
export function driftingModel(before: ModelProbabilities, after: ModelProbabilities): string | undefined {
  return Object.keys(after.probabilities).find((id) => {
    const [early, late] = [before.simultaneousIntervals[id], after.simultaneousIntervals[id]];
    const change = Math.abs(after.probabilities[id] - before.probabilities[id]);
    return change >= LEAST_DRIFT && (early.upper < late.lower || late.upper < early.lower);
  });
}

/** A tolerance that was asked for, or that cannot fall, is no reason for doubt. */
function driftNotices({ rounds, stopReason }: AbcState): Notice[] {
  if (!stopReason || stopReason === 'minTolerance' || stopReason === 'tiedDistances') return [];
  const steps = rounds.filter(({ tolerance }, index) => tolerance !== rounds[index + 1]?.tolerance);
  const [before, after] = [steps[Math.max(0, steps.length - 1 - SETTLING_STEPS)], steps[steps.length - 1]];
  const moved = driftingModel(before, after);
  if (moved === undefined) return [];
  const [from, to] = [before, after].map(
    (round) => `${round.probabilities[moved].toFixed(2)} in round ${rounds.indexOf(round)}`,
  );
  const message =
    `The probabilities were still moving when the sampler stopped: ${show(moved)} went from ${from} to ${to}, ` +
    `which is more than noise. A longer run may give another answer: lower ${option('minAcceptance')}.`;
  return [{ code: 'still-moving', message }];
}

function modelNotices({ rounds, population }: AbcState, model: string, extinction?: number): Notice[] {
  const notices: Notice[] = [];
  const size = effectiveSize(population.particles.filter((particle) => particle.model === model));
  if (extinction !== undefined) {
    const message = `Model ${show(model)} has had no particles since round ${extinction}, so its probability is given as 0.`;
    notices.push({ code: 'model-extinct', message, model });
  } else if (size < FEW_PARTICLES) {
    const message =
      `The particles of model ${show(model)} have an effective ` +
      `size of ${size.toFixed(1)}, so its posterior is rough.`;
    notices.push({ code: 'few-particles', message, model });
  }
  const fallbacks = rounds.flatMap((round, index) => (round.fallbacks.includes(model) ? [index] : []));
  if (fallbacks.length > 0) {
    const message =
      `Model ${show(model)} had too few distinct particles to fit a proposal to in ` +
      `round${fallbacks.length > 1 ? 's' : ''} ${fallbacks.join(', ')}, so its prior was the fallback proposal.`;
    notices.push({ code: 'prior-proposal', message, model });
  }
  return notices;
}

export function runNotices(state: AbcState, extinctions: ReadonlyMap<string, number>): Notice[] {
  return [
    ...invalidNotices(state),
    ...stopNotices(state),
    ...backOffNotices(state),
    ...sizeNotices(state),
    ...driftNotices(state),
    ...state.models.flatMap(({ id }) => modelNotices(state, id, extinctions.get(id))),
  ];
}
