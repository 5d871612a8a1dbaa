import { add, divide, getDouble, multiply, splat, subtract, VECTOR } from '../shared/double';
import { expAll, logAll } from '../shared/elementary';

/** Below this, z^shape - 1 would lose its digits, and the shape is as good as 0. */
const LEAST_SHAPE = 1e-7;

/** Turns unit Frechet values z into the GEV values (z^shape - 1) / shape. */
export function toGev(values: usize, bytes: usize, shape: f64): void {
  const least = splat(1e-300);
  const most = splat(1e300);
  for (let at: usize = 0; at < bytes; at += VECTOR)
    v128.store(values + at, f64x2.pmin(f64x2.pmax(v128.load(values + at), least), most));
  logAll(values, values, bytes);
  if (abs(shape) < LEAST_SHAPE) return;
  expAll(values, values, shape, bytes);
  const one = splat(1);
  const inverse = splat(1 / shape);
  for (let at: usize = 0; at < bytes; at += VECTOR)
    v128.store(values + at, multiply(subtract(v128.load(values + at), one), inverse));
}

/** Rounds each site's values x to step round(x / step + offset). `grids` holds a step and an offset for each site. */
export function roundSites(values: usize, grids: usize, sites: i32, years: i32): void {
  const bytes = (years as usize) << 3;
  for (let site = 0; site < sites; site++) {
    if (getDouble(grids, 2 * site) == 0) continue;
    const step = splat(getDouble(grids, 2 * site));
    const offset = splat(getDouble(grids, 2 * site + 1));
    const end = values + (site + 1) * bytes;
    for (let at = end - bytes; at < end; at += VECTOR) {
      const rounded = multiply(step, f64x2.nearest(add(divide(v128.load(at), step), offset)));
      if (at + VECTOR <= end) v128.store(at, rounded);
      else v128.store64_lane(at, rounded, 0);
    }
  }
}
