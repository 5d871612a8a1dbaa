// The t copula: a Gaussian field over one sqrt(chi-square / dof) a year.
import { dissimilarityAt } from '../correlation/dissimilarity';
import { PARAMETER_TABLE } from '../correlation/parameter-table';
import { bothStudentsExceed } from '../numeric/bivariate';
import { student } from '../numeric/student';
import { KERNEL_DOF, studentTable } from '../numeric/tail-table';
import { studentDensity, studentFullDensity } from './densities/student';
import type { FamilyDefinition } from './family';
import { gaussianField, logChiSquare } from './gaussian-field';
import type { KernelPass } from './kernel-passes';
import { studentToFrechet } from './margins';
import { copulaEstimator } from './rare-events/t-copula';

function toFrechet(dof: number): Pick<KernelPass, 'table' | 'finish'> {
  if (dof <= KERNEL_DOF.max) {
    return {
      table: studentTable(dof),
      finish: ({ kernels, columns, table }) =>
        kernels.studentToFrechet(columns.byteOffset, columns.length, dof, table),
    };
  }
  const distribution = student(dof);
  return {
    finish: ({ columns }) =>
      columns.forEach((value, cell) => (columns[cell] = studentToFrechet(distribution, value))),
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
  tuned(model, { dof }, ranksOnly) {
    if (dof < KERNEL_DOF.min) return undefined;
    const draw: KernelPass['draw'] = ({ kernels, rows, scratch }, years) =>
      kernels.drawStudent(rows, years, dof, scratch);
    return [{ field: model, draw, ...(ranksOnly ? {} : toFrechet(dof)) }];
  },
  bothExceed(model, params, chance) {
    const both = bothStudentsExceed(chance, params.dof);
    return (h) => both(dissimilarityAt(model, h, params));
  },
  density: studentDensity,
  fullDensity: studentFullDensity,
  estimator: copulaEstimator,
};
