// Extremal-t: a storm's shape is max(0, T)^dof, for a Student field T with dof + 1 degrees of freedom.
import { PARAMETER_TABLE } from '../correlation/parameter-table';
import { bivariateCdf } from '../numeric/bivariate';
import { studentCdf } from '../numeric/student';
import { KERNEL_DOF } from '../numeric/tail-table';
import { extremalTDensity } from './densities/max-stable';
import { logChiSquare } from './gaussian-field';
import { maxStablePass } from './kernel-passes';
import { maxStable, type MaxStableFamily } from './max-stable';

/** How many of its scales T must rise at one site to pass its value at the anchor. */
function threshold(dissimilarity: number, dof: number): number {
  return Math.sqrt(((dof + 1) * dissimilarity) / (2 - dissimilarity));
}

export const extremalTFamily: MaxStableFamily = /* @__PURE__ */ maxStable({
  name: 'extremal-t',
  label: 'extremal-t',
  field: 'correlation',
  parameters: { dof: PARAMETER_TABLE.dof },
  storms: {
    logShape({ sites, dissimilarities, drawAnchored }, anchor, { dof }, random) {
      const shape = drawAnchored(anchor);
      const spread = Math.exp(-logChiSquare(dof + 1, random) / 2);
      for (let site = 0; site < sites; site++) {
        const correlation = 1 - dissimilarities[anchor * sites + site];
        shape[site] = dof * Math.log(Math.max(0, correlation + spread * shape[site]));
      }
      return shape;
    },
    pairCoefficient: (dissimilarity, { dof }) => 2 * studentCdf(threshold(dissimilarity, dof), dof + 1),
    leadingChance(left, right, opposite, { dof }) {
      const covariance = left + right - opposite - left * right;
      const correlation = covariance / Math.sqrt(left * (2 - left) * right * (2 - right));
      return bivariateCdf(threshold(left, dof), threshold(right, dof), correlation, dof + 1);
    },
  },
  tuned: (model, { dof }, ranksOnly) =>
    dof < KERNEL_DOF.min ? undefined : [maxStablePass(model, dof, ranksOnly)],
  density: extremalTDensity,
});
