// Brown-Resnick: a storm's log shape is W - W(anchor) - semivariogram, for a Gaussian field W.
import { bivariateCdf } from '../numeric/bivariate';
import { normalCdf } from '../numeric/normal';
import { brownResnickDensity } from './densities/max-stable';
import { maxStablePass } from './kernel-passes';
import { maxStable, type MaxStableFamily } from './max-stable';

/** How many standard deviations a shape must rise at one site to pass its value at the anchor. */
function threshold(semivariogram: number): number {
  return Math.sqrt(semivariogram / 2);
}

export const brownResnickFamily: MaxStableFamily = /* @__PURE__ */ maxStable({
  name: 'brown-resnick',
  label: 'Brown-Resnick',
  field: 'variogram',
  parameters: {},
  storms: {
    logShape({ sites, dissimilarities, drawAnchored }, anchor) {
      const shape = drawAnchored(anchor);
      for (let site = 0; site < sites; site++) shape[site] -= dissimilarities[anchor * sites + site];
      return shape;
    },
    pairCoefficient: (semivariogram) => 2 * normalCdf(threshold(semivariogram)),
    leadingChance(left, right, opposite) {
      const correlation = (left + right - opposite) / (2 * Math.sqrt(left * right));
      return bivariateCdf(threshold(left), threshold(right), correlation, Infinity);
    },
  },
  tuned: (model, _, ranksOnly) => [maxStablePass(model, NaN, ranksOnly)],
  density: brownResnickDensity,
});
