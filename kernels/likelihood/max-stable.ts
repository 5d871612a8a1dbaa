import { add, choose, divide, multiply, multiplyAdd, splat, subtract, VECTOR } from '../shared/double';
import { expAll, logAll } from '../shared/elementary';
import { lookUpAll } from '../shared/table';
import { dof, finish, peak, peakSlope, row, scratchRow, siteRow, table, terms } from './pair';

const LOG_ROOT_TWO_PI: f64 = 0.9189385332046728;

/** Leaves log z in a site's first row and 1 / z in its second. */
export function prepareMaxStable(site: i32): bool {
  const values = siteRow(site, 0);
  for (let at: usize = 0; at < row; at += VECTOR)
    v128.store(values + row + at, divide(splat(1), v128.load(values + at)));
  logAll(values, values, row);
  return true;
}

export function brownResnickPair(first: i32, second: i32, semivariogram: f64): void {
  const one = splat(1);
  const three = splat(3);
  const halfA = splat(Math.sqrt(semivariogram / 2));
  const inverseA = splat(1 / Math.sqrt(2 * semivariogram));
  const firstLogs = siteRow(first, 0);
  const secondLogs = siteRow(second, 0);
  const gaps = scratchRow(0);
  const logDensities = scratchRow(1);
  const densities = scratchRow(2);
  const positions = scratchRow(3); // two rows each: at w, then at v
  const mills = scratchRow(5);

  for (let at: usize = 0; at < row; at += VECTOR) {
    const gap = multiply(
      f64x2.abs(subtract(v128.load(firstLogs + at), v128.load(secondLogs + at))),
      inverseA,
    );
    const v = subtract(halfA, gap);
    v128.store(gaps + at, gap);
    v128.store(logDensities + at, multiplyAdd(multiply(v, v), splat(-0.5), splat(-LOG_ROOT_TWO_PI)));
    v128.store(positions + at, divide(three, add(three, add(halfA, gap))));
    v128.store(positions + row + at, divide(three, add(three, f64x2.abs(v))));
  }
  expAll(densities, logDensities, 1, row);
  lookUpAll(mills, scratchRow(7), table, positions, 2 * row);

  for (let at: usize = 0; at < row; at += VECTOR) {
    const rateLow = f64x2.pmax(v128.load(firstLogs + row + at), v128.load(secondLogs + row + at));
    const rateHigh = f64x2.pmin(v128.load(firstLogs + row + at), v128.load(secondLogs + row + at));
    const zLow = divide(one, rateLow);
    const w = add(halfA, v128.load(gaps + at));
    const v = subtract(halfA, v128.load(gaps + at));
    const isBelow = f64x2.lt(v, splat(0));
    const densityV = v128.load(densities + at);
    const densityW = multiply(densityV, multiply(rateHigh, zLow));
    const millsV = multiply(v128.load(mills + row + at), v128.load(positions + row + at));
    const cdfW = subtract(
      one,
      multiply(densityW, multiply(v128.load(mills + at), v128.load(positions + at))),
    );

    const relative = choose(isBelow, one, densityV);
    const cdfV = choose(isBelow, millsV, subtract(one, multiply(densityV, millsV)));
    const joint = multiply(multiply(zLow, relative), inverseA);
    const total = multiplyAdd(cdfW, cdfV, joint);
    const exponent = multiplyAdd(
      rateLow,
      cdfW,
      multiply(rateHigh, multiply(choose(isBelow, densityV, one), cdfV)),
    );
    const margins = multiply(splat(2), add(v128.load(firstLogs + at), v128.load(secondLogs + at)));
    const productSlope = multiplyAdd(multiply(densityW, v), cdfV, multiply(cdfW, multiply(relative, w)));
    const totalSlope = multiply(subtract(productSlope, multiply(joint, multiplyAdd(w, v, one))), inverseA);

    v128.store(terms + at, subtract(v128.and(isBelow, v128.load(logDensities + at)), add(exponent, margins)));
    v128.store(
      terms + row + at,
      multiply(subtract(divide(totalSlope, total), multiply(rateLow, densityW)), inverseA),
    );
    v128.store(gaps + at, total);
  }
  logAll(gaps, gaps, row);
  finish(first, second, gaps);
}

/** Fills scratch rows 0 to 6 with u, q, 1 / sqrt(T), 2 log cosh(v), cosh(v)^-(dof + 1), tanh(w) and tanh(v). */
function findAngles(firstLogs: usize, secondLogs: usize, complement: f64): void {
  const one = splat(1);
  const d = splat(complement);
  const inverseDof = splat(1 / dof);
  const inverseD = splat(1 / (complement * (2 - complement)));
  const base = scratchRow(0);
  for (let at: usize = 0; at < row; at += VECTOR) {
    const gap = f64x2.abs(subtract(v128.load(firstLogs + at), v128.load(secondLogs + at)));
    v128.store(base + at, multiply(gap, inverseDof));
  }
  expAll(base + row, base, -1, row);
  for (let at = base; at < base + row; at += VECTOR) {
    const rest = subtract(one, v128.load(at + row));
    const dq = multiply(d, v128.load(at + row));
    const squared = multiplyAdd(rest, rest, add(dq, dq));
    const inverseRoot = divide(one, f64x2.sqrt(squared));
    v128.store(at + 2 * row, inverseRoot);
    v128.store(at + 3 * row, multiply(squared, inverseD));
    v128.store(at + 5 * row, multiply(add(rest, dq), inverseRoot));
    v128.store(at + 6 * row, multiply(subtract(d, rest), inverseRoot));
  }
  logAll(base + 3 * row, base + 3 * row, row);
  expAll(base + 4 * row, base + 3 * row, -(dof + 1) / 2, row);
}

export function extremalTPair(first: i32, second: i32, complement: f64): void {
  const one = splat(1);
  const m = splat(dof + 1);
  const inverseDof = splat(1 / dof);
  const inverseD = splat(1 / (complement * (2 - complement)));
  const firstLogs = siteRow(first, 0);
  const secondLogs = siteRow(second, 0);
  const base = scratchRow(0);
  findAngles(firstLogs, secondLogs, complement);
  // The factors at w and v go to scratch rows 7 and 8, and their slopes to the first two rows of terms.
  lookUpAll(base + 7 * row, terms, table, base + 5 * row, 2 * row);

  for (let at: usize = 0; at < row; at += VECTOR) {
    const here = base + at;
    const rateLow = f64x2.pmax(v128.load(firstLogs + row + at), v128.load(secondLogs + row + at));
    const rateHigh = f64x2.pmin(v128.load(firstLogs + row + at), v128.load(secondLogs + row + at));
    const zLow = divide(one, rateLow);
    const u = v128.load(here);
    const q = v128.load(here + row);
    const inverseRoot = v128.load(here + 2 * row);
    const logCosh = multiply(splat(0.5), v128.load(here + 3 * row));
    const powerV = v128.load(here + 4 * row);
    const tanhW = v128.load(here + 5 * row);
    const tanhV = v128.load(here + 6 * row);
    const uPerDof = multiply(u, inverseDof);

    const powerW = multiply(multiply(powerV, q), multiply(rateHigh, zLow));
    const factorW = v128.load(here + 7 * row);
    const densityW = multiply(splat(peak), powerW);
    const cdfW = subtract(one, multiply(powerW, factorW));
    const slopeW = multiply(densityW, multiply(tanhV, inverseD));
    const tailSlopeW = multiply(powerW, subtract(multiply(add(logCosh, u), factorW), v128.load(terms + at)));
    const dofSlopeW = subtract(tailSlopeW, multiply(densityW, multiply(uPerDof, inverseRoot)));

    const isBelow = f64x2.lt(tanhV, splat(0));
    const factorV = v128.load(here + 8 * row);
    const densityV = multiply(splat(peak), choose(isBelow, one, powerV));
    const cdfV = choose(isBelow, factorV, subtract(one, multiply(powerV, factorV)));
    const slopeV = multiply(densityV, multiply(tanhW, inverseD));
    const speedV = multiply(q, inverseRoot);
    const tailSlopeV = subtract(v128.load(terms + row + at), multiply(logCosh, factorV));
    const signedPower = choose(isBelow, one, f64x2.neg(powerV));
    const dofSlopeV = multiplyAdd(signedPower, tailSlopeV, multiply(densityV, multiply(uPerDof, speedV)));

    const joint = multiply(multiply(densityV, speedV), multiply(zLow, inverseDof));
    const jointFall = multiplyAdd(
      multiply(m, tanhV),
      multiply(tanhW, inverseD),
      multiply(speedV, inverseRoot),
    );
    const jointBend = subtract(multiply(add(m, one), multiply(speedV, tanhV)), one);
    const jointDofSlope = subtract(splat(peakSlope - 1 / dof), multiplyAdd(uPerDof, jointBend, logCosh));

    const total = multiplyAdd(cdfW, cdfV, joint);
    const inverseTotal = divide(one, total);
    const weightV = multiply(rateHigh, choose(isBelow, powerV, one));
    const perCdfW = subtract(multiply(cdfV, inverseTotal), rateLow);
    const perCdfV = subtract(multiply(cdfW, inverseTotal), weightV);
    const share = multiply(joint, inverseTotal);
    const margins = multiply(splat(2), add(v128.load(firstLogs + at), v128.load(secondLogs + at)));
    const losses = multiplyAdd(
      rateLow,
      cdfW,
      multiplyAdd(weightV, cdfV, v128.and(isBelow, multiply(m, logCosh))),
    );

    v128.store(terms + at, f64x2.neg(add(losses, margins)));
    v128.store(
      terms + row + at,
      subtract(multiplyAdd(perCdfW, slopeW, multiply(perCdfV, slopeV)), multiply(share, jointFall)),
    );
    v128.store(
      terms + 2 * row + at,
      multiplyAdd(perCdfW, dofSlopeW, multiplyAdd(perCdfV, dofSlopeV, multiply(share, jointDofSlope))),
    );
    v128.store(here, total);
  }
  logAll(base, base, row);
  finish(first, second, base);
}
