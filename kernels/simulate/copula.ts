import {
  add,
  choose,
  divide,
  getDouble,
  multiply,
  multiplyAdd,
  setDouble,
  splat,
  subtract,
  VECTOR,
} from '../shared/double';
import { expAll, logAll } from '../shared/elementary';
import { lookUpAll } from '../shared/table';
import { multiplyFactor, rank, width } from './factor';
import { fillNormals, inverseChi } from './random';

/** Writes a row of `width` values of Student's t / sqrt(dof) a year, in pivot order. `scratch` takes a row. */
export function drawStudent(values: usize, years: i32, dof: f64, scratch: usize): void {
  for (let year = 0; year < years; year++) {
    const scale = inverseChi(dof);
    fillNormals(scratch, 0, rank);
    for (let column = 0; column < rank; column++)
      setDouble(scratch, column, scale * getDouble(scratch, column));
    multiplyFactor(values + (((year * width) as usize) << 3), scratch, 0, width);
  }
}

const CHUNK: usize = 1024;
const TANH = memory.data(CHUNK as i32, 16);
const POWERS = memory.data(CHUNK as i32, 16);
const FACTORS = memory.data(CHUNK as i32, 16);
const SPARE = memory.data(CHUNK as i32, 16);

/** z = -1 / log(cdf), with the tail as in src/numeric/student.ts and sinh(phi) = the value. */
function transformChunk(values: usize, bytes: usize, dof: f64, table: usize): void {
  const one = splat(1);
  const huge = splat(1e100);
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    const sinh = f64x2.abs(v128.load(values + at));
    const cosh = choose(f64x2.gt(sinh, huge), sinh, f64x2.sqrt(multiplyAdd(sinh, sinh, one)));
    v128.store(TANH + at, divide(sinh, cosh));
    v128.store(POWERS + at, cosh);
  }
  logAll(POWERS, POWERS, bytes);
  expAll(POWERS, POWERS, -dof, bytes);
  lookUpAll(FACTORS, SPARE, table, TANH, bytes);

  // Above the median, log(1 - tail) is corrected for the rounding of 1 - tail.
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    const tail = multiply(v128.load(POWERS + at), v128.load(FACTORS + at));
    const isUpper = f64x2.gt(v128.load(values + at), splat(0));
    const rounded = subtract(one, tail);
    v128.store(POWERS + at, choose(isUpper, rounded, tail));
    v128.store(SPARE + at, v128.and(isUpper, divide(subtract(subtract(one, rounded), tail), rounded)));
  }
  logAll(POWERS, POWERS, bytes);
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    v128.store(values + at, divide(splat(-1), add(v128.load(POWERS + at), v128.load(SPARE + at))));
  }
}

/** Turns values of Student's t / sqrt(dof) into unit Frechet values, in place. */
export function studentToFrechet(values: usize, count: i32, dof: f64, table: usize): void {
  const bytes = (count as usize) << 3;
  for (let at: usize = 0; at < bytes; at += CHUNK)
    transformChunk(values + at, min(CHUNK, bytes - at), dof, table);
}
