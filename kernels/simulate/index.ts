import { getDouble, getInteger, setDouble } from '../shared/double';
import { expAll, logAll } from '../shared/elementary';
import { isVariogram, order, sites, width } from './factor';

export { drawGaussian, drawHuserWadsworth, drawStudent } from './copula';
export { drawMaxStable } from './extremal';
export { listSquares, rescale, squaresToCauchy, squaresToPowers } from './dissimilarity';
export { copyFactorRow, factorise, subtractTile } from './factor';
export { huserWadsworthToFrechet, invertFrechet, negate, normalToFrechet, studentToFrechet } from './margins';
export { squaresToMatern } from './matern';
export { fillNormals, seed } from './normal';

/** Turns the maxima of `drawMaxStable` into unit Frechet values, in place. */
export function maximaToFrechet(values: usize, count: i32, dof: f64): void {
  const bytes = (count as usize) << 3;
  if (!isVariogram) logAll(values, values, bytes);
  expAll(values, values, isVariogram ? 1 : dof, bytes);
}

/** Copies rows in pivot order into columns, `stride` apart, in the sites' own order. */
export function toColumns(columns: usize, stride: i32, rows: usize, years: i32): void {
  for (let site = 0; site < sites; site++) {
    const first = getInteger(order, site) * stride;
    for (let year = 0; year < years; year++)
      setDouble(columns, first + year, getDouble(rows, year * width + site));
  }
}
