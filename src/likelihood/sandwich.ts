import { EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import type { FullParams, ParameterName, ParametricModel } from '../correlation/parameters';
import { parameterLimits, rulesOf } from '../correlation/parameters';
import type { Notice } from '../validation/notices';
import { evaluateComposite, scoreMoments, scoreOrder, type Composite } from './composite';

export interface Sandwich {
  /** trace(J H^-1), the effective number of parameters. */
  penalty: number;
  /** Absent for a parameter that the data does not determine. */
  standardErrors: Partial<Record<ParameterName, number>>;
  notices: Notice[];
}

const STEP = 1e-4;
/** Directions with less than this share of the largest information, or less than this much, carry none. */
const LEAST_INFORMATION = 1e-9;
/** A Hessian below this share of the outer-product estimate, in some direction, would inflate the penalty by chance. */
const LEAST_CURVATURE = 0.02;

/** d parameter / d working coordinate: positive parameters are worked on the log scale, which makes them comparable. */
function scaleOf(model: ParametricModel, name: ParameterName, params: FullParams): number {
  return rulesOf(model, name).transform === 'log' ? params[name] : 1;
}

/** Minus the Hessian, by central differences of the analytic score. */
function curvature(
  model: ParametricModel,
  params: FullParams,
  composite: Composite,
  names: ParameterName[],
): Matrix {
  const order = scoreOrder(model);
  const rows = names.map((moved) => {
    const { min = -Infinity, max = Infinity } = parameterLimits(model, moved);
    const step = STEP * scaleOf(model, moved, params);
    const ends = [Math.max(min, params[moved] - step), Math.min(max, params[moved] + step)];
    const [before, after] = ends.map(
      (end) => evaluateComposite(model, { ...params, [moved]: end }, composite).score,
    );
    const perStep = scaleOf(model, moved, params) / (ends[1] - ends[0]);
    return names.map(
      (name) =>
        (before[order.indexOf(name)] - after[order.indexOf(name)]) * perStep * scaleOf(model, name, params),
    );
  });
  const matrix = new Matrix(rows);
  return matrix.add(matrix.transpose()).div(2);
}

function eigen(matrix: Matrix): EigenvalueDecomposition {
  return new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
}

/**
 * The Godambe covariance H^-1 J H^-1 of the named parameters, where J sums the outer products of the years' scores.
 * It is worked out in the directions that carry information, so a singular H is no obstacle.
 */
export function sandwich(
  model: ParametricModel,
  params: FullParams,
  composite: Composite,
  names: ParameterName[],
): Sandwich {
  if (names.length === 0) return { penalty: 0, standardErrors: {}, notices: [] };
  const { byYear, outerProducts } = scoreMoments(model, params, composite);
  const toWorking = new Matrix(
    scoreOrder(model).map((row) => names.map((name) => (name === row ? scaleOf(model, name, params) : 0))),
  );
  const project = (matrix: Matrix, basis: Matrix): Matrix => basis.transpose().mmul(matrix).mmul(basis);

  const { realEigenvalues, eigenvectorMatrix } = eigen(project(new Matrix(outerProducts), toWorking));
  const least = LEAST_INFORMATION * Math.max(1, ...realEigenvalues);
  const informed = [...realEigenvalues.keys()].filter((direction) => realEigenvalues[direction] > least);
  const undetermined = names.filter(
    (_, row) =>
      informed.reduce((total, direction) => total + eigenvectorMatrix.get(row, direction) ** 2, 0) < 1 - 1e-4,
  );
  const notices: Notice[] = [];
  if (undetermined.length > 0) {
    notices.push({
      code: 'undetermined',
      message:
        `The data does not determine ${undetermined.join(', ')}: ` +
        'no standard error is given, and CLIC counts only the determined directions.',
    });
  }
  if (informed.length === 0) return { penalty: 0, standardErrors: {}, notices };

  // In this basis the outer-product estimate of H is the identity.
  const basis = new Matrix(
    names.map((_, row) =>
      informed.map(
        (direction) => eigenvectorMatrix.get(row, direction) / Math.sqrt(realEigenvalues[direction]),
      ),
    ),
  );
  let hessian = project(curvature(model, params, composite, names), basis);
  if (
    !hessian.to1DArray().every(Number.isFinite) ||
    Math.min(...eigen(hessian).realEigenvalues) < LEAST_CURVATURE
  ) {
    hessian = Matrix.eye(informed.length);
    notices.push({
      code: 'singular-hessian',
      message:
        'The Hessian is nearly singular, so standard errors and CLIC use the outer products of the scores instead.',
    });
  }
  const scores = new Matrix(byYear).mmul(toWorking).mmul(basis);
  const influence = scores.mmul(inverse(hessian));
  const variances = influence.mmul(basis.transpose()).pow(2).sum('column');
  const standardErrors: Sandwich['standardErrors'] = {};
  names.forEach((name, index) => {
    if (!undetermined.includes(name))
      standardErrors[name] = Math.sqrt(variances[index]) * scaleOf(model, name, params);
  });
  return { penalty: scores.transpose().mmul(influence).trace(), standardErrors, notices };
}
