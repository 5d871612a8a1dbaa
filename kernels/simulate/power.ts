// The dissimilarities of the two power families, h^smooth and 1 - exp(-h^smooth), for all pairs at once.
import { getDouble, setDouble } from '../shared/double';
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
  for (let first = 0, pair = 0; first < sites; first++) {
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
  return isInside;
}

/**
 * Fills the symmetric sites x sites matrix from `listSquares`, whose list it overwrites. `floor` and `scale` are the
 * effect of a nugget.
 */
export function fillPowers(
  matrix: usize,
  sites: i32,
  squares: usize,
  smooth: f64,
  isVariogram: bool,
  floor: f64,
  scale: f64,
): void {
  const bytes = (((sites * (sites - 1)) >> 1) as usize) << 3;
  logAll(squares, squares, bytes);
  expAll(squares, squares, smooth / 2, bytes);
  if (!isVariogram) expAll(squares, squares, -1, bytes);
  for (let first = 0, pair = 0; first < sites; first++) {
    setDouble(matrix, first * sites + first, 0);
    for (let second = 0; second < first; second++) {
      const bare = isVariogram ? getDouble(squares, pair++) : 1 - getDouble(squares, pair++);
      const value = floor + scale * bare;
      setDouble(matrix, first * sites + second, value);
      setDouble(matrix, second * sites + first, value);
    }
  }
}
