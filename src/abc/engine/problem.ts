import { sum } from '../../numeric/sample';
import { checkDistribution } from '../../random/check';
import {
  isAsDescribed,
  type Distribution,
  type DistributionDescription,
  type Prior,
} from '../../random/distribution';
import type { Random } from '../../random/generator';
import { checkFunction, checkKeys, checkNumber } from '../../validation/checks';
import { InputError, refuse, show } from '../../validation/errors';
import type { Portable } from '../../validation/source';

/** Parameter values by name. */
export type AbcParams = Record<string, number>;

/** One candidate explanation of the data. */
export interface AbcModel<Data = unknown> {
  /** Its name in results. */
  id: string;
  /** A distribution for each parameter; `{}` if it has none. */
  prior: Prior;
  /** Its prior probability, up to a factor common to all models. Defaults to 1. */
  weight?: number;
  /** Simulates one data set. Runs are repeatable if all its randomness comes from `random`. */
  simulate(params: AbcParams, random: Random): Data | Promise<Data>;
}

/** Models, data, and how to compare simulated data with them. */
export interface AbcProblem<Data = unknown, Summary = ArrayLike<number>> extends Portable {
  /** The candidates; one alone estimates its parameters. */
  models: readonly AbcModel<Data>[];
  /** The data, in the form that the models simulate. */
  observed: Data;
  /** Reduces a data set to numbers, and may reuse the array that it returns. Defaults to the data themselves. */
  summarize?(data: Data): Summary;
  /** Smaller is closer, and may be negative; `NaN` or `Infinity` rejects. Defaults to Euclidean. */
  distance?(simulated: Summary, observed: Summary): number;
}

/** A model as samplers see it: its prior, without its simulator. */
export interface ModelPrior {
  /** The model's id. */
  id: string;
  /** Its prior probability; these sum to 1. */
  probability: number;
  /** The names of its parameters. */
  names: string[];
  /** Their priors, in the same order. */
  distributions: Distribution[];
  /** Draws parameters from the prior. */
  sample(random: Random): AbcParams;
  /** The log prior density of parameters, given the model. */
  logDensity(params: AbcParams): number;
}

/** Draws one of a model's parameters from its prior. */
export function drawValue({ id, names, distributions }: ModelPrior, index: number, random: Random): number {
  const value = distributions[index].sample(random);
  if (!Number.isFinite(value))
    refuse(`A draw from the prior of ${names[index]} in ${show(id)}`, 'finite', value);
  return value;
}

export function toModelPrior({ id, prior }: Pick<AbcModel, 'id' | 'prior'>, probability: number): ModelPrior {
  const names = Object.keys(prior);
  const distributions = Object.values(prior);
  const model: ModelPrior = {
    id,
    probability,
    names,
    distributions,
    sample(random) {
      const params: AbcParams = {};
      for (let index = 0; index < names.length; index++)
        params[names[index]] = drawValue(model, index, random);
      return params;
    },
    logDensity(params) {
      let total = 0;
      for (let index = 0; index < names.length; index++)
        total += distributions[index].logDensity(params[names[index]]);
      return total;
    },
  };
  return model;
}

function checkModel(name: string, model: AbcModel): void {
  if (typeof model !== 'object' || model === null)
    refuse(name, 'an object with id, prior and simulate', model);
  checkKeys(name, model, ['id', 'prior', 'weight', 'simulate', 'source']);
  const { id, prior, weight = 1 } = model;
  if (typeof id !== 'string' || id === '') refuse(`${name}.id`, 'a non-empty string', id);
  if (typeof prior !== 'object' || prior === null || Array.isArray(prior)) {
    refuse(`${name}.prior`, 'an object with a distribution for each parameter', prior);
  }
  for (const key of Object.keys(prior)) checkDistribution(`${name}.prior.${key}`, prior[key]);
  checkNumber(`${name}.weight`, weight, { above: 0 });
  checkFunction(`${name}.simulate`, model.simulate);
}

/** Checks a problem and gives the priors of its models. */
export function readProblem(problem: AbcProblem<unknown, unknown>): ModelPrior[] {
  checkKeys('problem', problem, ['models', 'observed', 'summarize', 'distance', 'source']);
  const { models, observed, summarize, distance } = problem;
  if (!Array.isArray(models) || models.length === 0)
    refuse('models', 'an array of at least one model', models);
  models.forEach((model, index) => {
    checkModel(`models[${index}]`, model);
    if (models.findIndex(({ id }) => id === model.id) < index) {
      throw new InputError(`models must have distinct ids, got ${show(model.id)} twice.`);
    }
  });
  if (observed === undefined) refuse('observed', 'the data', observed);
  if (summarize !== undefined) checkFunction('summarize', summarize);
  if (distance !== undefined) checkFunction('distance', distance);

  const weights = models.map(({ weight = 1 }) => weight);
  return models.map((model, index) => toModelPrior(model, weights[index] / sum(weights)));
}

/** An index drawn with the given probabilities, which sum to 1. */
export function drawIndex(probabilities: readonly number[], random: Random): number {
  let rest = random();
  for (let index = 0; index < probabilities.length - 1; index++) {
    rest -= probabilities[index];
    if (rest < 0) return index;
  }
  return probabilities.length - 1;
}

/** Whether a parameter is regressed and proposed as its logarithm. */
export function isLogScale({ scale, integer }: Distribution): boolean {
  return scale === 'log' && !integer;
}

/** What a stored state keeps of a model. */
export interface ModelOutline {
  /** The model's id. */
  id: string;
  /** The names of its parameters. */
  names: string[];
  /** The scale of each one's prior. Absent from states of version 1. */
  scales?: ('linear' | 'log')[];
  /** The ends of each one's support, `null` where it has none; for an integer, `null` in place of both. */
  bounds?: ((number | null)[] | null)[];
}

export function outlineOf({ id, names, distributions }: ModelPrior): ModelOutline {
  const endOf = (prior: Distribution, level: number): number | null =>
    Number.isFinite(prior.quantile(level)) ? prior.quantile(level) + 0 : null;
  return {
    id,
    names,
    scales: distributions.map((prior) => (isLogScale(prior) ? 'log' : 'linear')),
    bounds: distributions.map((prior) => (prior.integer ? null : [endOf(prior, 0), endOf(prior, 1)])),
  };
}

/** A model's prior as plain data. */
export interface DescribedPrior {
  id: string;
  probability: number;
  parameters: [name: string, description: DistributionDescription][];
}

/** The priors in the form that reaches workers, or `undefined` if any is a user's own. */
export function describePriors(models: ModelPrior[]): DescribedPrior[] | undefined {
  if (!models.every(({ distributions }) => distributions.every(isAsDescribed))) return undefined;
  return models.map(({ id, probability, names, distributions }) => ({
    id,
    probability,
    parameters: names.map((name, index) => [name, distributions[index].description!]),
  }));
}
