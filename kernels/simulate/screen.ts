// Most extremal functions of a site are discarded because they exceed the maximum at an earlier site, usually a
// near one. The screen draws a function at its nearest earlier sites first, one normal each. Those normals are
// coordinates along orthonormal directions, so the rest of the function can be drawn around them exactly.
import {
  addScaled,
  dot,
  getDouble,
  getInteger,
  multiply,
  setDouble,
  setInteger,
  splat,
  VECTOR,
} from '../shared/double';
import { copyFactorRow, dissimilarity, isVariogram, order, rank, width } from './factor';
import { normal } from './normal';

/** The most neighbours in a screen. */
export const SCREEN = 8;
/** A neighbour that adds less than this share of its variance is left to the full check. */
const LEAST_NOVELTY = 1e-6;

const NEIGHBOURS = memory.data(SCREEN * 4, 16);
const CENTRES = memory.data(SCREEN * 8, 16);
/** Row k holds neighbour k's deviation in terms of the first k + 1 directions. */
const LOADINGS = memory.data(SCREEN * SCREEN * 8, 16);
const COORDINATES = memory.data(SCREEN * 8, 16);
let size = 0;
let length = 0;
let directions: usize = 0;

function direction(index: i32): usize {
  return directions + (((index * width) as usize) << 3);
}

/** The more earlier sites, the more that a function costs to complete, and the more screening pays. */
function screenSize(site: i32): i32 {
  return site < 32 ? 2 : site < 256 ? 4 : SCREEN;
}

/** Keeps the earlier sites with the highest centres, in falling order; returns how many. */
function findNearest(site: i32, centres: usize): i32 {
  const wanted = screenSize(site);
  let found = 0;
  for (let other = site - 1; other >= 0; other--) {
    const centre = getDouble(centres, other);
    if (found == wanted && centre <= getDouble(CENTRES, wanted - 1)) continue;
    if (found < wanted) found++;
    let slot = found - 1;
    for (; slot > 0 && centre > getDouble(CENTRES, slot - 1); slot--) {
      setDouble(CENTRES, slot, getDouble(CENTRES, slot - 1));
      setInteger(NEIGHBOURS, slot, getInteger(NEIGHBOURS, slot - 1));
    }
    setDouble(CENTRES, slot, centre);
    setInteger(NEIGHBOURS, slot, other);
  }
  return found;
}

/**
 * Writes the centre of this site's extremal functions at every site (-semivariogram, or the correlation), and
 * builds the screen by Gram-Schmidt. `storage` takes SCREEN + 1 rows.
 */
export function prepareScreen(site: i32, siteCount: i32, centres: usize, storage: usize): void {
  const original = getInteger(order, site);
  const top: f64 = isVariogram ? 0 : 1;
  for (let other = 0; other < siteCount; other++) {
    setDouble(centres, other, top - inline.always(dissimilarity(original, getInteger(order, other))));
  }
  directions = storage;
  length = min(site + 1, rank);
  size = 0;
  const ownRow = direction(SCREEN);
  copyFactorRow(ownRow, site, length);
  for (let index = 0, found = findNearest(site, centres); index < found; index++) {
    const neighbour = getInteger(NEIGHBOURS, index);
    const centre = getDouble(CENTRES, index);
    const residual = direction(size);
    copyFactorRow(residual, neighbour, length);
    addScaled(residual, residual, isVariogram ? -1 : -centre, ownRow, length);
    let explained: f64 = 0;
    for (let earlier = 0; earlier < size; earlier++) {
      const loading = dot(residual, direction(earlier), length);
      addScaled(residual, residual, -loading, direction(earlier), length);
      setDouble(LOADINGS, size * SCREEN + earlier, loading);
      explained += loading * loading;
    }
    const variance = dot(residual, residual, length);
    if (!(variance > LEAST_NOVELTY * explained + f64.MIN_NORMAL_VALUE)) continue;
    const deviation = Math.sqrt(variance);
    const inverse = splat(1 / deviation);
    for (let at = residual; at < residual + ((length as usize) << 3); at += VECTOR)
      v128.store(at, multiply(v128.load(at), inverse));
    setDouble(LOADINGS, size * SCREEN + size, deviation);
    setDouble(CENTRES, size, centre);
    setInteger(NEIGHBOURS, size++, neighbour);
  }
}

/** Draws offset + gain * centre + spread * deviation at each neighbour; false as soon as one exceeds its maximum. */
export function passesScreen(maxima: usize, offset: f64, gain: f64, spread: f64): bool {
  for (let index = 0; index < size; index++) {
    setDouble(COORDINATES, index, inline.always(normal()));
    let deviation: f64 = 0;
    for (let earlier = 0; earlier <= index; earlier++) {
      deviation += getDouble(LOADINGS, index * SCREEN + earlier) * getDouble(COORDINATES, earlier);
    }
    const value = offset + gain * getDouble(CENTRES, index) + spread * deviation;
    if (value >= getDouble(maxima, getInteger(NEIGHBOURS, index))) return false;
  }
  return true;
}

/** Gives fresh normals the coordinates that the screen drew. They remain independent standard normals. */
export function imposeScreen(normals: usize): void {
  for (let index = 0; index < size; index++) {
    const change = getDouble(COORDINATES, index) - inline.always(dot(normals, direction(index), length));
    inline.always(addScaled(normals, normals, change, direction(index), length));
  }
}
