import digamma from '@stdlib/math-base-special-digamma';
import gammaln from '@stdlib/math-base-special-gammaln';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import type { Geometry } from '../correlation/anisotropy';
import { pairDissimilarities } from '../correlation/dissimilarity';
import { listPairs } from '../correlation/pairs';
import { readParams, type FullParams, type ParametricModel } from '../correlation/parameters';
import { readLayout, type Layout, type Site } from '../correlation/sites';
import { indices, sum } from '../numeric/sample';
import { student, type Student } from '../numeric/student';
import { refuse } from '../validation/errors';
import { readTable, type Columns, type Table } from '../validation/table';
import { checkEvaluation, nameScore, PARAMETERS, type Evaluation } from './composite';
import { copulaCell, shiftedValue } from './terms';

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

interface YearTerm {
  /** Without the determinant. */
  logDensity: number;
  dofSlope: number;
  /** Its outer product is the slope of the quadratic form's term in the correlation matrix. */
  pull: number[];
}

function yearTerm(row: number[], inverse: number[][], distribution: Student): YearTerm {
  const { dof } = distribution;
  const count = row.length;
  const cells = row.map((z) => copulaCell(z, distribution));
  const shift = cells.reduce((most, cell) => Math.max(most, Math.abs(cell.angle)), 0);
  const shifted = cells.map((cell) => shiftedValue(cell, shift));
  const solved = inverse.map((line) =>
    line.reduce((total, entry, site) => total + entry * shifted[site][0], 0),
  );
  const form = Math.exp(-2 * shift) + sum(solved.map((value, site) => value * shifted[site][0]));
  const formSlope = 2 * sum(solved.map((value, site) => value * shifted[site][1]));
  const logForm = 2 * shift + Math.log(form);
  const power = (dof + count) / 2;
  const constant = (of: typeof gammaln): number =>
    of(power) + (count - 1) * of(dof / 2) - count * of((dof + 1) / 2);
  return {
    logDensity: constant(gammaln) - power * logForm + sum(cells.map((cell) => cell.margin)),
    dofSlope:
      (constant(digamma) - logForm) / 2 -
      (power * formSlope) / form +
      sum(cells.map((cell) => cell.marginSlope)),
    pull: solved.map((value) => value * Math.sqrt((2 * power) / form)),
  };
}

/** The full likelihood of the t copula; NaN where the correlation matrix is numerically singular. */
export function evaluateCopula(
  model: ParametricModel,
  params: FullParams,
  layout: Layout,
  data: Columns,
): Evaluation {
  const { count } = layout;
  const { values, slopes } = pairDissimilarities(model, params, layout, listPairs(count));
  const pairOf = (first: number, second: number): number =>
    (first * (2 * count - first - 3)) / 2 + second - 1;
  const distribution = student(params.dof);
  const score = new Float64Array(PARAMETERS.length);
  let logLik = 0;

  for (const { sites, years } of findPatterns(data)) {
    const correlations = sites.map((first) =>
      sites.map((second) =>
        first === second ? 1 : 1 - values[pairOf(Math.min(first, second), Math.max(first, second))],
      ),
    );
    const cholesky = new CholeskyDecomposition(correlations);
    const diagonal = cholesky.lowerTriangularMatrix.diag();
    if (!diagonal.every((entry) => entry > 1e-7)) return { logLik: NaN, score };
    const inverse = cholesky.solve(Matrix.eye(sites.length)).to2DArray();
    const terms = years.map((year) =>
      yearTerm(
        sites.map((site) => data.values[site * data.years + year]),
        inverse,
        distribution,
      ),
    );
    logLik += sum(terms.map((term) => term.logDensity)) - years.length * sum(diagonal.map(Math.log));
    score[4] += sum(terms.map((term) => term.dofSlope));

    for (let first = 0; first < sites.length; first++) {
      for (let second = first + 1; second < sites.length; second++) {
        let slope = years.length * inverse[first][second];
        for (const { pull } of terms) slope -= pull[first] * pull[second];
        const pair = pairOf(sites[first], sites[second]);
        for (let index = 0; index < 4; index++) score[index] += slope * slopes[4 * pair + index];
      }
    }
  }
  return { logLik, score };
}

function evaluate(model: ParametricModel, params: object, sites: readonly Site[], data: Table): Evaluation {
  const full = readParams(model, params);
  if (model.family !== 't-copula')
    refuse('model', 'a t copula, the only family with a full likelihood', model.id);
  const layout = readLayout(sites, { minSites: 2 });
  const columns = readTable('data', data, { frechet: true, sites: layout.count });
  return checkEvaluation(model, params, evaluateCopula(model, full, layout, columns));
}

/**
 * The full log-likelihood of a t copula with unit Frechet margins (Demarta and McNeil 2005). Each year counts with
 * the sites that have a value in it.
 *
 * @throws {@link InputError} if the model is max-stable, a value is not positive, or the correlation matrix is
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
): number {
  return evaluate(model, params, sites, data).logLik;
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
): Required<Params> {
  return nameScore<Params>(model, evaluate(model, params, sites, data).score);
}
