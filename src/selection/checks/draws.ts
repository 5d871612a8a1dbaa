import { medianDistance } from '../../correlation/pairs';
import { readLayout } from '../../correlation/sites';
import type { Model } from '../../models/model';
import { resample } from '../../numeric/resample';
import type { Prior } from '../../random/distribution';
import type { Random } from '../../random/generator';
import { reviveDistribution } from '../../random/revive';
import { show } from '../../validation/errors';
import { readCandidates, type ModelOptions } from '../candidates';
import type { SelectionResult } from '../result';
import type { Draw } from './jobs';

export function posteriorDraws(
  { particles, models }: SelectionResult,
  count: number,
  random: Random,
): Draw[] {
  const weights = particles.map(({ weight }) => weight);
  return resample(particles, weights, count, random()).map(({ model, params }) => ({
    model: models.findIndex(({ id }) => id === model),
    params,
  }));
}

export function priorDraws(
  { models }: SelectionResult,
  priors: readonly Prior[],
  count: number,
  random: Random,
): Draw[] {
  const weights = models.map(({ probability }) => probability);
  return resample([...models.keys()], weights, count, random()).map((model) => ({
    model,
    params: Object.fromEntries(
      Object.entries(priors[model]).map(([name, prior]) => [name, prior.sample(random)]),
    ),
  }));
}

/** Each model's prior, or a sentence saying which is missing: a result cannot hold a user's own distribution. */
export function restorePriors(
  result: SelectionResult,
  models: readonly Model[],
  priors: ModelOptions['priors'],
): Prior[] | string {
  const given = readCandidates({ models, priors }, medianDistance(readLayout(result.planarSites)));
  for (const [index, { id, prior }] of result.models.entries()) {
    const isOwn = (name: string): boolean =>
      name in given[index].prior && !given[index].prior[name].description;
    const missing = Object.keys(prior).find((name) => prior[name] === null && !isOwn(name));
    if (missing !== undefined) {
      return (
        `The prior of ${missing} in ${show(id)} is your own, ` +
        `so the prior predictive check needs it again in the option \`priors\`.`
      );
    }
  }
  return result.models.map(({ prior }, index) =>
    Object.fromEntries(
      Object.entries(prior).map(([name, stored]) => [
        name,
        stored ? reviveDistribution(stored) : given[index].prior[name],
      ]),
    ),
  );
}
