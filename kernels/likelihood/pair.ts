// What the bivariate densities share. Each works on one pair of sites, over all years, in short passes
// through scratch rows; src/families/densities has the same formulae in plain form.
import { add, setDouble, splat, sumLanes, VECTOR } from '../shared/double';

/** The bytes of one row of years, a whole number of vectors. */
export let row: usize = 0;
export let table: usize = 0;
export let dof: f64 = 0;
/** The Student distribution's constants: see src/numeric/student.ts. */
export let peak: f64 = 0;
export let peakSlope: f64 = 0;
/** A row for each part of a term: the log density, its slope in the dissimilarity, and any further slopes. */
export let terms: usize = 0;
let parts = 0;
let totals: usize = 0;
let cells: usize = 0;
let scratch: usize = 0;

export function useArrays(
  rowLength: i32,
  partCount: i32,
  cellArray: usize,
  tableArray: usize,
  scratchArray: usize,
  termArray: usize,
  totalArray: usize,
): void {
  row = (rowLength as usize) << 3;
  parts = partCount;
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

/** Each site has this many rows. The first holds its values until they are prepared, and the last their log Jacobians, NaN at a gap. */
const SITE_ROWS = 5;

export function siteRow(site: i32, index: i32): usize {
  return cells + ((SITE_ROWS * site + index) as usize) * row;
}

/** One of ten rows. */
export function scratchRow(index: i32): usize {
  return scratch + (index as usize) * row;
}

/** Adds `logarithms` and the Jacobians to the log densities, zeroes the years that either site lacks, and sums over years. */
export function finish(first: i32, second: i32, logarithms: usize): void {
  const firstJacobians = siteRow(first, SITE_ROWS - 1);
  const secondJacobians = siteRow(second, SITE_ROWS - 1);
  const present = logarithms; // each is read before it is overwritten
  let logLik = splat(0);
  for (let at: usize = 0; at < row; at += VECTOR) {
    const jacobians = add(v128.load(firstJacobians + at), v128.load(secondJacobians + at));
    const isPresent = f64x2.eq(jacobians, jacobians);
    const logDensity = v128.and(
      isPresent,
      add(add(v128.load(terms + at), v128.load(logarithms + at)), jacobians),
    );
    v128.store(terms + at, logDensity);
    v128.store(present + at, isPresent);
    logLik = add(logLik, logDensity);
  }
  setDouble(totals, 0, sumLanes(logLik));

  for (let part = 1; part < parts; part++) {
    const slopes = terms + (part as usize) * row;
    let total = splat(0);
    for (let at: usize = 0; at < row; at += VECTOR) {
      const slope = v128.and(v128.load(present + at), v128.load(slopes + at));
      v128.store(slopes + at, slope);
      total = add(total, slope);
    }
    setDouble(totals, part, sumLanes(total));
  }
}
