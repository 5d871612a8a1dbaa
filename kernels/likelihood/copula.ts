import { add, choose, divide, multiply, multiplyAdd, splat, subtract, VECTOR } from '../shared/double';
import { expAll, logAll } from '../shared/elementary';
import { lookUpAll } from '../shared/table';
import { dof, finish, peak, peakSlope, row, scratchRow, siteRow, table, terms } from './pair';

/** Beyond this angle the square of a Student value may overflow. */
const LARGEST_ANGLE: f64 = 300;

// The scratch rows of `prepareCopula`.
const TARGET = 0;
const ANGLE = 1;
const DECAY = 2;
const TANH = 3;
const LOG_COSH = 4;
const LOG_FACTOR = 5;
const FACTOR = 6;
const FACTOR_SLOPE = 7;

/** Writes the log of the smaller tail of each unit Frechet value. */
function findTargets(values: usize): void {
  const targets = scratchRow(TARGET);
  for (let at: usize = 0; at < row; at += 8) {
    const rate = 1 / load<f64>(values + at);
    store<f64>(targets + at, rate < Math.LN2 ? Math.log(-Math.expm1(-rate)) : -rate);
  }
}

/** Works out everything about the current angles. */
function describeAngles(): void {
  const one = splat(1);
  expAll(scratchRow(DECAY), scratchRow(ANGLE), -2, row);
  for (let at: usize = 0; at < row; at += VECTOR) {
    const decay = v128.load(scratchRow(DECAY) + at);
    v128.store(scratchRow(TANH) + at, divide(subtract(one, decay), add(one, decay)));
    v128.store(scratchRow(LOG_COSH) + at, multiply(splat(0.5), add(one, decay)));
  }
  lookUpAll(scratchRow(FACTOR), scratchRow(FACTOR_SLOPE), table, scratchRow(TANH), row);
  logAll(scratchRow(LOG_FACTOR), scratchRow(FACTOR), row);
  logAll(scratchRow(LOG_COSH), scratchRow(LOG_COSH), row);
  for (let at: usize = 0; at < row; at += VECTOR) {
    v128.store(
      scratchRow(LOG_COSH) + at,
      add(v128.load(scratchRow(LOG_COSH) + at), v128.load(scratchRow(ANGLE) + at)),
    );
  }
}

/** One step of Newton's method on the log tail; returns whether any angle still moved. */
function improveAngles(): bool {
  let moved = splat(0);
  for (let at: usize = 0; at < row; at += VECTOR) {
    const logTail = subtract(
      v128.load(scratchRow(LOG_FACTOR) + at),
      multiply(splat(dof), v128.load(scratchRow(LOG_COSH) + at)),
    );
    const step = multiply(
      subtract(logTail, v128.load(scratchRow(TARGET) + at)),
      multiply(v128.load(scratchRow(FACTOR) + at), splat(1 / peak)),
    );
    v128.store(scratchRow(ANGLE) + at, f64x2.pmax(add(v128.load(scratchRow(ANGLE) + at), step), splat(0)));
    moved = v128.or(moved, f64x2.gt(f64x2.abs(step), splat(1e-8)));
  }
  return v128.any_true(moved);
}

/**
 * Leaves four rows for a site: x = sinh(angle), its slope in dof, the site's share of the log density, and that
 * share's slope. Returns false if a value is too far out for this kernel.
 */
export function prepareCopula(site: i32): bool {
  const values = siteRow(site, 0);
  findTargets(values);
  memory.fill(scratchRow(ANGLE), 0, row);
  for (let iteration = 0, moving = true; ; iteration++) {
    describeAngles();
    if (!moving) break;
    if (iteration == 50) return false;
    moving = improveAngles();
  }

  const logValues = scratchRow(TARGET);
  const growths = scratchRow(DECAY);
  logAll(logValues, values, row);
  expAll(growths, scratchRow(ANGLE), 1, row);
  for (let at: usize = 0; at < row; at += VECTOR) {
    if (v128.any_true(f64x2.gt(v128.load(scratchRow(ANGLE) + at), splat(LARGEST_ANGLE)))) return false;
    const rate = divide(splat(1), v128.load(values + at));
    const growth = v128.load(growths + at);
    const halfSign = choose(f64x2.lt(rate, splat(Math.LN2)), splat(0.5), splat(-0.5));
    const logCosh = v128.load(scratchRow(LOG_COSH) + at);
    const tailSlope = subtract(
      v128.load(scratchRow(FACTOR_SLOPE) + at),
      multiply(logCosh, v128.load(scratchRow(FACTOR) + at)),
    );
    const angleSlope = divide(tailSlope, splat(peak));
    const frechet = multiplyAdd(splat(2), v128.load(logValues + at), rate);
    v128.store(values + at, multiply(halfSign, subtract(growth, divide(splat(1), growth))));
    v128.store(
      values + row + at,
      multiply(multiply(halfSign, add(growth, divide(splat(1), growth))), angleSlope),
    );
    v128.store(values + 2 * row + at, subtract(multiply(splat(dof + 1), logCosh), frechet));
    v128.store(
      values + 3 * row + at,
      multiplyAdd(multiply(splat(dof + 1), v128.load(scratchRow(TANH) + at)), angleSlope, logCosh),
    );
  }
  return true;
}

export function copulaPair(first: i32, second: i32, complement: f64): void {
  const determinant = complement * (2 - complement);
  const perDifference = splat(1 / (2 * complement));
  const perSum = splat(1 / (2 * (2 - complement)));
  const power = splat(-(dof / 2 + 1));
  const constant = splat(Math.log(dof / (2 * Math.PI * peak * peak * Math.sqrt(determinant))));
  const left = siteRow(first, 0);
  const right = siteRow(second, 0);
  const logarithms = scratchRow(0);

  for (let at: usize = 0; at < row; at += VECTOR) {
    const x1 = v128.load(left + at);
    const x2 = v128.load(right + at);
    const difference = subtract(x1, x2);
    const sum = add(x1, x2);
    const scaledDifference = multiply(difference, perDifference);
    const scaledSum = multiply(sum, perSum);
    const form = multiplyAdd(difference, scaledDifference, multiplyAdd(sum, scaledSum, splat(1)));
    const weight = divide(add(power, power), form);
    const formSlope = multiplyAdd(
      scaledDifference,
      subtract(v128.load(left + row + at), v128.load(right + row + at)),
      multiply(scaledSum, add(v128.load(left + row + at), v128.load(right + row + at))),
    );
    // (sum^2 / (2 - d)^2 - difference^2 / d^2) / 4, arranged to keep its precision at a correlation near 0.
    const bend = subtract(
      multiply(splat(complement * complement), multiply(x1, x2)),
      multiply(splat(1 - complement), multiply(difference, difference)),
    );
    const slope = multiplyAdd(
      multiply(weight, bend),
      splat(1 / (determinant * determinant)),
      splat((complement - 1) / determinant),
    );
    v128.store(logarithms + at, form);
    v128.store(
      terms + at,
      add(constant, add(v128.load(left + 2 * row + at), v128.load(right + 2 * row + at))),
    );
    v128.store(terms + row + at, slope);
    v128.store(
      terms + 2 * row + at,
      multiplyAdd(weight, formSlope, add(v128.load(left + 3 * row + at), v128.load(right + 3 * row + at))),
    );
  }
  logAll(logarithms, logarithms, row);
  for (let at: usize = 0; at < row; at += VECTOR) {
    const logarithm = v128.load(logarithms + at);
    const rest = multiplyAdd(splat(-0.5), logarithm, splat(1 / dof - 2 * peakSlope));
    v128.store(terms + 2 * row + at, add(v128.load(terms + 2 * row + at), rest));
    v128.store(logarithms + at, multiply(power, logarithm));
  }
  finish(first, second, logarithms);
}
