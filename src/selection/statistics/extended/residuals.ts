import type { Bank } from './bank';
import type { Fitted, Part } from './search';
import { toLogRatios, type YearTraits } from './years';

const FORMS = ['size', 'square', 'signed square', 'bounded'];

/**
 * Kriges each site from the others under the fitted variogram, and relates the residuals to the predictions. The
 * kinks of a pointwise maximum skew them. It also adds each year's roughness and residual shape to its traits.
 */
export function krigingResiduals(bank: Bank, fitted: Fitted, traits: YearTraits): Part {
  const { kernels, field, groups } = bank;
  const { contrasts, table, pairs } = bank.arrays;
  const { years, stride, scores, step } = field;
  const sites = Int32Array.from(new Set(groups.members.flat()));
  const precisions = new Float64Array(field.sites);
  const roots = new Float64Array(field.sites);
  const floor = (step * step) / 16;
  const moments = new Float64Array(3 * FORMS.length);

  /** Leaves precision x residual in `contrasts`. */
  function krige(): void {
    const weights = bank.weights(fitted.shape, fitted.anisotropy);
    const { count, first, second } = groups.pairs;
    precisions.fill(0);
    for (let pair = 0; pair < count; pair++) {
      precisions[first[pair]] += table[weights + pair];
      precisions[second[pair]] += table[weights + pair];
    }
    for (const site of sites) roots[site] = Math.sqrt(sites.length / precisions[site]);
    contrasts.fill(0);
    kernels.addContrasts(
      contrasts.byteOffset,
      scores.byteOffset,
      4 * stride,
      table.byteOffset + 4 * weights,
      pairs.byteOffset,
      count,
    );
  }

  /** Returns the mean squared standardised residual. */
  function describeYear(year: number): number {
    let [form, absolutes, squares, signed] = [0, 0, 0, 0];
    for (let index = 0; index < sites.length; index++) {
      const cell = sites[index] * stride + year;
      const residual = contrasts[cell] * roots[sites[index]];
      form += contrasts[cell] * scores[cell];
      absolutes += Math.abs(residual);
      squares += residual * residual;
      signed += residual * Math.abs(residual);
    }
    const variance = squares / sites.length + floor;
    traits.roughness[year] = Math.max(0, form);
    traits['residual skewness'][year] = signed / (sites.length * variance);
    traits['residual flatness'][year] = absolutes / (sites.length * Math.sqrt(variance));
    return variance;
  }

  function addSite(site: number, sd: number): void {
    const [toResidual, toStandard] = [1 / precisions[site], roots[site] / sd];
    for (let cell = site * stride; cell < site * stride + years; cell++) {
      const prediction = scores[cell] - contrasts[cell] * toResidual;
      const residual = contrasts[cell] * toStandard;
      const size = Math.abs(residual);
      const bounded = residual / (0.3 + size);
      for (let at = 0, power = 1; at < moments.length; at += FORMS.length, power *= prediction) {
        moments[at] += power * size;
        moments[at + 1] += power * size * size;
        moments[at + 2] += power * residual * size;
        moments[at + 3] += power * bounded;
      }
    }
  }

  return {
    names: [0, 1, 2].flatMap((power) => FORMS.map((form) => `residual ${form} by prediction^${power}`)),
    write(out) {
      krige();
      let variance = 0;
      for (let year = 0; year < years; year++) variance += describeYear(year) / years;
      toLogRatios(traits.roughness, floor);
      moments.fill(0);
      for (const site of sites) addSite(site, Math.sqrt(variance));
      for (let at = 0; at < moments.length; at++) out[at] = moments[at] / (sites.length * years);
      out[1] = Math.log(variance); // in place of the mean square, which is 1
    },
  };
}
