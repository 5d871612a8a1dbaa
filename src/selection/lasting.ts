/* Whether stations stay dependent however rare the event: what a result believes of it, and what its models assume. */
import { isParametric, readParams } from '../correlation/parameters';
import { familyOf } from '../families/look-up';
import type { Model } from '../models/model';
import { indices, mean, sum } from '../numeric/sample';
import { reviveDistribution } from '../random/revive';
import { checkKeys } from '../validation/checks';
import type { Notice } from '../validation/notices';
import { trainingSlopes } from './training-noise';
import { checkResult } from './open-result';
import { modelsOf, type SelectionResult, type StoredModel } from './result';
import { particlesOf } from './views/particles';

/** The answer of {@link lastingDependence}. */
export interface LastingDependence {
  /** The posterior probability that dependence lasts into the far tail. */
  probability: number;
  /** Its standard error from the sampler and, where the result has measured it, from training. */
  monteCarloError: number;
  /** The same probability before the data. At 1 or 0 the models assume the answer, and the data had no say. */
  prior: number;
}

const PRIOR_STEPS = 200;

/** `null` for a user's own simulator, of whose tail nothing is known. */
export function lastsUnder(model: Model, params: Record<string, number>): boolean | null {
  return isParametric(model) ? familyOf(model).lasts(readParams(model, params)) : null;
}

function posteriorShare(result: SelectionResult, model: Model): number {
  const particles = particlesOf(result, model.id);
  return sum(particles.map(({ params, weight }) => (lastsUnder(model, params) ? weight : 0)));
}

/** One parameter at most decides the tail, so all may run through their priors together. */
function priorShare(result: SelectionResult, model: Model, { prior }: StoredModel): number {
  const known = Object.entries(prior).flatMap(([name, stored]) =>
    stored ? [{ name, distribution: reviveDistribution(stored) }] : [],
  );
  // A result cannot hold a user's own prior, for which the posterior stands in.
  if (known.length < Object.keys(prior).length) return posteriorShare(result, model);
  const lastsAt = (share: number): boolean | null =>
    lastsUnder(
      model,
      Object.fromEntries(known.map(({ name, distribution }) => [name, distribution.quantile(share)])),
    );
  return mean(indices(PRIOR_STEPS).map((step) => Number(lastsAt((step + 0.5) / PRIOR_STEPS))));
}

/** Exactly 0 or 1 if all the shares are. */
function weightedShare(shares: number[], weights: number[]): number {
  const share = sum(shares.map((own, model) => own * weights[model])) / sum(weights);
  return Number(share.toFixed(12));
}

/** `models` are the result's, in its order. */
export function lastingOf(result: SelectionResult, models: readonly Model[]): LastingDependence | null {
  if (!models.every((model) => isParametric(model))) return null;
  const weights = models.map(({ id }) =>
    sum(result.particles.map(({ model, weight }) => (model === id ? weight : 0))),
  );
  const priorShares = models.map((model, index) => priorShare(result, model, result.models[index]));
  const shares = models.map((model, index) =>
    weights[index] > 0 ? Number(posteriorShare(result, model).toFixed(12)) : priorShares[index],
  );
  const probability = weightedShare(shares, weights);
  const { variance } = trainingSlopes(
    result,
    shares.map((share) => share - probability),
  );
  return {
    probability,
    monteCarloError: Math.sqrt(variance + (probability * (1 - probability)) / result.effectiveSize),
    prior: weightedShare(
      priorShares,
      result.models.map((model) => model.probability),
    ),
  };
}

export const TAIL_ASSUMPTIONS = {
  lasting:
    'Every model compared assumes that stations stay dependent however rare the event. If dependence fades instead, ' +
    'as it often does, the chance of widespread rare extremes can be overstated tenfold or more.',
  fading:
    'Every model compared assumes that dependence fades as events grow rarer. If it lasts instead, the chance of ' +
    'widespread rare extremes can be understated tenfold or more.',
};

/** The kind of tail that all the models have, if they agree. */
export function assumedTail(lasting: LastingDependence | null): keyof typeof TAIL_ASSUMPTIONS | undefined {
  return lasting?.prior === 1 ? 'lasting' : lasting?.prior === 0 ? 'fading' : undefined;
}

export function assumptionNotices(lasting: LastingDependence | null): Notice[] {
  const tail = assumedTail(lasting);
  if (!tail) return [];
  const message = `${TAIL_ASSUMPTIONS[tail]} To weigh both kinds, select again with \`models: wideModels()\`.`;
  return [{ code: `assumes-${tail}-dependence`, message }];
}

/**
 * The probability that stations stay dependent however rare the event (asymptotic dependence). The paper's five models
 * all assume so; {@link wideModels} starts from even odds. A short record seldom settles it.
 *
 * @returns `null` if a model has a simulator of your own, whose tail is unknown.
 * @throws {@link InputError} if `result` is not from `selectModel`, or has a model of your own that `models` lacks.
 * @example
 * ```ts
 * import { lastingDependence, selectModel, wideModels, type StationData } from 'maxstable';
 *
 * declare const data: StationData;
 * const result = await selectModel(data, { models: wideModels(), seed: 1 });
 * console.log(lastingDependence(result)?.probability);
 * ```
 */
export function lastingDependence(
  result: SelectionResult,
  options: { models?: readonly Model[] } = {},
): LastingDependence | null {
  checkResult(result);
  checkKeys('options', options, ['models']);
  return lastingOf(result, modelsOf(result, options.models));
}
