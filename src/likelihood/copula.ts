import type { Geometry } from '../correlation/anisotropy';
import { pairDissimilarities } from '../correlation/dissimilarity';
import { listPairs } from '../correlation/pairs';
import { readParams, type FullParams, type ParametricModel } from '../correlation/parameters';
import { readLayout, type Layout, type Site } from '../correlation/sites';
import { familyOf } from '../families/look-up';
import { readFrechetTable, type MarginsOption } from '../margins/frechet-check';
import { cholesky, logDeterminant, solve } from '../numeric/dense';
import { indices, sum } from '../numeric/sample';
import { checkKeys } from '../validation/checks';
import { refuse } from '../validation/errors';
import type { Columns, Table } from '../validation/table';
import { checkEvaluation, nameScore, scoreOrder, type Evaluation } from './composite';

/** A correlation matrix that leaves a site less variance than this is numerically singular. */
const LEAST_VARIANCE = 1e-14;

/** Years in which the same sites have values, and so share one correlation matrix. */
interface Pattern {
  sites: number[];
  years: number[];
}

function findPatterns({ years, sites, values }: Columns): Pattern[] {
  const patterns = new Map<string, Pattern>();
  for (let year = 0; year < years; year++) {
    const present = indices(sites).filter((site) => !Number.isNaN(values[site * years + year]));
    const key = present.join();
    if (!patterns.has(key)) patterns.set(key, { sites: present, years: [] });
    patterns.get(key)!.years.push(year);
  }
  return [...patterns.values()].filter((pattern) => pattern.sites.length > 0);
}

/** The full likelihood of an elliptical copula; NaN where the correlation matrix is numerically singular. */
export function evaluateCopula(
  model: ParametricModel,
  params: FullParams,
  layout: Layout,
  data: Columns,
): Evaluation {
  const { count } = layout;
  const { values, size, slopes } = pairDissimilarities(model, params, layout, listPairs(count));
  const pairOf = (first: number, second: number): number =>
    (first * (2 * count - first - 3)) / 2 + second - 1;
  const yearTerm = familyOf(model).fullDensity!(params);
  const score = new Float64Array(scoreOrder(model).length);
  let logLik = 0;

  for (const { sites, years } of findPatterns(data)) {
    const factor = cholesky(
      sites.length,
      (later, earlier) => (later === earlier ? 1 : 1 - values[pairOf(sites[earlier], sites[later])]),
      LEAST_VARIANCE,
    );
    if (!factor) return { logLik: NaN, score };
    const inverse = sites.map((site) =>
      solve(
        factor,
        sites.map((other) => (other === site ? 1 : 0)),
      ),
    );
    const terms = years.map((year) =>
      yearTerm(
        sites.map((site) => data.values[site * data.years + year]),
        inverse,
      ),
    );
    logLik += sum(terms.map((term) => term.logDensity)) - (years.length * logDeterminant(factor)) / 2;
    for (let index = size; index < score.length; index++)
      score[index] += sum(terms.map((term) => term.ownSlopes[index - size]));

    for (let first = 0; first < sites.length; first++) {
      for (let second = first + 1; second < sites.length; second++) {
        let slope = years.length * inverse[first][second];
        for (const { pull } of terms) slope -= pull[first] * pull[second];
        const pair = pairOf(sites[first], sites[second]);
        for (let index = 0; index < size; index++) score[index] += slope * slopes[size * pair + index];
      }
    }
  }
  return { logLik, score };
}

function evaluate(
  model: ParametricModel,
  params: object,
  sites: readonly Site[],
  data: Table,
  options: MarginsOption,
): Evaluation {
  checkKeys('options', options, ['margins']);
  const full = readParams(model, params);
  if (!familyOf(model).fullDensity)
    refuse('model', 'a t copula or a Gaussian copula, the only families with a full likelihood', model.id);
  const layout = readLayout(sites, { minSites: 2 });
  const columns = readFrechetTable(data, layout.count, options.margins);
  return checkEvaluation(model, params, evaluateCopula(model, full, layout, columns));
}

/**
 * The full log-likelihood of a t copula (Demarta and McNeil 2005) or a Gaussian copula, with unit Frechet margins. Each year counts with
 * the sites that have a value in it.
 *
 * @throws {@link InputError} if the model is neither, the data is plainly not unit Frechet and `margins` is not given,
 * or the correlation matrix is
 * numerically singular.
 * @example
 * ```ts
 * import { copulaLogLik, matern, tCopula } from 'maxstable';
 *
 * copulaLogLik(tCopula(matern), { range: 3, smooth: 1, dof: 4 }, [[0, 0], [1, 0], [0, 2]], [[0.8, 1.1, 2.5]]);
 * ```
 */
export function copulaLogLik<Params extends Geometry>(
  model: ParametricModel<Params>,
  params: NoInfer<Params>,
  sites: readonly Site[],
  data: Table,
  options: MarginsOption = {},
): number {
  return evaluate(model, params, sites, data, options).logLik;
}

/**
 * The analytic gradient of {@link copulaLogLik} in each parameter, on its natural scale.
 *
 * @throws {@link InputError} as {@link copulaLogLik} does.
 * @example
 * ```ts
 * import { copulaScore, matern, tCopula } from 'maxstable';
 *
 * copulaScore(tCopula(matern), { range: 3, smooth: 1, dof: 4 }, [[0, 0], [1, 0], [0, 2]], [[0.8, 1.1, 2.5]]).dof;
 * ```
 */
export function copulaScore<Params extends Geometry>(
  model: ParametricModel<Params>,
  params: NoInfer<Params>,
  sites: readonly Site[],
  data: Table,
  options: MarginsOption = {},
): Required<Params> {
  return nameScore<Params>(model, evaluate(model, params, sites, data, options).score);
}
