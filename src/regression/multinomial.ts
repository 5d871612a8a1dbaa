import { doubts } from '../validation/notices';
import { indices } from '../numeric/sample';
import { InputError } from '../validation/errors';
import { findBasis } from './basis';
import {
  checkFit,
  columnOf,
  countClasses,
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
import { LogitLikelihood } from './logit-likelihood';
import { LogitSolver, type LogitSolution } from './logit-solver';
import { softmax } from './softmax';

/** A multinomial logit with class 0 as its baseline. Its `aic` is -2 logLik + 2 (classes - 1)(terms + 1). */
export interface MultinomialFit extends RegressionFit {
  /** One for each class; that of class 0 is 0. */
  intercepts: number[];
  /** By class, then by term: the change in the log odds against class 0, whose own row is all 0. */
  coefficients: number[][];
  /** The maximised log-likelihood. */
  logLik: number;
}

const MOST_COEFFICIENTS = 4_000;

/**
 * The column whose removal lowers the AIC most, if any does. Wald's estimates order the candidates, and each
 * that might win is refitted. They are trusted less when there are few rows to a coefficient. This screen is a
 * heuristic with a wide margin, which the tests compare with an exhaustive search.
 */
function findWeakest(
  solver: LogitSolver,
  current: LogitSolution,
  logits: number,
  rows: number,
): { column: number; solution: LogitSolution } | undefined {
  const trust = Math.max(0, 0.9 - Math.sqrt(current.coefficients.length / rows));
  const rises = solver.estimateRises(current);
  const candidates = indices(rises.length)
    .slice(1)
    .sort((left, right) => rises[left] - rises[right]);
  let weakest;
  let target = current.loss + logits;
  for (const column of candidates) {
    if (current.loss + trust * rises[column] > target - 1e-6) break;
    const solution = solver.fitWithout(column, current, target);
    if (solution.loss >= target) continue;
    weakest = { column, solution };
    target = solution.loss;
  }
  return weakest;
}

/** Whether a threshold on this column alone has all of some class on one side and all the rest on the other. */
function separatesAlone(values: Float64Array, labels: ArrayLike<number>, classes: number): boolean {
  return indices(classes).some((label) => {
    const [inside, outside] = [true, false].map((wanted) => {
      const group = values.filter((_, row) => (labels[row] === label) === wanted).sort();
      return { least: group[0], most: group[group.length - 1] };
    });
    return inside.most <= outside.least || outside.most <= inside.least;
  });
}

function describeSeparation(culprits: string[]): string {
  const cause = culprits.length > 0 ? culprits.join(', ') : 'the columns together';
  return (
    `Some classes are perfectly separated by ${cause}, so the likelihood has no maximum. ` +
    'The fit stops where it no longer improves: ' +
    'the separating coefficients are arbitrarily large, and their probabilities overconfident.'
  );
}

/** Fits a multinomial logit on a flat design. */
export function fitMultinomialDesign(
  design: Design,
  labels: ArrayLike<number>,
  options: DesignOptions = {},
): MultinomialFit {
  const names = readNames(options.names, design.columns);
  const classes = countClasses('y', labels, design.rows);
  const logits = classes - 1;
  if (logits * (design.columns + 1) > MOST_COEFFICIENTS) {
    throw new InputError(
      `A multinomial fit takes at most ${MOST_COEFFICIENTS} coefficients, ` +
        `got ${logits * (design.columns + 1)} from ${classes} classes and ${design.columns} columns.`,
    );
  }
  const { basis: terms, notices } = findBasis(design, names);
  const covariates = terms.map(({ column, centre, spread }) =>
    columnOf(design, column).map((value) => (value - centre) / spread),
  );
  const solver = new LogitSolver(new LogitLikelihood(covariates, labels, classes));
  const aicOf = ({ loss, coefficients }: LogitSolution): number => 2 * (loss + coefficients.length);

  const full = solver.fit();
  if (full.separated) {
    const culprits = terms.filter((_, term) => separatesAlone(covariates[term], labels, classes));
    notices.push({
      code: 'separation',
      message: describeSeparation(culprits.map(({ column }) => names[column])),
    });
  }
  let current: LogitSolution = full;
  let converged = full.converged;
  const path: EliminationStep[] = [];
  while (options.stepwise ?? true) {
    const weakest = findWeakest(solver, current, logits, design.rows);
    if (!weakest) break;
    current = solver.removeColumn(weakest.column, weakest.solution);
    converged &&= current.converged;
    const [{ column }] = terms.splice(weakest.column - 1, 1);
    path.push({ dropped: names[column], aic: aicOf(current) });
  }
  current = solver.polish(current);
  if (!converged)
    notices.push({
      code: 'not-converged',
      message:
        'The multinomial fit did not converge, so its coefficients and AIC are approximate. ' +
        'Transform columns that have extreme outliers.',
    });

  const standardised = (column: number, label: number): number =>
    label === 0 ? 0 : current.coefficients[column * logits + label - 1];
  const coefficients = indices(classes).map((label) =>
    terms.map(({ spread }, term) => standardised(term + 1, label) / spread),
  );
  return {
    names,
    terms: terms.map(({ column }) => names[column]),
    columns: terms.map(({ column }) => column),
    intercepts: coefficients.map((slopes, label) =>
      slopes.reduce((rest, slope, term) => rest - slope * terms[term].centre, standardised(0, label)),
    ),
    coefficients,
    logLik: 0 - current.loss,
    aic: aicOf(current),
    path,
    ...doubts(notices),
  };
}

/**
 * Maximum likelihood for log(P(class k) / P(class 0)) = intercept_k + coefficients_k . x, by Newton's method.
 * Constant and collinear columns are left out, and perfect separation is reported, in `warnings`.
 *
 * @param y - The class of each row: 0, 1, ..., with none unused.
 * @throws {@link InputError} if a value is not finite, a class is unused, the sizes disagree or an option is unknown.
 * @example
 * ```ts
 * import { fitMultinomial } from 'maxstable/regression';
 *
 * const fit = fitMultinomial([[1], [2], [3], [4], [5], [6]], [0, 0, 1, 0, 1, 1]);
 * console.log(fit.coefficients[1], fit.logLik);
 * ```
 */
export function fitMultinomial(
  x: Covariates,
  y: ArrayLike<number>,
  options: RegressionOptions = {},
): MultinomialFit {
  return fitMultinomialDesign(readDesign(x), y, { ...readOptions(options), stepwise: false });
}

/**
 * {@link fitMultinomial} with backward selection, as R's `step(multinom(...))`: drops from all classes at once the
 * term whose loss lowers the AIC most, until none does.
 *
 * @param y - The class of each row: 0, 1, ..., with none unused.
 * @throws {@link InputError} if a value is not finite, a class is unused, the sizes disagree or an option is unknown.
 * @example
 * ```ts
 * import { stepwiseMultinomial } from 'maxstable/regression';
 *
 * const x = [[1, 5], [2, 3], [3, 4], [4, 4], [5, 3], [6, 5]];
 * const fit = stepwiseMultinomial(x, [0, 0, 1, 0, 1, 1], { names: ['dose', 'day'] });
 * console.log(fit.terms, fit.path);
 * ```
 */
export function stepwiseMultinomial(
  x: Covariates,
  y: ArrayLike<number>,
  options: RegressionOptions = {},
): MultinomialFit {
  return fitMultinomialDesign(readDesign(x), y, readOptions(options));
}

/** Writes the class probabilities of one unchecked row of all the columns into `out`, one entry a class. */
function predictMultinomialRow<Out extends number[] | Float64Array>(
  fit: MultinomialFit,
  row: ArrayLike<number>,
  out: Out,
): Out {
  for (let label = 0; label < fit.intercepts.length; label++) {
    out[label] = linearPredictor(fit.intercepts[label], fit.coefficients[label], fit.columns, row);
  }
  return softmax(out);
}

/**
 * The class probabilities of each row. Rows hold all the columns that the fit was given, dropped ones too.
 *
 * @throws {@link InputError} if a row has another length or a value that is not finite.
 * @example
 * ```ts
 * import { fitMultinomial, predictMultinomial } from 'maxstable/regression';
 *
 * const fit = fitMultinomial([[1], [2], [3], [4], [5], [6]], [0, 0, 1, 0, 1, 1]);
 * console.log(predictMultinomial(fit, [[3.5]])); // [[0.5, 0.5]]
 * ```
 */
export function predictMultinomial(fit: MultinomialFit, x: Covariates): number[][] {
  checkFit(fit, 'intercepts', 'fitMultinomial or stepwiseMultinomial');
  return mapRows(x, fit.names.length, (row) => predictMultinomialRow<number[]>(fit, row, []));
}
