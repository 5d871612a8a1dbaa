// The scores on six other scales at once. `warped` has, in place of each vector of `scores`, one vector for each scale.
import { getInteger, VECTOR } from '../shared/double';
import { addProduct, getSingle } from '../shared/single';

const SCALES: usize = 6;

/** Puts one scale in `warped`, (z + skew z^2 + weight z^3) / sqrt(1 + bound z^2), and writes each year's mean of it. */
export function warpScores(
  warped: usize,
  scale: i32,
  scores: usize,
  row: usize,
  sites: i32,
  skew: f32,
  weight: f32,
  bound: f32,
  means: usize,
): void {
  const one = f32x4.splat(1);
  for (let at: usize = 0; at < row; at += VECTOR) {
    let total = f32x4.splat(0);
    for (let cell = at; cell < row * sites; cell += row) {
      const z = v128.load(scores + cell);
      let value = f32x4.mul(z, addProduct(one, z, addProduct(f32x4.splat(skew), z, f32x4.splat(weight))));
      if (bound > 0)
        value = f32x4.div(value, f32x4.sqrt(addProduct(one, f32x4.splat(bound), f32x4.mul(z, z))));
      v128.store(warped + SCALES * cell + scale * VECTOR, value);
      total = f32x4.add(total, value);
    }
    v128.store(means + at, f32x4.div(total, f32x4.splat(<f32>sites)));
  }
}

function addSquare(total: v128, weight: v128, first: usize, second: usize, scale: usize): v128 {
  const difference = f32x4.sub(v128.load(first + scale * VECTOR), v128.load(second + scale * VECTOR));
  return addProduct(total, weight, f32x4.mul(difference, difference));
}

/** Writes a row of years for each scale: the sum over pairs of weight (a - b)^2. */
export function sumWarpedForms(
  forms: usize,
  warped: usize,
  row: usize,
  weights: usize,
  pairs: usize,
  count: i32,
): void {
  for (let at: usize = 0; at < row; at += VECTOR) {
    let a = f32x4.splat(0);
    let b = a,
      c = a,
      d = a,
      e = a,
      f = a;
    for (let pair = 0; pair < count; pair++) {
      const first = warped + SCALES * (at + getInteger(pairs, 2 * pair));
      const second = warped + SCALES * (at + getInteger(pairs, 2 * pair + 1));
      const weight = f32x4.splat(getSingle(weights, pair));
      a = inline.always(addSquare(a, weight, first, second, 0));
      b = inline.always(addSquare(b, weight, first, second, 1));
      c = inline.always(addSquare(c, weight, first, second, 2));
      d = inline.always(addSquare(d, weight, first, second, 3));
      e = inline.always(addSquare(e, weight, first, second, 4));
      f = inline.always(addSquare(f, weight, first, second, 5));
    }
    v128.store(forms + at, a);
    v128.store(forms + row + at, b);
    v128.store(forms + 2 * row + at, c);
    v128.store(forms + 3 * row + at, d);
    v128.store(forms + 4 * row + at, e);
    v128.store(forms + 5 * row + at, f);
  }
}
