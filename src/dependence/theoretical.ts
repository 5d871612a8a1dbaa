import { Metric, type Geometry } from '../correlation/anisotropy';
import { dissimilarityAt } from '../correlation/dissimilarity';
import { readParams, type Family, type ParametricModel } from '../correlation/parameters';
import { readLayout, type Site } from '../correlation/sites';
import { bivariateCdf } from '../numeric/bivariate';
import { normalCdf } from '../numeric/normal';
import { studentCdf } from '../numeric/student';
import { refuse } from '../validation/errors';

/** How many standard deviations a spectral function must rise at one site to pass its value at another. */
function threshold(family: Family, dissimilarity: number, dof: number): number {
  if (family === 'brown-resnick') return Math.sqrt(dissimilarity / 2);
  return Math.sqrt(((dof + 1) * dissimilarity) / (2 - dissimilarity));
}

export function pairCoefficient(family: Family, dissimilarity: number, dof: number): number {
  const x = threshold(family, dissimilarity, dof);
  return 2 * (family === 'brown-resnick' ? normalCdf(x) : studentCdf(x, dof + 1));
}

/** The chance that a function tilted at one site is highest there, given the dissimilarities from it and opposite it. */
function leadingChance(family: Family, left: number, right: number, opposite: number, dof: number): number {
  const [x, y] = [threshold(family, left, dof), threshold(family, right, dof)];
  if (family === 'brown-resnick')
    return bivariateCdf(x, y, (left + right - opposite) / (2 * Math.sqrt(left * right)), Infinity);
  const covariance = left + right - opposite - left * right;
  return bivariateCdf(x, y, covariance / Math.sqrt(left * (2 - left) * right * (2 - right)), dof + 1);
}

/**
 * The extremal coefficient theta of two or three sites, defined by `P(all Z <= z) = exp(-theta / z)`. It runs from 1
 * (complete dependence) to the number of sites (independence).
 *
 * For a pair it is `2 Phi(sqrt(h^smooth / 2))` under Brown-Resnick, and
 * `2 T_(dof+1)(sqrt((dof + 1) (1 - rho) / (1 + rho)))` under extremal-t. For a triplet it is a sum of three bivariate
 * normal or t probabilities.
 *
 * @throws {@link InputError} for a t copula, which is not max-stable and has no such coefficient.
 * @example
 * ```ts
 * import { brownResnick, extremalCoefficient } from 'maxstable';
 *
 * extremalCoefficient(brownResnick, { range: 3, smooth: 1 }, [[0, 0], [3, 0]]); // 1.52
 * ```
 */
export function extremalCoefficient<Params extends Geometry>(
  model: ParametricModel<Params>,
  params: NoInfer<Params>,
  sites: readonly Site[],
): number {
  const full = readParams(model, params);
  const { family } = model;
  if (family === 't-copula') refuse('model', 'max-stable to have an extremal coefficient', model.id);
  const layout = readLayout(sites, { minSites: 2, maxSites: 3 });
  const metric = new Metric(full);
  const between = (first: number, second: number): number =>
    dissimilarityAt(model, metric.distance(layout, first, second), full.smooth);
  if (layout.count === 2) return pairCoefficient(family, between(0, 1), full.dof);

  const [a, b, c] = [between(0, 1), between(0, 2), between(1, 2)];
  if (Math.min(a, b, c) === 0) return pairCoefficient(family, Math.max(a, b, c), full.dof); // two sites act as one
  return (
    leadingChance(family, a, b, c, full.dof) +
    leadingChance(family, a, c, b, full.dof) +
    leadingChance(family, b, c, a, full.dof)
  );
}
