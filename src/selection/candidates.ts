import { isParametric, parameterLimits } from '../correlation/parameters';
import { familyOf } from '../families/look-up';
import { paperModels } from '../models/sets';
import type { Model } from '../models/model';
import { checkDistribution } from '../random/check';
import type { Distribution, Prior } from '../random/distribution';
import { isCustom } from '../simulate/draw';
import { checkKeys, checkNumber, describeLimits } from '../validation/checks';
import { InputError, refuse, show } from '../validation/errors';

/** Which models are compared, and what is believed of them beforehand. */
export interface ModelOptions {
  /** Defaults to `paperModels()`. One model alone estimates its parameters. */
  models?: readonly Model[];
  /**
   * Replaces default priors, in the data's units. A parameter's name applies to every model that has it, and a
   * model's id to that model: `{ range: logNormal(4, 1), 'brown-resnick': { smooth: uniform(0, 1) } }`.
   */
  priors?: Readonly<Record<string, Distribution | Prior>>;
  /** Prior probabilities by model id, up to a common factor. Each defaults to the model's `defaultWeight`, or 1. */
  weights?: Readonly<Record<string, number>>;
}

export const MODEL_OPTIONS = ['models', 'priors', 'weights'] as const;

/** A model with the prior that it competes under. */
export interface Candidate {
  model: Model;
  prior: Prior;
  weight: number;
}

export function checkModels(models: readonly Model[]): void {
  if (!Array.isArray(models) || models.length === 0)
    refuse('models', 'an array of at least one model', models);
  models.forEach((model, index) => {
    if (
      !(isParametric(model) || isCustom(model)) ||
      typeof model.id !== 'string' ||
      !(model as Model).prior
    ) {
      refuse(
        `models[${index}]`,
        'a model such as extremalT(matern), or an object with id, prior and simulate',
        model,
      );
    }
    if (isParametric(model)) familyOf(model);
    if (models.findIndex(({ id }) => id === model.id) < index) {
      throw new InputError(`models must have distinct ids, got ${show(model.id)} twice.`);
    }
  });
}

/** A prior that reaches outside the parameter's range would fail in the middle of a run. */
function checkSupport(model: Model, name: string, prior: Distribution): void {
  if (!isParametric(model)) return;
  const limits = parameterLimits(model, name);
  const [lower, upper] = [prior.quantile(0), prior.quantile(1)];
  const isInside =
    lower >= (limits.min ?? limits.above ?? -Infinity) && upper <= (limits.max ?? limits.below ?? Infinity);
  if (isInside && !(prior.integer && (lower === limits.above || upper === limits.below))) return;
  throw new InputError(
    `The prior of ${name} in ${show(model.id)} must keep to ${describeLimits('a number', limits)}, ` +
      `but runs from ${lower} to ${upper}. Wrap it in truncated(prior, lower, upper).`,
  );
}

export function readCandidates(options: ModelOptions, medianDistance: number): Candidate[] {
  const { models = paperModels(), priors = {}, weights = {} } = options;
  checkModels(models);
  const defaults = models.map(({ prior }) => (typeof prior === 'function' ? prior(medianDistance) : prior));
  const ids = models.map(({ id }) => id);
  checkKeys('priors', priors, [...new Set(defaults.flatMap((prior) => Object.keys(prior))), ...ids]);
  checkKeys('weights', weights, ids);

  return models.map((model, index) => {
    const own = (priors[model.id] ?? {}) as Prior;
    checkKeys(`priors[${show(model.id)}]`, own, Object.keys(defaults[index]));
    const entries = Object.entries(defaults[index]).map(([name, fallback]) => {
      const prior = own[name] ?? (priors[name] as Distribution | undefined) ?? fallback;
      checkDistribution(`The prior of ${name} in ${show(model.id)}`, prior);
      checkSupport(model, name, prior);
      return [name, prior];
    });
    const weight = checkNumber(`weights[${show(model.id)}]`, weights[model.id] ?? model.defaultWeight ?? 1, {
      above: 0,
    });
    return { model, prior: Object.fromEntries(entries), weight };
  });
}
