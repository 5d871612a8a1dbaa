// The Gaussian field behind every model: its pivoted Cholesky factor, and products with it.
// Sites are renumbered in pivot order, which makes the factor lower triangular.
import { dot, getDouble, getInteger, multiplyAdd, setDouble, setInteger, splat } from '../shared/double';

/** Products work on this many sites at once. */
export const PANEL = 8;

export let sites = 0;
/** `sites` rounded up to whole panels: the length of each row. */
export let width = 0;
export let rank = 0;
export let isVariogram = false;
/** The original index of each site. */
export let order: usize = 0;
let dissimilarities: usize = 0;
/** The factor by rows, in the original numbering. */
let rows: usize = 0;
/** The factor again, as panels of eight sites stored column by column. */
let panels: usize = 0;

/** The dissimilarities of a site, in the original numbering. */
export function dissimilaritiesOf(site: i32): usize {
  return dissimilarities + (((getInteger(order, site) * sites) as usize) << 3);
}

export function factorRow(site: i32): usize {
  return rows + (((getInteger(order, site) * width) as usize) << 3);
}

/** A variogram fixes only increments, so that field is pinned to 0 at the first site. */
function covariance(first: i32, second: i32): f64 {
  const between = getDouble(dissimilarities, first * sites + second);
  return isVariogram
    ? getDouble(dissimilarities, first) + getDouble(dissimilarities, second) - between
    : 1 - between;
}

function packPanels(): void {
  for (let site = 0; site < width; site++) {
    const first = site & -PANEL;
    const target = panels + (((first * width + site - first) as usize) << 3);
    const columns = min(first + PANEL, rank);
    if (site < sites) {
      const row = factorRow(site);
      for (let column = 0; column < columns; column++)
        setDouble(target, column * PANEL, getDouble(row, column));
    } else {
      for (let column = 0; column < columns; column++) setDouble(target, column * PANEL, 0);
    }
  }
}

/** Pivots on the largest remaining variance until that is rounding noise. */
function eliminate(variances: usize, noise: f64): void {
  for (rank = 0; rank < sites; rank++) {
    let best = rank;
    let bestVariance = -Infinity;
    for (let site = rank; site < sites; site++) {
      const variance = getDouble(variances, getInteger(order, site));
      best = select(site, best, variance > bestVariance);
      bestVariance = select(variance, bestVariance, variance > bestVariance);
    }
    if (!(bestVariance > noise)) return;
    const pivot = getInteger(order, best);
    setInteger(order, best, getInteger(order, rank));
    setInteger(order, rank, pivot);

    const pivotRow = factorRow(rank);
    const deviation = Math.sqrt(bestVariance);
    for (let site = rank + 1; site < sites; site++) {
      const original = getInteger(order, site);
      const row = factorRow(site);
      const entry = (covariance(pivot, original) - inline.always(dot(row, pivotRow, rank))) / deviation;
      setDouble(row, rank, entry);
      setDouble(variances, original, getDouble(variances, original) - entry * entry);
    }
    setDouble(pivotRow, rank, deviation);
  }
}

/**
 * Factorises the field of a matrix of dissimilarities. `storage` takes 2 width^2 + width doubles.
 * Returns the most negative variance left over, as a share of the largest.
 */
export function factorise(
  count: i32,
  variogram: bool,
  matrix: usize,
  orderArray: usize,
  storage: usize,
): f64 {
  sites = count;
  width = (count + PANEL - 1) & -PANEL;
  isVariogram = variogram;
  dissimilarities = matrix;
  order = orderArray;
  const square = ((width * width) as usize) << 3;
  rows = storage;
  panels = storage + square;
  const variances = panels + square;
  memory.fill(rows, 0, square);

  let largest = f64.MIN_NORMAL_VALUE;
  for (let site = 0; site < sites; site++) {
    setInteger(order, site, site);
    setDouble(variances, site, covariance(site, site));
    largest = max(largest, getDouble(variances, site));
  }
  eliminate(variances, sites * f64.EPSILON * largest);
  packPanels();

  let least: f64 = 0;
  for (let site = rank; site < sites; site++)
    least = min(least, getDouble(variances, getInteger(order, site)));
  return least / largest;
}

/** field = factor * normals, for the sites from `from` to `to`, both multiples of PANEL. */
export function multiplyFactor(field: usize, normals: usize, from: i32, to: i32): void {
  for (let first = from; first < to; first += PANEL) {
    let entries = panels + (((first * width) as usize) << 3);
    let sum0 = splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    const end = normals + ((min(first + PANEL, rank) as usize) << 3);
    for (let at = normals; at < end; at += 8, entries += PANEL * 8) {
      const normal = v128.load64_splat(at);
      sum0 = multiplyAdd(v128.load(entries), normal, sum0);
      sum1 = multiplyAdd(v128.load(entries, 16), normal, sum1);
      sum2 = multiplyAdd(v128.load(entries, 32), normal, sum2);
      sum3 = multiplyAdd(v128.load(entries, 48), normal, sum3);
    }
    const target = field + ((first as usize) << 3);
    v128.store(target, sum0);
    v128.store(target, sum1, 16);
    v128.store(target, sum2, 32);
    v128.store(target, sum3, 48);
  }
}
