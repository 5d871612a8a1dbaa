// The one reader of a sampler's stored state.
import { checkInteger, checkNumber } from '../../validation/checks';
import { refuse } from '../../validation/errors';
import { migrate, stampOf, type Format } from '../../validation/format';
import type { AbcState } from './state';

const STATE_FORMAT: Format = {
  name: 'maxstable-abc-state',
  description: 'a state from initAbc or stepAbc',
  // Version 2 only adds fields that may be absent: the priors' scales and bounds, and what adjustment and rescaling need.
  migrations: [(stored) => stored],
};

export const STATE_STAMP = stampOf(STATE_FORMAT) as AbcState['format'];

function checkList(name: string, list: unknown, length?: number): void {
  if (Array.isArray(list) && (length === undefined ? list.length > 0 : list.length === length)) return;
  refuse(name, length === undefined ? 'an array that is not empty' : `an array of length ${length}`, list);
}

function checkObject(name: string, value: unknown): void {
  if (typeof value !== 'object' || value === null) refuse(name, 'an object', value);
}

function checkParticles({ models, population, adjustment, rescaling }: AbcState): void {
  const summaryLength = (adjustment?.observed ?? rescaling?.scales)?.length;
  checkList('state.population.particles', population?.particles);
  const namesOf = new Map(models.map(({ id, names }) => [id, names]));
  population.particles.forEach((particle, index) => {
    if (summaryLength)
      checkList(`state.population.particles[${index}].summary`, particle?.summary, summaryLength);
    const hasParams = namesOf.get(particle?.model)?.every((name) => Number.isFinite(particle.params?.[name]));
    if (hasParams && particle.weight >= 0 && typeof particle.distance === 'number') return;
    const expected = "a particle of one of the models, with that model's params, a weight and a distance";
    refuse(`state.population.particles[${index}]`, expected, particle);
  });
}

/** A state of any released version, checked and in the present layout. */
export function readState(value: unknown): AbcState {
  const state = migrate(STATE_FORMAT, 'state', value) as unknown as AbcState;
  const { seed, sampler, models, rounds, stopReason } = state;
  if (typeof seed !== 'string') checkNumber('state.seed', seed);
  if (typeof sampler !== 'string') refuse('state.sampler', 'a name', sampler);
  if (stopReason !== null && typeof stopReason !== 'string')
    refuse('state.stopReason', 'a reason or null', stopReason);
  if (state.minTolerance !== null) checkNumber('state.minTolerance', state.minTolerance);
  checkNumber('state.level', state.level, { above: 0, below: 1 });
  checkInteger('state.particles', state.particles, { min: 2 });
  checkInteger('state.simulations', state.simulations, { min: 0 });
  checkObject('state.fingerprint', state.fingerprint);
  checkList('state.models', models);
  models.forEach((model, index) => {
    if (typeof model?.id !== 'string' || !Array.isArray(model.names))
      refuse(`state.models[${index}]`, 'an object with id and names', model);
  });
  checkList('state.invalid', state.invalid, models.length);
  checkList('state.rounds', rounds);
  rounds.forEach((round, index) => {
    for (const field of ['probabilities', 'intervals', 'simultaneousIntervals', 'fallbacks'] as const)
      checkObject(`state.rounds[${index}].${field}`, round?.[field]);
    for (const { id } of models)
      checkNumber(`state.rounds[${index}].probabilities.${id}`, round.probabilities[id]);
  });
  if (state.adjustment) checkList('state.adjustment.observed', state.adjustment.observed);
  if (state.rescaling) {
    checkList('state.rescaling.scales', state.rescaling.scales);
    checkObject('state.rescaling.gates', state.rescaling.gates);
  }
  checkParticles(state);
  checkNumber('state.population.tolerance', state.population.tolerance);
  return state;
}
