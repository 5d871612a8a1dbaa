// Binds a family's bivariate density to a data set, through the kernels where they reach.
import type { FullParams, ParametricModel } from '../correlation/parameters';
import type { PairDensity } from '../families/densities/density';
import { familyOf } from '../families/look-up';
import { binary, type Kernels } from '../kernels/likelihood.generated';
import { createWorkspace, type Workspace } from '../kernels/workspace';
import { TABLE_LENGTH } from '../numeric/tail-table';
import { InputError, show } from '../validation/errors';
import type { Columns } from '../validation/table';

/** A density bound to one data set. The tuned one is valid until the next call of `bindDensity`. */
export interface PairEvaluator {
  /** Fills `terms` and `totals` for one pair. Years that either site lacks give 0. */
  evaluate(first: number, second: number, dissimilarity: number): void;
  /** The parts of each year's `Term`: `terms[part * stride + year]`. */
  terms: Float64Array;
  stride: number;
  /** Their sums over the years. */
  totals: Float64Array;
}

/** The places of a `Term`'s parts. */
export const PART = { logDensity: 0, dissimilarity: 1, firstOwn: 2 } as const;

/** As in kernels/likelihood/pair.ts. */
const SITE_ROWS = 5;
const SCRATCH_ROWS = 10;

export function checkLikelihood(model: ParametricModel): void {
  const { density, label } = familyOf(model);
  if (density) return;
  throw new InputError(
    `The model ${show(model.id)} has no pairwise likelihood, as none of the ${label} family does. ` +
      'selectModel estimates its parameters.',
    { code: 'no-likelihood', argument: 'model' },
  );
}

export function pairDensity(model: ParametricModel, params: FullParams): PairDensity {
  checkLikelihood(model);
  return familyOf(model).density!(params);
}

/** 0 on the Frechet scale itself, and NaN at a gap. */
function logJacobian({ margin }: PairDensity, z: number, transformed: number): number {
  return margin ? margin.logJacobian(z, transformed) : z - z;
}

export function bindPlainly(density: PairDensity, { years, values }: Columns): PairEvaluator {
  const { parts, margin } = density;
  const transformed = margin ? values.map((z) => margin.transform(z)) : values;
  const jacobians = values.map((z, cell) => logJacobian(density, z, transformed[cell]));
  const termOf = density.bind(transformed);
  const terms = new Float64Array(parts * years);
  const totals = new Float64Array(parts);

  function evaluate(first: number, second: number, dissimilarity: number): void {
    terms.fill(0);
    totals.fill(0);
    for (let year = 0; year < years; year++) {
      const [left, right] = [first * years + year, second * years + year];
      if (Number.isNaN(values[left] + values[right])) continue;
      const term = termOf(left, right, dissimilarity);
      term[PART.logDensity] += jacobians[left] + jacobians[right];
      term.forEach((value, part) => {
        terms[part * years + year] = value;
        totals[part] += value;
      });
    }
  }
  return { evaluate, terms, stride: years, totals };
}

let workspace: Workspace<Kernels> | undefined;

export function bindDensity(density: PairDensity, data: Columns): PairEvaluator {
  const { parts, margin, tuned } = density;
  if (!tuned) return bindPlainly(density, data);
  const { kernels, arrange } = (workspace ??= createWorkspace(binary));
  const { years, sites, values } = data;
  const stride = years + (years % 2);
  const { cells, table, scratch, terms, totals } = arrange({
    cells: [Float64Array, SITE_ROWS * sites * stride],
    table: [Float64Array, TABLE_LENGTH],
    scratch: [Float64Array, SCRATCH_ROWS * stride],
    terms: [Float64Array, parts * stride],
    totals: [Float64Array, parts],
  });
  if (tuned.table) table.set(tuned.table);
  kernels.useArrays(
    stride,
    parts,
    cells.byteOffset,
    table.byteOffset,
    scratch.byteOffset,
    terms.byteOffset,
    totals.byteOffset,
  );
  if (tuned.student) {
    const { dof, distribution } = tuned.student;
    kernels.useStudent(dof, distribution.peak, distribution.peakSlope);
  }

  for (let site = 0; site < sites; site++) {
    const start = SITE_ROWS * site * stride;
    const jacobians = start + (SITE_ROWS - 1) * stride;
    cells[start + stride - 1] = cells[jacobians + stride - 1] = NaN;
    for (let year = 0; year < years; year++) {
      const z = values[site * years + year];
      const transformed = margin ? margin.transform(z) : z;
      cells[start + year] = transformed;
      cells[jacobians + year] = logJacobian(density, z, transformed);
    }
    if (tuned.prepare && !kernels[tuned.prepare](site)) return bindPlainly(density, data);
  }
  return { evaluate: kernels[tuned.pair], terms, stride, totals };
}
