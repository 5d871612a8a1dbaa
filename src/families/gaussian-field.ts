// The Gaussian field behind every model, in plain code. kernels/simulate/factor.ts is its tuned twin.
import { fillDissimilarities } from '../correlation/dissimilarity';
import type { FullParams, ParametricModel } from '../correlation/parameters';
import type { Layout } from '../correlation/sites';
import { pivotedCholesky } from '../numeric/cholesky';
import type { Random } from '../random/generator';
import { InputError } from '../validation/errors';

/** Each draw overwrites the last. */
export interface GaussianField {
  sites: number;
  /** Sites x sites: the semivariogram, or 1 - correlation. */
  dissimilarities: Float64Array;
  /** A variogram fixes only increments, so that field is 0 at the first site. */
  draw(): Float64Array;
  /** A draw given that the field is 0 at the anchor. */
  drawAnchored(anchor: number): Float64Array;
}

/** Rounding leaves variances far less negative than this share of the largest. */
const LARGEST_DEFICIT = 1e-6;

/** Refuses a field whose factorisation left a clearly negative variance. */
export function refuseIndefinite(
  deficit: number,
  model: ParametricModel,
  { range, smooth }: FullParams,
): void {
  if (deficit >= -LARGEST_DEFICIT) return;
  throw new InputError(
    `The model "${model.id}" has no valid covariance at these sites with range ${range} and smooth ${smooth}: ` +
      `its correlation function must be positive definite in the plane.`,
    { code: 'invalid-model' },
  );
}

export function gaussianField(
  model: ParametricModel,
  params: FullParams,
  layout: Layout,
  random: Random,
): GaussianField {
  const sites = layout.count;
  const dissimilarities = new Float64Array(sites * sites);
  fillDissimilarities(model, params, layout, dissimilarities);
  const isVariogram = !model.correlation;
  const { rows, rank, deficit } = pivotedCholesky(sites, (first, second) =>
    isVariogram
      ? dissimilarities[first] + dissimilarities[second] - dissimilarities[first * sites + second]
      : 1 - dissimilarities[first * sites + second],
  );
  refuseIndefinite(deficit, model, params);
  // The factor is triangular in the order of its pivots, so half of it need not be read.
  const lengths = Int32Array.from(rows, (row) => row.findLastIndex((entry) => entry !== 0) + 1);
  const normals = new Float64Array(rank);
  const values = new Float64Array(sites);

  function draw(): Float64Array {
    for (let column = 0; column < rank; column++) normals[column] = random.normal();
    for (let site = 0; site < sites; site++) {
      const row = rows[site];
      let total = 0;
      for (let column = 0; column < lengths[site]; column++) total += row[column] * normals[column];
      values[site] = total;
    }
    return values;
  }

  function drawAnchored(anchor: number): Float64Array {
    const atAnchor = draw()[anchor];
    for (let site = 0; site < sites; site++)
      values[site] -= isVariogram ? atAnchor : (1 - dissimilarities[anchor * sites + site]) * atAnchor;
    return values;
  }
  return { sites, dissimilarities, draw, drawAnchored };
}

/** The log of a chi-square variate, which itself underflows at few degrees of freedom. */
export function logChiSquare(dof: number, random: Random): number {
  return Math.log(2 * random.gamma(dof / 2 + 1)) + (2 * Math.log(random())) / dof;
}
