// From the sampler's last state to a selection's posterior.
import { adjustProbabilities, applyFactors, correctionFactors } from '../../abc/adjustment/probabilities';
import { normalize, type TracedParticle } from '../../abc/engine/particles';
import type { AbcState } from '../../abc/engine/state';
import { modelProbabilities } from '../../abc/results/intervals';
import { driftingModel } from '../../abc/results/notices';
import { abcResult, type AbcResult } from '../../abc/results/result';
import { sortByValue, weightedQuantile } from '../../numeric/weighted';
import { show } from '../../validation/errors';
import { doubts, option, type Notice } from '../../validation/notices';
import { outerNoise, trainingNoiseOf, type TrainingNoise } from './training-noise';

export interface Posterior extends AbcResult {
  trainingNoise: TrainingNoise | null;
}

const NOISE_OMITTED: Notice = {
  code: 'no-replicates',
  message:
    "The summaries were learned from a single training set, so the intervals hold only the sampler's noise. " +
    'Another training set can move a middling probability by 0.1.',
};

/** Corrected probabilities should not depend on the tolerance, so the nearer and the further particles should agree. */
function driftNotices(
  particles: TracedParticle[],
  ids: string[],
  observed: number[],
  level: number,
): Notice[] {
  const middle = weightedQuantile(
    sortByValue(particles.map(({ distance, weight }) => ({ value: distance, weight }))),
    0.5,
  );
  const halves = [
    particles.filter(({ distance }) => distance > middle),
    particles.filter(({ distance }) => distance <= middle),
  ];
  if (halves.some((half) => half.length === 0)) return [];
  const [further, nearer] = halves.map((half) =>
    modelProbabilities(adjustProbabilities(normalize(half), ids, observed), ids, level),
  );
  const id = driftingModel(further, nearer);
  if (id === undefined) return [];
  const message =
    `The probabilities still depend on the tolerance: the further half of the particles gives ${show(id)} ` +
    `${further.probabilities[id].toFixed(2)} and the nearer half ` +
    `${nearer.probabilities[id].toFixed(2)}, which is more than noise. ` +
    `A longer run may give another answer: lower ${option('minAcceptance')}.`;
  return [{ code: 'still-moving', message }];
}

/** `replicates` holds each one's own summary of the observed data. */
export function posteriorOf(state: AbcState, replicates: readonly Float64Array[]): Posterior {
  const result = abcResult(state);
  const { adjustment, population, level } = state;
  const ids = state.models.map(({ id }) => id);
  if (ids.length === 1) return { ...result, trainingNoise: null };

  const factors = adjustment && correctionFactors(population.particles, ids, adjustment.observed);
  const weighted = factors ? applyFactors(population.particles, factors) : population.particles;
  const { probabilities } = modelProbabilities(weighted, ids, level);
  const trainingNoise = trainingNoiseOf(
    ids.map((id) => probabilities[id]),
    replicates,
  );
  const ofSampler = adjustment
    ? [
        ...result.notices.filter(({ code }) => code !== 'still-moving'),
        ...driftNotices(population.particles, ids, adjustment.observed, level),
      ]
    : result.notices;
  return {
    ...result,
    ...modelProbabilities(
      weighted,
      ids,
      level,
      trainingNoise ? outerNoise(trainingNoise) : undefined,
      factors,
    ),
    particles: result.particles.map((particle, index) => ({ ...particle, weight: weighted[index].weight })),
    trainingNoise,
    ...doubts([...ofSampler, ...(trainingNoise ? [] : [NOISE_OMITTED])]),
  };
}
