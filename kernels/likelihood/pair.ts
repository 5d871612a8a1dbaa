// What the three bivariate densities share. Each works on one pair of sites, over all years, in short passes
// through scratch rows; src/likelihood/terms.ts has the same formulae in plain form.
import { add, splat, sumLanes, VECTOR } from '../shared/double';

/** The bytes of one row of years, a whole number of vectors. */
export let row: usize = 0;
export let table: usize = 0;
export let dof: f64 = 0;
/** The Student distribution's constants: see src/numeric/student.ts. */
export let peak: f64 = 0;
export let peakSlope: f64 = 0;
/** Three rows: each year's log density, and its slopes in the dissimilarity and in dof. */
export let terms: usize = 0;
let totals: usize = 0;
let cells: usize = 0;
let scratch: usize = 0;

export function useArrays(
  rowLength: i32,
  cellArray: usize,
  tableArray: usize,
  scratchArray: usize,
  termArray: usize,
  totalArray: usize,
): void {
  row = (rowLength as usize) << 3;
  cells = cellArray;
  table = tableArray;
  scratch = scratchArray;
  terms = termArray;
  totals = totalArray;
}

export function useStudent(degrees: f64, peakValue: f64, peakLogSlope: f64): void {
  dof = degrees;
  peak = peakValue;
  peakSlope = peakLogSlope;
}

/** Each site has four rows of prepared values; the first holds its unit Frechet values until they are prepared. */
export function siteRow(site: i32, index: i32): usize {
  return cells + ((4 * site + index) as usize) * row;
}

/** One of ten rows. */
export function scratchRow(index: i32): usize {
  return scratch + (index as usize) * row;
}

/** Adds `logarithms` to the log densities, zeroes the years that either site lacks, and sums over years. */
export function finish(first: i32, second: i32, logarithms: usize): void {
  const firstValues = siteRow(first, 0);
  const secondValues = siteRow(second, 0);
  let logLik = splat(0);
  let slope = logLik;
  let dofSlope = logLik;
  for (let at: usize = 0; at < row; at += VECTOR) {
    const both = add(v128.load(firstValues + at), v128.load(secondValues + at));
    const present = f64x2.eq(both, both);
    const logDensity = v128.and(present, add(v128.load(terms + at), v128.load(logarithms + at)));
    const yearSlope = v128.and(present, v128.load(terms + row + at));
    const yearDofSlope = v128.and(present, v128.load(terms + 2 * row + at));
    v128.store(terms + at, logDensity);
    v128.store(terms + row + at, yearSlope);
    v128.store(terms + 2 * row + at, yearDofSlope);
    logLik = add(logLik, logDensity);
    slope = add(slope, yearSlope);
    dofSlope = add(dofSlope, yearDofSlope);
  }
  store<f64>(totals, sumLanes(logLik));
  store<f64>(totals, sumLanes(slope), 8);
  store<f64>(totals, sumLanes(dofSlope), 16);
}
