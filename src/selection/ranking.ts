import type { SelectionResult, StoredModel } from './result';

/** Models below this probability have too few particles for their parameters to be worth showing. */
const LEAST_PROBABILITY = 0.1;

/** The most probable first. */
export function rankedModels({ models, probabilities }: SelectionResult): StoredModel[] {
  return models.toSorted((first, second) => probabilities[second.id] - probabilities[first.id]);
}

/** The most probable model, and any other whose parameters are worth showing. */
export function likelyModels(result: SelectionResult): StoredModel[] {
  return rankedModels(result).filter(
    ({ id }, rank) => rank === 0 || result.probabilities[id] >= LEAST_PROBABILITY,
  );
}
