import { Metric, type Geometry } from '../correlation/anisotropy';
import { dissimilarityAt } from '../correlation/dissimilarity';
import { readParams, type ParametricModel } from '../correlation/parameters';
import { readLayout, type Site } from '../correlation/sites';
import { familyOf } from '../families/look-up';
import { refuse } from '../validation/errors';

/**
 * The extremal coefficient theta of two or three sites, defined by `P(all Z <= z) = exp(-theta / z)`. It runs from 1
 * (complete dependence) to the number of sites (independence).
 *
 * For a pair it is `2 Phi(sqrt(h^smooth / 2))` under Brown-Resnick, and
 * `2 T_(dof+1)(sqrt((dof + 1) (1 - rho) / (1 + rho)))` under extremal-t. For a triplet it is a sum of three bivariate
 * normal or t probabilities.
 *
 * @throws {@link InputError} for a model that is not max-stable, such as a copula, which has no such coefficient.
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
  const { storms } = familyOf(model);
  const full = readParams(model, params);
  if (!storms) refuse('model', 'max-stable to have an extremal coefficient', model.id);
  const layout = readLayout(sites, { minSites: 2, maxSites: 3 });
  const metric = new Metric(full);
  const between = (first: number, second: number): number =>
    dissimilarityAt(model, metric.distance(layout, first, second), full);
  const { pairCoefficient, leadingChance } = storms;
  if (layout.count === 2) return pairCoefficient(between(0, 1), full);

  const [a, b, c] = [between(0, 1), between(0, 2), between(1, 2)];
  if (Math.min(a, b, c) === 0) return pairCoefficient(Math.max(a, b, c), full); // two sites act as one
  return leadingChance(a, b, c, full) + leadingChance(a, c, b, full) + leadingChance(b, c, a, full);
}
