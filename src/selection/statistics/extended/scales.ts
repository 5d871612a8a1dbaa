import type { Bank } from './bank';
import { SCALES } from './field';
import type { Fitted, Part } from './search';
import type { YearTraits } from './years';

const MEASURES = ['form', 'mean', 'variance', 'slope', 'with level'];

/**
 * Each family is nearly Gaussian on its own scale: Brown-Resnick on Gumbel's, a t copula on Student's. So each year's
 * quadratic form Q_t under the fitted variogram is taken again on every scale. With r_t = Q_t / mean Q, its fourth
 * root f_t = (r_t + 0.01)^(1/4), and the year's mean m_t on that scale, the statistics are log(mean Q / mean Q on the
 * normal scale), the mean and variance of f_t, and the means of f_t level_t and (r_t + 0.1 m_t^2 + 0.1)^(1/4).
 */
export function otherScales(bank: Bank, fitted: Fitted, traits: YearTraits): Part {
  const { kernels, field, groups } = bank;
  const { warped, scaleForms, scaleMeans, forms, pairs } = bank.arrays;
  const { sites, years, stride, row, scores, step } = field;
  const floor = (step * step) / 8;
  const meansAt = SCALES.map((_, scale) => scaleMeans.subarray(scale * stride).byteOffset);

  function meanForm(values: Float32Array, start: number): number {
    let total = 0;
    for (let year = 0; year < years; year++) total += Math.max(0, values[start + year]);
    return total / years + floor;
  }

  return {
    names: SCALES.flatMap(({ name }) => MEASURES.map((measure) => `${name} scale ${measure}`)),
    write(out) {
      for (let scale = 0; scale < SCALES.length; scale++) {
        const { skew, weight, bound } = SCALES[scale];
        kernels.warpScores(
          warped.byteOffset,
          scale,
          scores.byteOffset,
          row,
          sites,
          skew,
          weight,
          bound,
          meansAt[scale],
        );
      }
      const weights = bank.weightsAt(fitted.shape, fitted.anisotropy);
      kernels.sumWarpedForms(
        scaleForms.byteOffset,
        warped.byteOffset,
        row,
        weights,
        pairs.byteOffset,
        groups.pairs.count,
      );

      const { level } = traits;
      const normal = meanForm(forms, 0);
      for (let start = 0, at = 0; start < scaleForms.length; start += stride) {
        const mean = meanForm(scaleForms, start);
        let fourths = 0,
          roots = 0,
          slope = 0,
          joint = 0;
        for (let year = 0; year < years; year++) {
          const ratio = (Math.max(0, scaleForms[start + year]) + floor) / mean;
          const root = Math.sqrt(ratio + 0.01);
          const fourth = Math.sqrt(root);
          fourths += fourth;
          roots += root;
          slope += fourth * level[year];
          joint += Math.sqrt(Math.sqrt(ratio + 0.1 * scaleMeans[start + year] ** 2 + 0.1));
        }
        out[at++] = Math.log(mean / normal);
        out[at++] = fourths / years;
        out[at++] = roots / years - (fourths / years) ** 2;
        out[at++] = slope / years;
        out[at++] = joint / years;
      }
    },
  };
}
