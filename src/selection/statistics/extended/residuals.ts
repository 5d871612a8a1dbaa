import type { Bank } from './bank';
import type { Fitted, Part } from './search';
import { toLogRatios, type YearTraits } from './years';

const FORMS = ['size', 'square', 'signed square', 'bounded'];
const POWERS = [0, 1, 2];

/**
 * Kriges each site from the others under the fitted variogram, and relates the residuals to the predictions. The
 * kinks of a pointwise maximum skew them. It also adds each year's roughness and residual shape to its traits.
 *
 * With the pairs' weights w, site i has the precision P = sum_j w_ij, the contrast c = sum_j w_ij (z_i - z_j), the
 * prediction p = z_i - c / P, and the residual r, which is c / sqrt(P) scaled to a mean square of 1. The statistics are
 * the means of |r|, r^2, r |r| and r / (0.3 + |r|), each times 1, p and p^2.
 */
export function krigingResiduals(bank: Bank, fitted: Fitted, traits: YearTraits): Part {
  const { kernels, field, groups } = bank;
  const { contrasts, pairs, members, precisions, roots, forms, absolutes, squares, signed, sums } =
    bank.arrays;
  const { years, row, scores, step } = field;
  const { roughness, 'residual skewness': skewness, 'residual flatness': flatness } = traits;
  const floor = (step * step) / 16;
  const sites = members.length;

  function krige(): void {
    const { count, first, second } = groups.pairs;
    const { table } = bank.arrays;
    const weights = bank.weights(fitted.shape, fitted.anisotropy);
    precisions.fill(0);
    for (let pair = 0; pair < count; pair++) {
      precisions[first[pair]] += table[weights + pair];
      precisions[second[pair]] += table[weights + pair];
    }
    for (let member = 0; member < sites; member++)
      roots[members[member]] = Math.sqrt(sites / precisions[members[member]]);
    contrasts.fill(0);
    kernels.addContrasts(
      contrasts.byteOffset,
      scores.byteOffset,
      row,
      bank.weightsAt(fitted.shape, fitted.anisotropy),
      pairs.byteOffset,
      count,
    );
  }

  /** Returns the mean squared residual. */
  function describeYears(): number {
    kernels.describeResiduals(
      contrasts.byteOffset,
      scores.byteOffset,
      row,
      members.byteOffset,
      sites,
      roots.byteOffset,
      forms.byteOffset,
      absolutes.byteOffset,
      squares.byteOffset,
      signed.byteOffset,
    );
    let total = 0;
    for (let year = 0; year < years; year++) {
      const variance = squares[year] / sites + floor;
      roughness[year] = Math.max(0, forms[year]);
      skewness[year] = signed[year] / (sites * variance);
      flatness[year] = absolutes[year] / (sites * Math.sqrt(variance));
      total += variance;
    }
    toLogRatios(roughness, floor);
    return total / years;
  }

  return {
    names: POWERS.flatMap((power) => FORMS.map((form) => `residual ${form} by prediction^${power}`)),
    write(out) {
      krige();
      const variance = describeYears();
      kernels.sumResidualMoments(
        sums.byteOffset,
        contrasts.byteOffset,
        scores.byteOffset,
        row,
        members.byteOffset,
        sites,
        roots.byteOffset,
        precisions.byteOffset,
        Math.sqrt(variance),
      );
      for (let at = 0; at < out.length; at++) out[at] = sums[at] / (sites * years);
      out[FORMS.indexOf('square')] = Math.log(variance); // in place of the mean square, which is 1
    },
  };
}
