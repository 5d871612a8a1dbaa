// The Gaussian copula: the field itself, on unit Frechet margins.
import { dissimilarityAt } from '../correlation/dissimilarity';
import type { ParametricModel } from '../correlation/parameters';
import { bothNormalsExceed } from '../numeric/bivariate';
import { millsTable } from '../numeric/tail-table';
import { gaussianDensity, gaussianFullDensity } from './densities/gaussian';
import type { FamilyDefinition } from './family';
import { gaussianField } from './gaussian-field';
import type { KernelPass } from './kernel-passes';
import { normalToFrechet } from './margins';
import { gaussianEstimator } from './rare-events/gaussian';

export function gaussianPass(field: ParametricModel, ranksOnly: boolean): KernelPass {
  const draw: KernelPass['draw'] = ({ kernels, rows, scratch }, years) =>
    kernels.drawGaussian(rows, years, scratch);
  if (ranksOnly) return { field, draw };
  return {
    field,
    draw,
    table: millsTable(),
    finish: ({ kernels, columns, table }) =>
      kernels.normalToFrechet(columns.byteOffset, columns.length, table),
  };
}

export const gaussianCopulaFamily: FamilyDefinition = {
  name: 'gaussian-copula',
  label: 'Gaussian copula',
  field: 'correlation',
  parameters: {},
  lasts: () => false,
  simulator(model, params, layout, random) {
    const field = gaussianField(model, params, layout, random);
    return () => field.draw().map(normalToFrechet);
  },
  tuned: (model, _, ranksOnly) => [gaussianPass(model, ranksOnly)],
  bothExceed(model, params, chance) {
    const both = bothNormalsExceed(chance);
    return (h) => both(dissimilarityAt(model, h, params));
  },
  // E max(U1, U2) is the chance that an independent normal is below either value, which is a normal orthant.
  madogram: (model, params) => (h) => Math.acos(1 - dissimilarityAt(model, h, params) / 2) / (2 * Math.PI),
  density: gaussianDensity,
  fullDensity: gaussianFullDensity,
  estimator: gaussianEstimator,
};
