// The pass over a slice of a NetCDF grid in single precision, four cells at a time.

/**
 * Each cell's largest `sign` x value over `times` rows of `cells` values, and how many of them are valid: within
 * `largest` in size, and neither mark. All three arrays have room for three more cells.
 */
export function scanTimes(
  values: usize,
  cells: i32,
  times: i32,
  sign: f32,
  largest: f32,
  firstMark: f32,
  secondMark: f32,
  extremes: usize,
  counts: usize,
): void {
  const rowBytes = (<usize>cells) << 2;
  const signs = f32x4.splat(sign);
  const limit = f32x4.splat(largest);
  const first = f32x4.splat(firstMark);
  const second = f32x4.splat(secondMark);
  const none = f32x4.splat(-Infinity);
  for (let at: usize = 0; at < rowBytes; at += 16) {
    let extreme = none;
    let count = i32x4.splat(0);
    for (let time = 0, from = values + at; time < times; time++, from += rowBytes) {
      const value = v128.load(from);
      const isMark = v128.or(f32x4.eq(value, first), f32x4.eq(value, second));
      const isValid = v128.andnot(f32x4.le(f32x4.abs(value), limit), isMark);
      extreme = f32x4.pmax(extreme, v128.bitselect(f32x4.mul(value, signs), none, isValid));
      // A true lane is -1.
      count = i32x4.sub(count, isValid);
    }
    v128.store(extremes + at, extreme);
    v128.store(counts + at, count);
  }
}
