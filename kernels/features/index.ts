// Sums over pairs of sites for the extended statistics, in single precision, four years at a time.
// Each site has a row of `row` bytes in `scores`, padded with zeros. `pairs` holds two byte offsets into it a pair.
import { getInteger, VECTOR } from '../shared/double';
import { getSingle, setSingle, sumEach, sumQuad } from '../shared/single';

function addProduct(total: v128, left: v128, right: v128): v128 {
  return f32x4.add(total, f32x4.mul(left, right));
}

function siteOf(pairs: usize, pair: i32, end: i32): usize {
  return getInteger(pairs, 2 * pair + end) as usize;
}

/** Writes three runs, `stride` numbers apart: each pair's sum over years of weight d^2, of d^2 and of |d|. */
export function sumDifferences(
  out: usize,
  stride: i32,
  scores: usize,
  row: usize,
  weights: usize,
  pairs: usize,
  count: i32,
): void {
  for (let pair = 0; pair < count; pair++) {
    const first = scores + siteOf(pairs, pair, 0);
    const second = scores + siteOf(pairs, pair, 1);
    let weighted = f32x4.splat(0);
    let squares = weighted;
    let absolutes = weighted;
    for (let at: usize = 0; at < row; at += VECTOR) {
      const difference = f32x4.abs(f32x4.sub(v128.load(first + at), v128.load(second + at)));
      const square = f32x4.mul(difference, difference);
      weighted = addProduct(weighted, square, v128.load(weights + at));
      squares = f32x4.add(squares, square);
      absolutes = f32x4.add(absolutes, difference);
    }
    const sums = inline.always(sumEach(weighted, squares, absolutes, absolutes));
    setSingle(out, pair, f32x4.extract_lane(sums, 0));
    setSingle(out, stride + pair, f32x4.extract_lane(sums, 1));
    setSingle(out, 2 * stride + pair, f32x4.extract_lane(sums, 2));
  }
}

/** The dot products of `vector` with `count` successive rows of `table`. Their length is a multiple of 16. */
export function multiplyRows(out: usize, table: usize, count: i32, vector: usize, length: i32): void {
  const bytes = (length as usize) << 2;
  for (let index = 0; index < count; index++, table += bytes) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let at: usize = 0; at < bytes; at += 4 * VECTOR) {
      a = addProduct(a, v128.load(table + at), v128.load(vector + at));
      b = addProduct(b, v128.load(table + at, 16), v128.load(vector + at, 16));
      c = addProduct(c, v128.load(table + at, 32), v128.load(vector + at, 32));
      d = addProduct(d, v128.load(table + at, 48), v128.load(vector + at, 48));
    }
    setSingle(out, index, inline.always(sumQuad(f32x4.add(f32x4.add(a, b), f32x4.add(c, d)))));
  }
}

/** Adds to each site's row in `out` the sum over its pairs of weight (own score - other score). */
export function addContrasts(
  out: usize,
  scores: usize,
  row: usize,
  weights: usize,
  pairs: usize,
  count: i32,
): void {
  for (let pair = 0; pair < count; pair++) {
    const first = siteOf(pairs, pair, 0);
    const second = siteOf(pairs, pair, 1);
    const weight = f32x4.splat(getSingle(weights, pair));
    for (let at: usize = 0; at < row; at += VECTOR) {
      const term = f32x4.mul(
        weight,
        f32x4.sub(v128.load(scores + first + at), v128.load(scores + second + at)),
      );
      v128.store(out + first + at, f32x4.add(v128.load(out + first + at), term));
      v128.store(out + second + at, f32x4.sub(v128.load(out + second + at), term));
    }
  }
}

/**
 * With d = |a - b|, s = (a + b) / 2 and near = max(0, 1 - d / width), writes the sums of near, d and d^2, each times
 * 1, s, s^2 and s^3. Each padded year adds 1 to the first.
 */
export function sumLevelMoments(
  out: usize,
  scores: usize,
  row: usize,
  pairs: usize,
  count: i32,
  width: f32,
): void {
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  const half = f32x4.splat(0.5);
  const slope = f32x4.splat(-1 / width);
  let near0 = zero,
    near1 = zero,
    near2 = zero,
    near3 = zero;
  let size0 = zero,
    size1 = zero,
    size2 = zero,
    size3 = zero;
  let square0 = zero,
    square1 = zero,
    square2 = zero,
    square3 = zero;
  for (let pair = 0; pair < count; pair++) {
    const first = scores + siteOf(pairs, pair, 0);
    const second = scores + siteOf(pairs, pair, 1);
    for (let at: usize = 0; at < row; at += VECTOR) {
      const size = f32x4.abs(f32x4.sub(v128.load(first + at), v128.load(second + at)));
      const level = f32x4.mul(half, f32x4.add(v128.load(first + at), v128.load(second + at)));
      let term = f32x4.pmax(zero, addProduct(one, size, slope));
      near0 = f32x4.add(near0, term);
      near1 = f32x4.add(near1, (term = f32x4.mul(term, level)));
      near2 = f32x4.add(near2, (term = f32x4.mul(term, level)));
      near3 = addProduct(near3, term, level);
      size0 = f32x4.add(size0, size);
      square0 = addProduct(square0, size, size);
      size1 = f32x4.add(size1, (term = f32x4.mul(size, level)));
      square1 = addProduct(square1, term, size);
      size2 = f32x4.add(size2, (term = f32x4.mul(term, level)));
      square2 = addProduct(square2, term, size);
      size3 = f32x4.add(size3, (term = f32x4.mul(term, level)));
      square3 = addProduct(square3, term, size);
    }
  }
  v128.store(out, inline.always(sumEach(near0, near1, near2, near3)));
  v128.store(out, inline.always(sumEach(size0, size1, size2, size3)), 16);
  v128.store(out, inline.always(sumEach(square0, square1, square2, square3)), 32);
}

/** With d and s as above and f = ||a| - |b||, writes the sums of sqrt(d) times 1 to s^3, then d^4, d^4 s, f and f^2. */
export function sumShapeMoments(out: usize, scores: usize, row: usize, pairs: usize, count: i32): void {
  const zero = f32x4.splat(0);
  const half = f32x4.splat(0.5);
  let root0 = zero,
    root1 = zero,
    root2 = zero,
    root3 = zero;
  let fourth0 = zero,
    fourth1 = zero,
    folded1 = zero,
    folded2 = zero;
  for (let pair = 0; pair < count; pair++) {
    const first = scores + siteOf(pairs, pair, 0);
    const second = scores + siteOf(pairs, pair, 1);
    for (let at: usize = 0; at < row; at += VECTOR) {
      const a = v128.load(first + at);
      const b = v128.load(second + at);
      const size = f32x4.abs(f32x4.sub(a, b));
      const level = f32x4.mul(half, f32x4.add(a, b));
      const folded = f32x4.abs(f32x4.sub(f32x4.abs(a), f32x4.abs(b)));
      const square = f32x4.mul(size, size);
      const fourth = f32x4.mul(square, square);
      let term = f32x4.sqrt(size);
      root0 = f32x4.add(root0, term);
      root1 = f32x4.add(root1, (term = f32x4.mul(term, level)));
      root2 = f32x4.add(root2, (term = f32x4.mul(term, level)));
      root3 = addProduct(root3, term, level);
      fourth0 = f32x4.add(fourth0, fourth);
      fourth1 = addProduct(fourth1, fourth, level);
      folded1 = f32x4.add(folded1, folded);
      folded2 = addProduct(folded2, folded, folded);
    }
  }
  v128.store(out, inline.always(sumEach(root0, root1, root2, root3)));
  v128.store(out, inline.always(sumEach(fourth0, fourth1, folded1, folded2)), 16);
}
