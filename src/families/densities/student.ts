// The t copula's densities. kernels/likelihood/copula.ts is the tuned twin of the bivariate one.
import digamma from '@stdlib/math-base-special-digamma';
import gammaln from '@stdlib/math-base-special-gammaln';
import type { FullParams } from '../../correlation/parameters';
import { sum } from '../../numeric/sample';
import { frechetAngle, logCosh, student, type Student } from '../../numeric/student';
import { isKernelDof, studentTable } from '../../numeric/tail-table';
import type { FullDensity, PairDensity, Term, YearTerm } from './density';

/** One unit Frechet value as the t copula sees it. */
interface CopulaCell {
  /** The Student value is sqrt(dof) sinh(angle). */
  angle: number;
  angleSlope: number;
  /** The log Frechet density less the log Student density, without the latter's constant. */
  margin: number;
  marginSlope: number;
}

function copulaCell(z: number, distribution: Student): CopulaCell {
  const { value: angle, slope: angleSlope } = frechetAngle(distribution, z);
  const power = distribution.dof + 1;
  return {
    angle,
    angleSlope,
    margin: power * logCosh(angle) - 1 / z - 2 * Math.log(z),
    marginSlope: logCosh(angle) + power * Math.tanh(angle) * angleSlope,
  };
}

/** sinh(angle) and its slope in dof, both over exp(shift), so that neither they nor their squares overflow. */
function shiftedValue({ angle, angleSlope }: CopulaCell, shift: number): [value: number, slope: number] {
  const half = Math.exp(Math.abs(angle) - shift) / 2;
  const rest = -Math.expm1(-2 * Math.abs(angle));
  return [Math.sign(angle) * half * rest, half * (2 - rest) * angleSlope];
}

function copulaTerm(first: CopulaCell, second: CopulaCell, d: number, distribution: Student): Term {
  const { dof, peak, peakSlope } = distribution;
  const shift = Math.max(Math.abs(first.angle), Math.abs(second.angle));
  const [x1, slope1] = shiftedValue(first, shift);
  const [x2, slope2] = shiftedValue(second, shift);
  const determinant = d * (2 - d);

  // 1 + x' R^-1 x, over exp(2 shift)
  const form = Math.exp(-2 * shift) + (x1 - x2) ** 2 / (2 * d) + (x1 + x2) ** 2 / (2 * (2 - d));
  const logForm = 2 * shift + Math.log(form);
  const formSlope = (2 * (d * d * x1 * x2 - (1 - d) * (x1 - x2) ** 2)) / determinant ** 2;
  const formDofSlope = ((x1 - x2) * (slope1 - slope2)) / d + ((x1 + x2) * (slope1 + slope2)) / (2 - d);

  const power = dof / 2 + 1;
  const constant = Math.log(dof / (2 * Math.PI * peak * peak)) - Math.log(determinant) / 2;
  return [
    constant - power * logForm + first.margin + second.margin,
    (d - 1) / determinant - (power * formSlope) / form,
    1 / dof -
      2 * peakSlope -
      logForm / 2 -
      (power * formDofSlope) / form +
      first.marginSlope +
      second.marginSlope,
  ];
}

function yearTerm(row: number[], inverse: readonly Float64Array[], distribution: Student): YearTerm {
  const { dof } = distribution;
  const count = row.length;
  const cells = row.map((z) => copulaCell(z, distribution));
  const shift = cells.reduce((most, cell) => Math.max(most, Math.abs(cell.angle)), 0);
  const shifted = cells.map((cell) => shiftedValue(cell, shift));
  const solved = inverse.map((line) =>
    line.reduce((total, entry, site) => total + entry * shifted[site][0], 0),
  );
  const form = Math.exp(-2 * shift) + sum(solved.map((value, site) => value * shifted[site][0]));
  const formSlope = 2 * sum(solved.map((value, site) => value * shifted[site][1]));
  const logForm = 2 * shift + Math.log(form);
  const power = (dof + count) / 2;
  const constant = (of: typeof gammaln): number =>
    of(power) + (count - 1) * of(dof / 2) - count * of((dof + 1) / 2);
  return {
    logDensity: constant(gammaln) - power * logForm + sum(cells.map((cell) => cell.margin)),
    ownSlopes: [
      (constant(digamma) - logForm) / 2 -
        (power * formSlope) / form +
        sum(cells.map((cell) => cell.marginSlope)),
    ],
    pull: solved.map((value) => value * Math.sqrt((2 * power) / form)),
  };
}

export function studentDensity({ dof }: FullParams): PairDensity {
  const distribution = student(dof);
  return {
    parts: 3,
    bind(values) {
      const cells = Array.from(values, (z) => copulaCell(z || 1, distribution));
      return (first, second, d) => copulaTerm(cells[first], cells[second], d, distribution);
    },
    tuned: isKernelDof(dof)
      ? {
          prepare: 'prepareCopula',
          pair: 'copulaPair',
          table: studentTable(dof),
          student: { dof, distribution },
        }
      : undefined,
  };
}

export function studentFullDensity({ dof }: FullParams): FullDensity {
  const distribution = student(dof);
  return (row, inverse) => yearTerm(row, inverse, distribution);
}
