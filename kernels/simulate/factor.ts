// The Gaussian field behind every model: its pivoted Cholesky factor, and products with it. Sites are renumbered in
// pivot order, which makes the factor lower triangular. src/numeric/cholesky.ts is the plain version.
//
// The covariance turns into the factor in place, in panels of eight rows stored column by column. Columns are taken in
// blocks, as in LAPACK's dpstrf: a column is brought up to date with its own block only, and each finished block is
// subtracted from all the rest at once, which is where a large matrix spends its time.
import {
  getDouble,
  multiply,
  multiplyAdd,
  setDouble,
  setInteger,
  splat,
  subtract,
  VECTOR,
} from '../shared/double';

/** Products work on this many sites at once. */
export const PANEL = 8;
/** The bytes of one column of a panel. */
const COLUMN: usize = 64;
/** Wide enough that the rest of the matrix is seldom read, and narrow enough that two panels of it stay in cache. */
const BLOCK = 64;
const PIVOT_ROW = memory.data(BLOCK * 8, 16);
const PRODUCT = memory.data(PANEL * 8, 16);

export let sites = 0;
/** `sites` rounded up to whole panels: the length of each row. */
export let width = 0;
export let rank = 0;
export let isVariogram = false;
/** The original index of each site. */
export let order: usize = 0;
/** In the order (1, 0), (2, 0), (2, 1), ... of the original numbering. */
let dissimilarities: usize = 0;
let panels: usize = 0;
/** What the columns so far leave of each site's variance. */
let variances: usize = 0;

/** Of two sites in the original numbering. */
export function dissimilarity(first: i32, second: i32): f64 {
  const later = max(first, second);
  return first == second ? 0 : getDouble(dissimilarities, ((later * (later - 1)) >> 1) + min(first, second));
}

/** A panel reaches as far as its own last row. */
function panelAt(first: i32): usize {
  return panels + (((first * (first + PANEL)) as usize) << 2);
}

/** The address of a row's first entry; the next is COLUMN bytes on. */
function rowAt(site: i32): usize {
  return panelAt(site & -PANEL) + (((site & (PANEL - 1)) as usize) << 3);
}

function entryAt(site: i32, column: i32): usize {
  return inline.always(rowAt(site)) + (column as usize) * COLUMN;
}

/** target = the first `columns` columns from `entries`, times `vector`. */
function multiplyPanel(target: usize, entries: usize, vector: usize, columns: i32): void {
  let sum0 = splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  for (const end = vector + ((columns as usize) << 3); vector < end; vector += 8, entries += COLUMN) {
    const factor = v128.load64_splat(vector);
    sum0 = multiplyAdd(v128.load(entries), factor, sum0);
    sum1 = multiplyAdd(v128.load(entries, 16), factor, sum1);
    sum2 = multiplyAdd(v128.load(entries, 32), factor, sum2);
    sum3 = multiplyAdd(v128.load(entries, 48), factor, sum3);
  }
  v128.store(target, sum0);
  v128.store(target, sum1, 16);
  v128.store(target, sum2, 32);
  v128.store(target, sum3, 48);
}

/** Returns the largest variance. A variogram fixes only increments, so that field is pinned to 0 at the first site. */
function fillCovariance(): f64 {
  // Until the last step, `variances` holds halves: the covariance is the two sites' halves less their dissimilarity.
  for (let site = 0; site < width; site++)
    setDouble(variances, site, site >= sites ? 0 : isVariogram ? dissimilarity(site, 0) : 0.5);
  memory.fill(panelAt(width - PANEL), 0, (width as usize) * COLUMN);
  for (let site = 0, pair = 0; site < sites; site++) {
    const half = getDouble(variances, site);
    let at = rowAt(site);
    for (let other = 0; other < site; other++, at += COLUMN)
      store<f64>(at, half + getDouble(variances, other) - getDouble(dissimilarities, pair++));
    for (let other = site; other <= (site | (PANEL - 1)); other++, at += COLUMN) store<f64>(at, 0);
  }
  let largest = f64.MIN_NORMAL_VALUE;
  for (let site = 0; site < sites; site++) {
    setInteger(order, site, site);
    setDouble(variances, site, 2 * getDouble(variances, site));
    largest = max(largest, getDouble(variances, site));
  }
  return largest;
}

function findPivot(): i32 {
  let best = rank;
  let bestVariance = -Infinity;
  for (let site = rank; site < sites; site++) {
    const variance = getDouble(variances, site);
    best = select(site, best, variance > bestVariance);
    bestVariance = select(variance, bestVariance, variance > bestVariance);
  }
  return best;
}

function exchange<Value>(left: usize, right: usize): void {
  const held = load<Value>(left);
  store<Value>(left, load<Value>(right));
  store<Value>(right, held);
}

/** Swaps two sites, `early` before `late`, in a symmetric matrix of which only the lower triangle is kept. */
function swapSites(early: i32, late: i32): void {
  exchange<i32>(order + ((early as usize) << 2), order + ((late as usize) << 2));
  exchange<f64>(variances + ((early as usize) << 3), variances + ((late as usize) << 3));
  const earlyRow = rowAt(early);
  const lateRow = rowAt(late);
  const earlyColumn = (early as usize) * COLUMN;
  const lateColumn = (late as usize) * COLUMN;
  for (let at: usize = 0; at < earlyColumn; at += COLUMN) exchange<f64>(earlyRow + at, lateRow + at);
  for (let site = early + 1; site < late; site++)
    exchange<f64>(inline.always(rowAt(site)) + earlyColumn, lateRow + (site as usize) * COLUMN);
  for (let site = late + 1; site < sites; site++) {
    const row = inline.always(rowAt(site));
    exchange<f64>(row + earlyColumn, row + lateColumn);
  }
}

/** Makes column `rank` of the factor: (covariance - the block's earlier columns' share) / the pivot's deviation. */
function eliminateColumn(blockStart: i32): void {
  const earlier = rank - blockStart;
  const pivotRow = entryAt(rank, blockStart);
  for (let column = 0; column < earlier; column++)
    setDouble(PIVOT_ROW, column, load<f64>(pivotRow + (column as usize) * COLUMN));
  const deviation = Math.sqrt(getDouble(variances, rank));
  const inverse = splat(1 / deviation);
  for (let first = rank & -PANEL; first < width; first += PANEL) {
    const start = panelAt(first) + (blockStart as usize) * COLUMN;
    inline.always(multiplyPanel(PRODUCT, start, PIVOT_ROW, earlier));
    const target = start + (earlier as usize) * COLUMN;
    const left = variances + ((first as usize) << 3);
    for (let at: usize = 0; at < COLUMN; at += VECTOR) {
      const entry = multiply(subtract(v128.load(target + at), v128.load(PRODUCT + at)), inverse);
      v128.store(target + at, entry);
      v128.store(left + at, subtract(v128.load(left + at), multiply(entry, entry)));
    }
  }
  // The pivot's panel was worked whole, above the diagonal too.
  const diagonal = entryAt(rank, rank);
  for (let at = diagonal - (((rank & (PANEL - 1)) as usize) << 3); at < diagonal; at += 8) store<f64>(at, 0);
  store<f64>(diagonal, deviation);
}

function subtractFrom(target: usize, amount: v128): void {
  v128.store(target, subtract(v128.load(target), amount));
}

/**
 * Subtracts, from four rows of four columns, the products of a block's four rows at `left` and four at `right`. It is
 * exported only to stay a function of its own: an engine optimises a function between calls, never within one.
 */
export function subtractTile(tile: usize, left: usize, right: usize): void {
  let upper0 = splat(0);
  let upper1 = upper0;
  let upper2 = upper0;
  let upper3 = upper0;
  let lower0 = upper0;
  let lower1 = upper0;
  let lower2 = upper0;
  let lower3 = upper0;
  const end = left + (BLOCK as usize) * COLUMN;
  do {
    const upper = v128.load(left);
    const lower = v128.load(left, 16);
    let factor = v128.load64_splat(right);
    upper0 = multiplyAdd(upper, factor, upper0);
    lower0 = multiplyAdd(lower, factor, lower0);
    factor = v128.load64_splat(right, 8);
    upper1 = multiplyAdd(upper, factor, upper1);
    lower1 = multiplyAdd(lower, factor, lower1);
    factor = v128.load64_splat(right, 16);
    upper2 = multiplyAdd(upper, factor, upper2);
    lower2 = multiplyAdd(lower, factor, lower2);
    factor = v128.load64_splat(right, 24);
    upper3 = multiplyAdd(upper, factor, upper3);
    lower3 = multiplyAdd(lower, factor, lower3);
    left += COLUMN;
    right += COLUMN;
  } while (left < end);
  subtractFrom(tile, upper0);
  subtractFrom(tile + VECTOR, lower0);
  subtractFrom(tile + COLUMN, upper1);
  subtractFrom(tile + COLUMN + VECTOR, lower1);
  subtractFrom(tile + 2 * COLUMN, upper2);
  subtractFrom(tile + 2 * COLUMN + VECTOR, lower2);
  subtractFrom(tile + 3 * COLUMN, upper3);
  subtractFrom(tile + 3 * COLUMN + VECTOR, lower3);
}

/** Subtracts a finished block's share from the covariance of all later sites. */
function subtractBlock(blockStart: i32): void {
  const next = blockStart + BLOCK;
  for (let first = next; first < width; first += PANEL) {
    for (let column = next; column < first + PANEL; column += 4) {
      const right = entryAt(column, blockStart);
      for (let site = first; site < first + PANEL; site += 4)
        subtractTile(entryAt(site, column), entryAt(site, blockStart), right);
    }
  }
}

/**
 * Factorises the field of a list of dissimilarities, pivoting on the largest remaining variance until that is rounding
 * noise. `storage` takes width (width + 10) / 2 doubles. Returns the most negative variance left over, as a share of
 * the largest.
 */
export function factorise(count: i32, variogram: bool, list: usize, orderArray: usize, storage: usize): f64 {
  sites = count;
  width = (count + PANEL - 1) & -PANEL;
  isVariogram = variogram;
  dissimilarities = list;
  order = orderArray;
  panels = storage;
  variances = panelAt(width);
  const largest = fillCovariance();
  const noise = sites * f64.EPSILON * largest;

  for (rank = 0; rank < sites; rank++) {
    const pivot = findPivot();
    if (!(getDouble(variances, pivot) > noise)) break;
    const blockStart = rank & -BLOCK;
    if (rank == blockStart && rank > 0) subtractBlock(rank - BLOCK);
    if (pivot != rank) swapSites(rank, pivot);
    eliminateColumn(blockStart);
  }

  let least: f64 = 0;
  for (let site = rank; site < sites; site++) least = min(least, getDouble(variances, site));
  return least / largest;
}

/** Copies the first `length` entries of a site's row, with zeros beyond its end, and up to a whole vector. */
export function copyFactorRow(target: usize, site: i32, length: i32): void {
  const own = min(site + 1, length);
  for (let column = 0, at = rowAt(site); column < own; column++, at += COLUMN)
    setDouble(target, column, load<f64>(at));
  for (let column = own; column < ((length + 1) & -2); column++) setDouble(target, column, 0);
}

/** field = factor * normals, for the sites from `from` to `to`, both multiples of PANEL. */
export function multiplyFactor(field: usize, normals: usize, from: i32, to: i32): void {
  for (let first = from; first < to; first += PANEL)
    inline.always(
      multiplyPanel(field + ((first as usize) << 3), panelAt(first), normals, min(first + PANEL, rank)),
    );
}
