import { getDouble, getInteger, setDouble, setInteger, splat, VECTOR } from '../shared/double';

/** The number of values below `value`, among an even number of them. NaN is not below anything. */
function countBelow(values: usize, bytes: usize, value: f64): i32 {
  const threshold = splat(value);
  let count = i64x2.splat(0);
  for (let at: usize = 0; at < bytes; at += VECTOR)
    count = i64x2.sub(count, f64x2.lt(v128.load(values + at), threshold));
  return i32x4.extract_lane(count, 0) + i32x4.extract_lane(count, 2);
}

/**
 * Replaces each site's values by its `scores` in the same order, and writes their ranks from 0. Years where `gaps`
 * is NaN get NaN and the rank -1; equal values are ranked by year. `scratch` takes 2 (years + 1) doubles.
 */
export function matchRanks(
  values: usize,
  ranks: usize,
  gaps: usize,
  scores: usize,
  sites: i32,
  years: i32,
  scratch: usize,
): void {
  const bytes = (((years + 1) & -2) as usize) << 3;
  const taken = scratch + bytes;
  setDouble(scratch, years, NaN);
  for (let first = 0; first < sites * years; first += years) {
    for (let year = 0; year < years; year++) {
      setDouble(scratch, year, getDouble(values, first + year) + getDouble(gaps, first + year));
      setInteger(taken, year, 0);
    }
    for (let year = 0; year < years; year++) {
      const value = getDouble(scratch, year);
      if (value != value) {
        setInteger(ranks, first + year, -1);
        setDouble(values, first + year, NaN);
        continue;
      }
      const below = inline.always(countBelow(scratch, bytes, value));
      const rank = below + getInteger(taken, below);
      setInteger(taken, below, rank - below + 1);
      setInteger(ranks, first + year, rank);
      setDouble(values, first + year, getDouble(scores, first + rank));
    }
  }
}

/** The number of values that are at most `value`, as in `countBelow`. */
function countUpTo(values: usize, bytes: usize, value: f64): i32 {
  const threshold = splat(value);
  let count = i64x2.splat(0);
  for (let at: usize = 0; at < bytes; at += VECTOR)
    count = i64x2.sub(count, f64x2.le(v128.load(values + at), threshold));
  return i32x4.extract_lane(count, 0) + i32x4.extract_lane(count, 2);
}

/** As `matchRanks`, but equal values share the rank 2 (midrank - 1), and each site has 2 `years` scores. */
export function matchMidranks(
  values: usize,
  ranks: usize,
  gaps: usize,
  scores: usize,
  sites: i32,
  years: i32,
  scratch: usize,
): void {
  const bytes = (((years + 1) & -2) as usize) << 3;
  setDouble(scratch, years, NaN);
  for (let first = 0; first < sites * years; first += years) {
    for (let year = 0; year < years; year++)
      setDouble(scratch, year, getDouble(values, first + year) + getDouble(gaps, first + year));
    for (let year = 0; year < years; year++) {
      const value = getDouble(scratch, year);
      const rank =
        inline.always(countBelow(scratch, bytes, value)) +
        inline.always(countUpTo(scratch, bytes, value)) -
        1;
      setInteger(ranks, first + year, rank);
      setDouble(values, first + year, rank < 0 ? NaN : getDouble(scores, 2 * first + rank));
    }
  }
}
