// The t copula: a Gaussian field over one sqrt(chi-square / dof) a year.
import { dissimilarityAt } from '../correlation/dissimilarity';
import { PARAMETER_TABLE } from '../correlation/parameter-table';
import type { ParametricModel } from '../correlation/parameters';
import { bothStudentsExceed } from '../numeric/bivariate';
import { student } from '../numeric/student';
import { KERNEL_DOF } from '../numeric/tail-table';
import { studentDensity, studentFullDensity } from './densities/student';
import type { FamilyDefinition } from './family';
import { gaussianField, logChiSquare } from './gaussian-field';
import type { KernelPass } from './kernel-passes';
import { studentToFrechet } from './margins';
import { copulaEstimator } from './rare-events/t-copula';

function tunedPass(field: ParametricModel, dof: number, ranksOnly: boolean): KernelPass {
  return {
    field,
    draw: ({ kernels, rows, scratch }, years) => kernels.drawStudent(rows, years, dof, scratch),
    finish: ranksOnly
      ? undefined
      : ({ kernels, columns }) =>
          kernels.studentToFrechet(columns.byteOffset, columns.length, dof, student(dof).peak),
  };
}

export const tCopulaFamily: FamilyDefinition = {
  name: 't-copula',
  label: 't copula',
  field: 'correlation',
  parameters: { dof: PARAMETER_TABLE.dof },
  lasts: () => true,
  simulator(model, params, layout, random) {
    const field = gaussianField(model, params, layout, random);
    const distribution = student(params.dof);
    return () => {
      const logScale = -logChiSquare(params.dof, random) / 2;
      return field.draw().map((value) => studentToFrechet(distribution, value, logScale));
    };
  },
  tuned: (model, { dof }, ranksOnly) =>
    dof < KERNEL_DOF.min ? undefined : [tunedPass(model, dof, ranksOnly)],
  bothExceed(model, params, chance) {
    const both = bothStudentsExceed(chance, params.dof);
    return (h) => both(dissimilarityAt(model, h, params));
  },
  density: studentDensity,
  fullDensity: studentFullDensity,
  estimator: copulaEstimator,
};
