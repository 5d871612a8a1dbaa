import { doubts, noticesOf } from '../validation/notices';
import { dot } from '../numeric/dense';
import { checkNumber } from '../validation/checks';
import { InputError } from '../validation/errors';
import { addMultiple, findBasis, project, removeMean, ROUNDING, type BasisColumn } from './basis';
import {
  checkFit,
  checkLength,
  linearPredictor,
  mapRows,
  readDesign,
  readNames,
  readOptions,
  type Covariates,
  type Design,
  type DesignOptions,
  type RegressionFit,
  type RegressionOptions,
  type EliminationStep,
} from './design';

/** A least-squares fit. Its `aic` is n log(rss / n) + 2 (terms + 1). */
export interface LinearFit extends RegressionFit {
  /** The prediction where every term is 0. */
  intercept: number;
  /** One for each of `terms`. */
  coefficients: number[];
  /** The residual sum of squares. */
  rss: number;
}

/** A term and its row of R^-1. Its coefficient is row . Q'y, with variance proportional to row . row. */
interface Term {
  source: BasisColumn;
  row: Float64Array;
}

function invertTriangle(basis: readonly BasisColumn[]): Term[] {
  return basis.map((source, index) => {
    const row = new Float64Array(basis.length);
    for (let column = index; column < basis.length; column++) {
      const { loadings } = basis[column];
      let rest = column === index ? 1 : 0;
      for (let inner = index; inner < column; inner++) rest -= row[inner] * loadings[inner];
      row[column] = rest / loadings[column];
    }
    return { source, row };
  });
}

/** The sweep operator in square-root form: constrains one coefficient to 0 by projecting its row out of the rest. */
function sweepOut(terms: Term[], index: number, effects: Float64Array): void {
  const [{ row }] = terms.splice(index, 1);
  const squares = dot(row, row);
  for (const vector of [effects, ...terms.map((term) => term.row)])
    addMultiple(vector, -dot(vector, row) / squares, row);
}

function fitResponse(
  response: ArrayLike<number>,
  basis: BasisColumn[],
  names: string[],
  stepwise: boolean,
): LinearFit {
  const residuals = Float64Array.from(response);
  const rows = residuals.length;
  const rounding = Math.max(ROUNDING ** 2 * dot(residuals, residuals), 1e-300);
  if (rounding === Infinity) throw new InputError('y is too large to square. Rescale it.');
  const average = removeMean(residuals);
  const effects = Float64Array.from(project(residuals, basis));
  const terms = invertTriangle(basis);
  const aicOf = (rss: number, count: number): number =>
    rows * Math.log(Math.max(rss, rounding) / rows) + 2 * (count + 1);

  let rss = dot(residuals, residuals);
  const path: EliminationStep[] = [];
  while (stepwise && terms.length > 0) {
    const rises = terms.map(({ row }) => dot(row, effects) ** 2 / dot(row, row));
    const weakest = rises.indexOf(Math.min(...rises));
    const aic = aicOf(rss + rises[weakest], terms.length - 1);
    if (aic >= aicOf(rss, terms.length)) break;
    path.push({ dropped: names[terms[weakest].source.column], aic });
    rss += rises[weakest];
    sweepOut(terms, weakest, effects);
  }

  const coefficients = terms.map(({ source, row }) => dot(row, effects) / source.spread + 0);
  const means = terms.map(({ source }) => source.centre + source.offset * source.spread);
  const columns = terms.map(({ source }) => source.column);
  return {
    names: [...names],
    terms: columns.map((column) => names[column]),
    columns,
    intercept: coefficients.reduce((rest, coefficient, term) => rest - coefficient * means[term], average),
    coefficients,
    rss,
    aic: aicOf(rss, terms.length),
    path,
    ...doubts(
      rss > rounding
        ? []
        : [{ code: 'exact-fit', message: 'The fit is exact, so the AIC reflects only rounding error.' }],
    ),
  };
}

/** Fits several responses on one flat design, which is decomposed once. */
export function fitLinearDesign(
  design: Design,
  responses: readonly ArrayLike<number>[],
  options: DesignOptions = {},
): LinearFit[] {
  const names = readNames(options.names, design.columns);
  for (const response of responses) {
    checkLength('y', response, design.rows);
    for (let row = 0; row < design.rows; row++) {
      if (!Number.isFinite(response[row])) checkNumber(`y[${row}]`, response[row]);
    }
  }
  const { basis, notices } = findBasis(design, names);
  return responses.map((response) => {
    const fit = fitResponse(response, basis, names, options.stepwise ?? true);
    return { ...fit, ...doubts([...notices, ...noticesOf(fit)]) };
  });
}

/**
 * Least squares with an intercept, by QR decomposition. Constant and collinear columns are left out with a warning.
 *
 * @throws {@link InputError} if a value is not finite, the sizes disagree or an option is unknown.
 * @example
 * ```ts
 * import { fitLinear } from 'maxstable/regression';
 *
 * const { intercept, coefficients } = fitLinear([[1], [2], [3], [4]], [3.1, 4.9, 7.2, 8.8]);
 * console.log(intercept, coefficients);
 * ```
 */
export function fitLinear(x: Covariates, y: ArrayLike<number>, options: RegressionOptions = {}): LinearFit {
  return fitLinearDesign(readDesign(x), [y], { ...readOptions(options), stepwise: false })[0];
}

/**
 * Least squares with backward selection, as R's `step(lm(...))`: drops the term whose loss lowers
 * n log(rss / n) + 2 (terms + 1) the most, until none does. Constant and collinear columns go first, with a warning.
 *
 * @throws {@link InputError} if a value is not finite, the sizes disagree or an option is unknown.
 * @example
 * ```ts
 * import { stepwiseLinear } from 'maxstable/regression';
 *
 * const x = [[1, 5], [2, 3], [3, 6], [4, 6], [5, 2], [6, 4]];
 * const fit = stepwiseLinear(x, [3.1, 4.9, 7.2, 8.8, 11.1, 12.9], { names: ['dose', 'day'] });
 * console.log(fit.terms, fit.aic);
 * ```
 */
export function stepwiseLinear(
  x: Covariates,
  y: ArrayLike<number>,
  options: RegressionOptions = {},
): LinearFit {
  return fitLinearDesign(readDesign(x), [y], readOptions(options))[0];
}

/** The prediction for one unchecked row of all the columns. */
function predictLinearRow(fit: LinearFit, row: ArrayLike<number>): number {
  return linearPredictor(fit.intercept, fit.coefficients, fit.columns, row);
}

/**
 * The fitted mean of each row. Rows hold all the columns that the fit was given, dropped ones too.
 *
 * @throws {@link InputError} if a row has another length or a value that is not finite.
 * @example
 * ```ts
 * import { fitLinear, predictLinear } from 'maxstable/regression';
 *
 * const fit = fitLinear([[1], [2], [3], [4]], [3.1, 4.9, 7.2, 8.8]);
 * console.log(predictLinear(fit, [[2.5], [5]]));
 * ```
 */
export function predictLinear(fit: LinearFit, x: Covariates): number[] {
  checkFit(fit, 'coefficients', 'fitLinear or stepwiseLinear');
  checkNumber('fit.intercept', fit.intercept);
  return mapRows(x, fit.names.length, (row) => predictLinearRow(fit, row));
}
