import type { Family } from '../correlation/parameters';
import { binary } from '../kernels/likelihood.generated';
import { createWorkspace, type Workspace } from '../kernels/workspace';
import { student, type Student } from '../numeric/student';
import { KERNEL_DOF, millsTable, studentTable, TABLE_LENGTH } from '../numeric/tail-table';
import type { Columns } from '../validation/table';
import { brownResnickTerm, copulaCell, copulaTerm, extremalTTerm, type Term } from './terms';

/** A family's bivariate density at one dof, with its tables. Build it once for many data sets. */
export interface PairDensity {
  family: Family;
  dof: number;
  /** With dof + 1 degrees of freedom for extremal-t. Brown-Resnick does not use it. */
  distribution: Student;
  /** Absent where the kernels do not reach. */
  table?: Float64Array;
}

/** A density bound to one data set. The tuned one is valid until the next call of `bindDensity`. */
export interface PairEvaluator {
  /** Fills `terms` and `totals` for one pair. Years that either site lacks give 0. */
  evaluate(first: number, second: number, dissimilarity: number): void;
  /** The three parts of each year's {@link Term}: `terms[part * stride + year]`. */
  terms: Float64Array;
  stride: number;
  /** Their sums over the years. */
  totals: Float64Array;
}

interface LikelihoodKernels {
  useArrays(
    stride: number,
    cells: number,
    table: number,
    scratch: number,
    terms: number,
    totals: number,
  ): void;
  useStudent(dof: number, peak: number, peakSlope: number): void;
  prepareMaxStable(site: number): void;
  prepareCopula(site: number): boolean;
  brownResnickPair: PairEvaluator['evaluate'];
  extremalTPair: PairEvaluator['evaluate'];
  copulaPair: PairEvaluator['evaluate'];
}

export function pairDensity(family: Family, dof: number): PairDensity {
  if (family === 'brown-resnick') return { family, dof: 1, distribution: student(1), table: millsTable() };
  const distribution = student(family === 'extremal-t' ? dof + 1 : dof);
  const isTuned = dof >= KERNEL_DOF.min && dof <= KERNEL_DOF.max;
  return { family, dof, distribution, table: isTuned ? studentTable(distribution.dof) : undefined };
}

export function bindPlainly(
  { family, dof, distribution }: PairDensity,
  { years, values }: Columns,
): PairEvaluator {
  const cells = family === 't-copula' ? Array.from(values, (z) => copulaCell(z || 1, distribution)) : [];
  const terms = new Float64Array(3 * years);
  const totals = new Float64Array(3);

  function termAt(first: number, second: number, dissimilarity: number): Term {
    if (Number.isNaN(values[first] + values[second])) return [0, 0, 0];
    if (family === 'brown-resnick') return brownResnickTerm(values[first], values[second], dissimilarity);
    if (family === 'extremal-t')
      return extremalTTerm(values[first], values[second], dissimilarity, dof, distribution);
    return copulaTerm(cells[first], cells[second], dissimilarity, distribution);
  }

  function evaluate(first: number, second: number, dissimilarity: number): void {
    totals.fill(0);
    for (let year = 0; year < years; year++) {
      termAt(first * years + year, second * years + year, dissimilarity).forEach((value, part) => {
        terms[part * years + year] = value;
        totals[part] += value;
      });
    }
  }
  return { evaluate, terms, stride: years, totals };
}

let workspace: Workspace<LikelihoodKernels> | undefined;

export function bindDensity(density: PairDensity, data: Columns): PairEvaluator {
  if (!density.table) return bindPlainly(density, data);
  const { kernels, arrange } = (workspace ??= createWorkspace(binary));
  const { years, sites, values } = data;
  const stride = years + (years % 2);
  const { cells, table, scratch, terms, totals } = arrange({
    cells: [Float64Array, 4 * sites * stride],
    table: [Float64Array, TABLE_LENGTH],
    scratch: [Float64Array, 10 * stride],
    terms: [Float64Array, 3 * stride],
    totals: [Float64Array, 3],
  });
  table.set(density.table);
  kernels.useArrays(
    stride,
    cells.byteOffset,
    table.byteOffset,
    scratch.byteOffset,
    terms.byteOffset,
    totals.byteOffset,
  );
  kernels.useStudent(density.dof, density.distribution.peak, density.distribution.peakSlope);

  for (let site = 0; site < sites; site++) {
    const start = 4 * site * stride;
    cells[start + stride - 1] = NaN;
    for (let year = 0; year < years; year++) cells[start + year] = values[site * years + year];
    if (density.family !== 't-copula') kernels.prepareMaxStable(site);
    else if (!kernels.prepareCopula(site)) return bindPlainly(density, data);
  }
  const { brownResnickPair, extremalTPair, copulaPair } = kernels;
  const evaluate = { 'brown-resnick': brownResnickPair, 'extremal-t': extremalTPair, 't-copula': copulaPair };
  return { evaluate: evaluate[density.family], terms, stride, totals };
}
