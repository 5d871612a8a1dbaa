import type { SelectionResult, StoredModel } from './result';

/** Models below this probability have too few particles for their parameters to be worth showing. */
const LEAST_PROBABILITY = 0.1;

/** The sum of the models' shares within each family, in the order of the models. */
export function totalsByFamily(
  models: readonly StoredModel[],
  shares: Record<string, number>,
): Record<string, number> {
  const totals = new Map<string, number>();
  for (const { id, family } of models) totals.set(family, (totals.get(family) ?? 0) + shares[id]);
  return Object.fromEntries(totals);
}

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
