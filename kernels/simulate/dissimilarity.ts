// The dissimilarities of all pairs at once. src/correlation/dissimilarity.ts is the plain version.
import { getDouble, multiplyAdd, setDouble, splat, VECTOR } from '../shared/double';
import { expAll, logAll } from '../shared/elementary';

/** Within these bounds on h^2, its logarithm and powers are in the range of `logAll` and `expAll`. */
const LEAST_SQUARE = 1e-300;
const LARGEST_SQUARE = 1e300;

/**
 * Lists each pair's squared scaled distance, in the order (1, 0), (2, 0), (2, 1), ... `cosine` and `sine` are those of
 * the angle, over the range. Returns false if one is out of bounds.
 */
export function listSquares(
  squares: usize,
  sites: i32,
  x: usize,
  y: usize,
  cosine: f64,
  sine: f64,
  ratio: f64,
): bool {
  const shrink = 1 / ratio;
  let isInside = true;
  let pair = 0;
  for (let first = 0; first < sites; first++) {
    for (let second = 0; second < first; second++) {
      const east = getDouble(x, first) - getDouble(x, second);
      const north = getDouble(y, first) - getDouble(y, second);
      const along = east * cosine + north * sine;
      const across = (north * cosine - east * sine) * shrink;
      const square = along * along + across * across;
      if (!(square >= LEAST_SQUARE && square <= LARGEST_SQUARE)) isInside = false;
      setDouble(squares, pair++, square);
    }
  }
  if (pair & 1) setDouble(squares, pair, getDouble(squares, 0)); // fills the last vector
  return isInside;
}

/** Turns the list from `listSquares` into h^smooth, or into 1 - exp(-h^smooth), in place. */
export function squaresToPowers(list: usize, count: i32, smooth: f64, isVariogram: bool): void {
  const bytes = (count as usize) << 3;
  logAll(list, list, bytes);
  expAll(list, list, smooth / 2, bytes);
  if (isVariogram) return;
  expAll(list, list, -1, bytes);
  rescale(list, count, 1, -1);
}

/** Turns the list from `listSquares` into 1 - (1 + h^2)^-smooth, in place. */
export function squaresToCauchy(list: usize, count: i32, smooth: f64): void {
  const bytes = (count as usize) << 3;
  for (let at = list; at < list + bytes; at += 8) store<f64>(at, Math.log1p(load<f64>(at)));
  expAll(list, list, -smooth, bytes);
  rescale(list, count, 1, -1);
}

/** list = floor + scale * list */
export function rescale(list: usize, count: i32, floor: f64, scale: f64): void {
  for (const end = list + ((count as usize) << 3); list < end; list += VECTOR)
    v128.store(list, multiplyAdd(splat(scale), v128.load(list), splat(floor)));
}
