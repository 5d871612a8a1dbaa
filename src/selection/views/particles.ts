import type { Particle } from '../../abc/engine/particles';
import { builtinFamily } from '../../models/catalogue';
import { resample } from '../../numeric/resample';
import { sum } from '../../numeric/sample';
import { checkChoice } from '../../validation/checks';
import { InputError, show } from '../../validation/errors';
import { rankedModels } from '../ranking';
import type { SelectionResult, StoredModel } from '../result';

/** A model's particles, with weights that add up to one. */
export function particlesOf({ particles }: SelectionResult, id: string): Particle[] {
  const own = particles.filter(({ model, weight }) => model === id && weight > 0);
  const total = sum(own.map(({ weight }) => weight));
  return own.map((particle) => ({ ...particle, weight: particle.weight / total }));
}

/** Equally weighted parameter values that stand for a model's posterior. */
export function sampleParams(result: SelectionResult, id: string, count: number): Record<string, number>[] {
  const own = particlesOf(result, id);
  const weights = own.map(({ weight }) => weight);
  return resample(own, weights, count).map(({ params }) => params);
}

export function chooseModel(result: SelectionResult, id = rankedModels(result)[0].id): StoredModel {
  const ids = result.models.map((model) => model.id);
  checkChoice('model', id, ids);
  if (particlesOf(result, id).length === 0)
    throw new InputError(`The model ${show(id)} has no particles, so it has no posterior to draw.`);
  return result.models[ids.indexOf(id)];
}

/** Whether its parameters are the library's, and not those of a user's own simulator. */
export function isSpatial({ id, family }: StoredModel): boolean {
  return family !== id || builtinFamily(family) !== undefined;
}
