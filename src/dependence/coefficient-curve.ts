// The F-madogram v gives the extremal coefficient as (1 + 2v) / (1 - 2v) (Cooley, Naveau and Poncet 2006).
import { dissimilarityAt } from '../correlation/dissimilarity';
import type { FullParams, ParametricModel } from '../correlation/parameters';
import { mean } from '../numeric/sample';
import { midpoints } from '../numeric/spacing';
import { beta } from '../random/beta';
import { pairCoefficient } from './theoretical';

const BETA_NODES = 32;

export function coefficientOf(madogram: number): number {
  return (1 + 2 * madogram) / (1 - 2 * madogram);
}

/**
 * The coefficient as a function of scaled distance. The t copula has none, so it gets the value that the same
 * estimator tends to. Its madogram is E acos(1 - B (1 - rho)) / 2 pi with B ~ Beta(dof / 2, dof / 2), because
 * E max(U1, U2) is the chance that an independent t variable is below either: given the scales, a normal orthant.
 */
export function coefficientCurve(model: ParametricModel, { smooth, dof }: FullParams): (h: number) => number {
  if (model.family !== 't-copula')
    return (h) => pairCoefficient(model.family, dissimilarityAt(model, h, smooth), dof);
  const { quantile } = beta(dof / 2, dof / 2);
  const shares = midpoints(0, 0.5, BETA_NODES / 2)
    .map(quantile)
    .flatMap((share) => [share, 1 - share]);
  return (h) => {
    const dissimilarity = dissimilarityAt(model, h, smooth);
    return coefficientOf(mean(shares.map((share) => Math.acos(1 - share * dissimilarity))) / (2 * Math.PI));
  };
}
