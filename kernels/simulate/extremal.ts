// Exact simulation by extremal functions (Dombry, Engelke and Oesting 2016). Maxima are held as log Z for
// Brown-Resnick and as Z^(1/dof) for extremal-t, so that in both a function is affine in the Gaussian field W:
//
//   Brown-Resnick   -log(arrival) - semivariogram + (W - W_site)
//   extremal-t      arrival^(-1/dof) * (correlation + (W - correlation W_site) / sqrt(chi-square(dof + 1)))
import {
  getDouble,
  getInteger,
  multiply,
  multiplyAdd,
  setDouble,
  setInteger,
  splat,
  VECTOR,
} from '../shared/double';
import { expAll, logAll } from '../shared/elementary';
import { isVariogram, multiplyFactor, PANEL, rank, sites, width } from './factor';
import { addExponentials, fillNormals } from './normal';
import { inverseChi, useDof } from './chi';
import { imposeScreen, passesScreen, prepareScreen, SCREEN } from './screen';

/** A function is checked at this many sites together, and then panel by panel. */
const FIRST_CHECK = 4 * PANEL;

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

/** Whether the function reaches the maximum at any site from `from`, which is even, to `to` - 1. */
function exceedsAny(maxima: usize, from: i32, to: i32): bool {
  let exceeds = splat(0);
  for (let at = (from as usize) << 3; at < ((to & -2) as usize) << 3; at += VECTOR) {
    exceeds = v128.or(exceeds, f64x2.ge(v128.load(field + at), v128.load(maxima + at)));
  }
  return v128.any_true(exceeds) || ((to & 1) == 1 && getDouble(field, to - 1) >= getDouble(maxima, to - 1));
}

/**
 * Completes a function that passed the screen; if it exceeds no earlier maximum, it joins the year's maxima. The first
 * panels cost least and, being the first pivots, cover the whole region, so a function that fails mostly fails there.
 */
function tryFunction(maxima: usize, site: i32, offset: f64, gain: f64, spread: f64): bool {
  const own = site & -PANEL;
  const reach = own + PANEL;
  fillNormals(normals, 0, min(reach, rank));
  imposeScreen(normals);
  let checked = min(reach, FIRST_CHECK);
  multiplyFactor(field, normals, 0, checked);
  if (checked < reach) multiplyFactor(field, normals, own, reach);
  const level = isVariogram ? offset : gain;
  const pinned = spread * getDouble(field, site);
  if (isVariogram) offset -= pinned;
  else gain -= pinned;
  inline.always(shapeFunction(0, checked, offset, gain, spread));
  if (inline.always(exceedsAny(maxima, 0, min(checked, site)))) return false;
  for (; checked < reach; checked += PANEL) {
    if (checked < own) multiplyFactor(field, normals, checked, checked + PANEL);
    shapeFunction(checked, checked + PANEL, offset, gain, spread);
    if (exceedsAny(maxima, checked, min(checked + PANEL, site))) return false;
  }

  setDouble(field, site, level); // exact, however large the terms that cancelled there
  fillNormals(normals, reach, rank);
  multiplyFactor(field, normals, reach, width);
  shapeFunction(reach, width, offset, gain, spread);
  for (let at = ((site & -2) as usize) << 3; at < (width as usize) << 3; at += VECTOR) {
    v128.store(maxima + at, f64x2.pmax(v128.load(maxima + at), v128.load(field + at)));
  }
  return true;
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
 * their levels are worked out together. A year closes when a level is below its maximum, or a function is kept.
 */
function visitSite(maxima: usize, site: i32, years: i32, dof: f64, byYear: usize): void {
  const stride = (((years + 1) & -2) as usize) << 3;
  const arrivals = byYear;
  const levels = byYear + stride;
  const openRows = byYear + 2 * stride;
  for (let year = 0; year < years; year++) {
    setInteger(openRows, year, (maxima as i32) + ((year * width) << 3));
    setDouble(arrivals, year, 0);
  }

  for (let open = years; open > 0;) {
    addExponentials(arrivals, open);
    toLevels(levels, arrivals, open, dof);
    let due = 0;
    for (let index = 0; index < open; index++) {
      const row = getInteger(openRows, index);
      const level = getDouble(levels, index);
      setInteger(openRows, due, row);
      setDouble(arrivals, due, getDouble(arrivals, index));
      setDouble(levels, due, level);
      due += (level > getDouble(row, site)) as i32;
    }
    open = 0;
    for (let index = 0; index < due; index++) {
      const row = getInteger(openRows, index);
      const level = getDouble(levels, index);
      const offset = isVariogram ? level : 0;
      const gain = isVariogram ? 1 : level;
      const spread = isVariogram ? 1 : level * inline.always(inverseChi());
      if (passesScreen(row, offset, gain, spread) && tryFunction(row, site, offset, gain, spread)) continue;
      setInteger(openRows, open, row);
      setDouble(arrivals, open++, getDouble(arrivals, index));
    }
  }
}

/** Writes a row of `width` maxima a year, in pivot order. `scratch` takes 12 rows and 3 (years + 1) doubles. */
export function drawMaxStable(maxima: usize, years: i32, dof: f64, scratch: usize): void {
  const row = (width as usize) << 3;
  centres = scratch;
  if (!isVariogram) useDof(dof + 1);
  normals = scratch + row;
  field = scratch + 2 * row;
  const directions = scratch + 3 * row;
  memory.fill(scratch, 0, (4 + SCREEN) * row);
  for (let cell = 0; cell < years * width; cell++) setDouble(maxima, cell, isVariogram ? -Infinity : 0);
  for (let site = 0; site < sites; site++) {
    prepareScreen(site, sites, centres, directions);
    visitSite(maxima, site, years, dof, directions + ((SCREEN + 1) as usize) * row);
  }
}
