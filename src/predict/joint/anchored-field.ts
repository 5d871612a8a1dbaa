import { fillDissimilarities } from '../../correlation/dissimilarity';
import type { FullParams, ParametricModel } from '../../correlation/parameters';
import type { Layout } from '../../correlation/sites';
import { pivotedCholesky } from '../../numeric/cholesky';
import type { Random } from '../../random/generator';

/** The Gaussian field behind a model, seen from one site, its anchor. */
export interface AnchoredField {
  /** Sites x sites: the semivariogram, or 1 - correlation. */
  dissimilarities: Float64Array;
  /** A draw of the field given that it is 0 at the anchor. The next call overwrites it. */
  draw(anchor: number): Float64Array;
}

export function anchoredField(
  model: ParametricModel,
  params: FullParams,
  layout: Layout,
  random: Random,
): AnchoredField {
  const sites = layout.count;
  const dissimilarities = new Float64Array(sites * sites);
  fillDissimilarities(model, params, layout, dissimilarities);
  const isVariogram = !model.correlation;
  const { rows, rank } = pivotedCholesky(sites, (first, second) =>
    isVariogram
      ? dissimilarities[first] + dissimilarities[second] - dissimilarities[first * sites + second]
      : 1 - dissimilarities[first * sites + second],
  );
  // The factor is triangular in the order of its pivots, so half of it need not be read.
  const lengths = Int32Array.from(rows, (row) => row.findLastIndex((entry) => entry !== 0) + 1);
  const normals = new Float64Array(rank);
  const values = new Float64Array(sites);

  function draw(anchor: number): Float64Array {
    for (let column = 0; column < rank; column++) normals[column] = random.normal();
    for (let site = 0; site < sites; site++) {
      const row = rows[site];
      let total = 0;
      for (let column = lengths[site] - 1; column >= 0; column--) total += row[column] * normals[column];
      values[site] = total;
    }
    const atAnchor = values[anchor];
    for (let site = 0; site < sites; site++)
      values[site] -= isVariogram ? atAnchor : (1 - dissimilarities[anchor * sites + site]) * atAnchor;
    return values;
  }
  return { dissimilarities, draw };
}
