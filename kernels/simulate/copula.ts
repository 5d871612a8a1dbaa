// The families that transform one Gaussian field a year. Each writes a row of `width` values a year, in pivot order,
// and its `scratch` takes a row.
import { getDouble, multiplyAdd, setDouble, splat, VECTOR } from '../shared/double';
import { multiplyFactor, rank, width } from './factor';
import { normalToExponential } from './margins';
import { exponential, fillNormals } from './normal';
import { inverseChi, useDof } from './chi';

function rowOf(values: usize, year: i32): usize {
  return values + (((year * width) as usize) << 3);
}

export function drawGaussian(values: usize, years: i32, scratch: usize): void {
  for (let year = 0; year < years; year++) {
    fillNormals(scratch, 0, rank);
    multiplyFactor(rowOf(values, year), scratch, 0, width);
  }
}

/** Student's t / sqrt(dof). */
export function drawStudent(values: usize, years: i32, dof: f64, scratch: usize): void {
  useDof(dof);
  for (let year = 0; year < years; year++) {
    const scale = inverseChi();
    fillNormals(scratch, 0, rank);
    for (let column = 0; column < rank; column++)
      setDouble(scratch, column, scale * getDouble(scratch, column));
    multiplyFactor(rowOf(values, year), scratch, 0, width);
  }
}

/** delta E + (1 - delta) e, for one exponential E a year and the field e on exponential margins. */
export function drawHuserWadsworth(
  values: usize,
  years: i32,
  delta: f64,
  table: usize,
  scratch: usize,
): void {
  drawGaussian(values, years, scratch);
  normalToExponential(values, years * width, table);
  for (let year = 0; year < years; year++) {
    const shock = splat(delta * exponential());
    for (let at = rowOf(values, year); at < rowOf(values, year + 1); at += VECTOR)
      v128.store(at, multiplyAdd(splat(1 - delta), v128.load(at), shock));
  }
}
