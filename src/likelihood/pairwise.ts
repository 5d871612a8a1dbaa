import type { Geometry } from '../correlation/anisotropy';
import { readParams, type ParametricModel } from '../correlation/parameters';
import { readLayout, type Site } from '../correlation/sites';
import { readFrechetTable, type MarginsOption } from '../margins/frechet-check';
import { checkKeys } from '../validation/checks';
import type { Table } from '../validation/table';
import {
  checkEvaluation,
  createComposite,
  evaluateComposite,
  nameScore,
  type Evaluation,
  type PairWeights,
} from './composite';
import { checkLikelihood } from './density';

/** The options of {@link pairwiseLogLik} and {@link pairwiseScore}. */
export interface PairwiseOptions extends MarginsOption {
  /** Default: 1 for every pair. */
  weights?: PairWeights;
}

function evaluate(
  model: ParametricModel,
  params: object,
  sites: readonly Site[],
  data: Table,
  options: PairwiseOptions,
): Evaluation {
  checkKeys('options', options, ['weights', 'margins']);
  checkLikelihood(model);
  const full = readParams(model, params);
  const layout = readLayout(sites, { minSites: 2 });
  const columns = readFrechetTable(data, layout.count, options.margins);
  return checkEvaluation(
    model,
    params,
    evaluateComposite(model, full, createComposite(layout, columns, options.weights)),
  );
}

/**
 * The pairwise log-likelihood (Padoan, Ribatet and Sisson 2010): the bivariate log densities, unit Frechet margins
 * included, summed over years and pairs. A pair counts in the years in which both sites have a value.
 *
 * @param data - A row a year: unit Frechet values, or raw maxima with the option `margins`.
 * @throws {@link InputError} if the data is plainly not unit Frechet and `margins` is not given, the model has no
 * pairwise likelihood, a parameter is out of range, or sites coincide.
 * @example
 * ```ts
 * import { brownResnick, pairwiseLogLik } from 'maxstable';
 *
 * pairwiseLogLik(brownResnick, { range: 3, smooth: 1 }, [[0, 0], [1, 0]], [[0.8, 1.1], [4.2, 2.9]]);
 * ```
 */
export function pairwiseLogLik<Params extends Geometry>(
  model: ParametricModel<Params>,
  params: NoInfer<Params>,
  sites: readonly Site[],
  data: Table,
  options: PairwiseOptions = {},
): number {
  return evaluate(model, params, sites, data, options).logLik;
}

/**
 * The analytic gradient of {@link pairwiseLogLik} in each of the model's parameters, on their natural scale.
 *
 * @param data - A row a year: unit Frechet values, or raw maxima with the option `margins`.
 * @throws {@link InputError} as {@link pairwiseLogLik} does.
 * @example
 * ```ts
 * import { brownResnick, pairwiseScore } from 'maxstable';
 *
 * const { range, smooth } = pairwiseScore(brownResnick, { range: 3, smooth: 1 }, [[0, 0], [1, 0]], [[0.8, 1.1]]);
 * ```
 */
export function pairwiseScore<Params extends Geometry>(
  model: ParametricModel<Params>,
  params: NoInfer<Params>,
  sites: readonly Site[],
  data: Table,
  options: PairwiseOptions = {},
): Required<Params> {
  return nameScore<Params>(model, evaluate(model, params, sites, data, options).score);
}
