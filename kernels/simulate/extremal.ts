// Exact simulation by extremal functions (Dombry, Engelke and Oesting 2016). Maxima are held as log Z for
// Brown-Resnick and as Z^(1/dof) for extremal-t, so that in both a function is affine in the Gaussian field W:
//
//   Brown-Resnick   -log(arrival) - semivariogram + (W - W_site)
//   extremal-t      arrival^(-1/dof) * (correlation + (W - correlation W_site) / sqrt(chi-square(dof + 1)))
import { getDouble, multiply, multiplyAdd, setDouble, splat, VECTOR } from '../shared/double';
import { expAll, logAll } from '../shared/elementary';
import { isVariogram, multiplyFactor, PANEL, rank, sites, width } from './factor';
import { exponential, fillNormals, inverseChi } from './random';
import { imposeScreen, passesScreen, prepareScreen, SCREEN } from './screen';

let centres: usize = 0;
let normals: usize = 0;
let field: usize = 0;

/** Turns the field into offset + gain * centre + spread * field, over whole vectors. */
function shapeFunction(from: i32, to: i32, offset: f64, gain: f64, spread: f64): void {
  for (let at = (from as usize) << 3; at < (to as usize) << 3; at += VECTOR) {
    const mean = multiplyAdd(splat(gain), v128.load(centres + at), splat(offset));
    v128.store(field + at, multiplyAdd(splat(spread), v128.load(field + at), mean));
  }
}

function exceedsEarlierSite(maxima: usize, site: i32): bool {
  let exceeds = splat(0);
  for (let at: usize = 0; at < ((site & -2) as usize) << 3; at += VECTOR) {
    exceeds = v128.or(exceeds, f64x2.ge(v128.load(field + at), v128.load(maxima + at)));
  }
  return (
    v128.any_true(exceeds) || ((site & 1) == 1 && getDouble(field, site - 1) >= getDouble(maxima, site - 1))
  );
}

/** Completes a function that passed the screen; if it exceeds no earlier maximum, it joins the year's maxima. */
function tryFunction(maxima: usize, site: i32, offset: f64, gain: f64, spread: f64): bool {
  const reach = (site + PANEL) & -PANEL;
  fillNormals(normals, 0, min(reach, rank));
  imposeScreen(normals);
  multiplyFactor(field, normals, 0, reach);
  const level = isVariogram ? offset : gain;
  const pinned = spread * getDouble(field, site);
  if (isVariogram) offset -= pinned;
  else gain -= pinned;
  shapeFunction(0, reach, offset, gain, spread);
  if (exceedsEarlierSite(maxima, site)) return false;

  setDouble(field, site, level); // exact, however large the terms that cancelled there
  fillNormals(normals, reach, rank);
  multiplyFactor(field, normals, reach, width);
  shapeFunction(reach, width, offset, gain, spread);
  for (let at = ((site & -2) as usize) << 3; at < (width as usize) << 3; at += VECTOR) {
    v128.store(maxima + at, f64x2.pmax(v128.load(maxima + at), v128.load(field + at)));
  }
  return true;
}

/** Writes 1 / Z of a site for each year: arrivals later than that cannot raise its maximum. */
function findDeadlines(deadlines: usize, maxima: usize, site: i32, years: i32, dof: f64): void {
  // A site that no function has reached yet gets a deadline that no arrival will see.
  const least: f64 = isVariogram ? -700 : Math.exp(-700 / max(dof, 1));
  for (let year = 0; year < years; year++) {
    const maximum = getDouble(maxima, year * width + site);
    setDouble(deadlines, year, select(maximum, least, maximum > least));
  }
  const bytes = (years as usize) << 3;
  if (!isVariogram) logAll(deadlines, deadlines, bytes);
  expAll(deadlines, deadlines, isVariogram ? -1 : -dof, bytes);
}

/** The height of a function at its own site: -log(arrival), or arrival^(-1/dof). */
function toLevels(levels: usize, arrivals: usize, count: i32, dof: f64): void {
  const bytes = (count as usize) << 3;
  logAll(levels, arrivals, bytes);
  if (isVariogram) {
    for (let at: usize = 0; at < bytes; at += VECTOR)
      v128.store(levels + at, multiply(v128.load(levels + at), splat(-1)));
  } else {
    expAll(levels, levels, -1 / dof, bytes);
  }
}

/**
 * Runs one site's Poisson arrivals for all years. Each pass takes the next arrival of every year still open, so that
 * their logarithms are worked out together. A year closes at its deadline, or when a function is kept.
 */
function visitSite(maxima: usize, site: i32, years: i32, dof: f64, byYear: usize): void {
  const stride = (((years + 1) & -2) as usize) << 3;
  const deadlines = byYear;
  const arrivals = byYear + stride;
  const levels = byYear + 2 * stride;
  const openYears = byYear + 3 * stride;
  findDeadlines(deadlines, maxima, site, years, dof);
  for (let year = 0; year < years; year++) {
    store<i32>(openYears + ((year as usize) << 2), year);
    setDouble(arrivals, year, 0);
  }

  for (let open = years; open > 0;) {
    let due = 0;
    for (let index = 0; index < open; index++) {
      const year = load<i32>(openYears + ((index as usize) << 2));
      const arrival = getDouble(arrivals, index) + inline.always(exponential());
      store<i32>(openYears + ((due as usize) << 2), year);
      setDouble(arrivals, due, arrival);
      due += (arrival < getDouble(deadlines, year)) as i32;
    }
    toLevels(levels, arrivals, due, dof);
    open = 0;
    for (let index = 0; index < due; index++) {
      const year = load<i32>(openYears + ((index as usize) << 2));
      const yearMaxima = maxima + (((year * width) as usize) << 3);
      const level = getDouble(levels, index);
      const offset = isVariogram ? level : 0;
      const gain = isVariogram ? 1 : level;
      const spread = isVariogram ? 1 : level * inverseChi(dof + 1);
      if (
        passesScreen(yearMaxima, offset, gain, spread) &&
        tryFunction(yearMaxima, site, offset, gain, spread)
      )
        continue;
      store<i32>(openYears + ((open as usize) << 2), year);
      setDouble(arrivals, open++, getDouble(arrivals, index));
    }
  }
}

/** Writes a row of `width` maxima a year, in pivot order. `scratch` takes 7 rows and 4 (years + 1) doubles. */
export function drawMaxStable(maxima: usize, years: i32, dof: f64, scratch: usize): void {
  const row = (width as usize) << 3;
  centres = scratch;
  normals = scratch + row;
  field = scratch + 2 * row;
  const directions = scratch + 3 * row;
  memory.fill(scratch, 0, (3 + SCREEN) * row);
  for (let cell = 0; cell < years * width; cell++) setDouble(maxima, cell, isVariogram ? -Infinity : 0);
  for (let site = 0; site < sites; site++) {
    prepareScreen(site, sites, centres, directions);
    visitSite(maxima, site, years, dof, directions + SCREEN * row);
  }
}
