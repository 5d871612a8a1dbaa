// Sums over pairs of sites for the extended statistics, in single precision, four years at a time.
// Each site has a row of `row` bytes in `scores`, padded with zeros. `pairs` holds two byte offsets into it a pair.
import { getInteger, VECTOR } from '../shared/double';
import { addProduct, getSingle, setSingle, sumEach, sumQuad } from '../shared/single';

function siteOf(pairs: usize, pair: i32, end: i32): usize {
  return getInteger(pairs, 2 * pair + end) as usize;
}

/** Writes each pair's sum over years of weight d^2, of d^2 and of |d|. */
export function sumDifferences(
  weightedOut: usize,
  squaresOut: usize,
  absolutesOut: usize,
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
    setSingle(weightedOut, pair, f32x4.extract_lane(sums, 0));
    setSingle(squaresOut, pair, f32x4.extract_lane(sums, 1));
    setSingle(absolutesOut, pair, f32x4.extract_lane(sums, 2));
  }
}

/** The dot products of `vector` with the rows whose addresses are listed in `rows`. Their length is a multiple of 16. */
export function multiplyRows(out: usize, rows: usize, count: i32, vector: usize, length: i32): void {
  const bytes = (length as usize) << 2;
  for (let index = 0; index < count; index++) {
    const row = getInteger(rows, index) as usize;
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let at: usize = 0; at < bytes; at += 4 * VECTOR) {
      a = addProduct(a, v128.load(row + at), v128.load(vector + at));
      b = addProduct(b, v128.load(row + at, 16), v128.load(vector + at, 16));
      c = addProduct(c, v128.load(row + at, 32), v128.load(vector + at, 32));
      d = addProduct(d, v128.load(row + at, 48), v128.load(vector + at, 48));
    }
    setSingle(out, index, inline.always(sumQuad(f32x4.add(f32x4.add(a, b), f32x4.add(c, d)))));
  }
}

/** Raises negative values, which are rounding errors, to 0, and returns the index of the first of the least. */
export function findLeast(values: usize, count: i32): i32 {
  let best = 0;
  let least = f32.MAX_VALUE;
  for (let index = 0; index < count; index++) {
    let value = getSingle(values, index);
    if (value < 0) setSingle(values, index, (value = 0));
    if (value < least) {
      least = value;
      best = index;
    }
  }
  return best;
}

/**
 * Writes the sums over candidates of weight x their eight `traits`, and returns the sum of the weights. A candidate
 * with the form Q has the weight ((least + floor) / (Q + floor))^64, or 0 if that is below 0.85^64 = 0.00003.
 */
export function weighTraits(
  out: usize,
  forms: usize,
  candidates: usize,
  count: i32,
  traits: usize,
  least: f32,
  floor: f32,
): f32 {
  let total: f32 = 0;
  let first = f32x4.splat(0);
  let second = first;
  for (let index = 0; index < count; index++) {
    const form = getSingle(forms, index) + floor;
    if (least + floor < 0.85 * form) continue;
    let weight = (least + floor) / form;
    for (let doubling = 0; doubling < 6; doubling++) weight *= weight;
    const own = traits + 2 * VECTOR * getInteger(candidates, index);
    total += weight;
    first = addProduct(first, f32x4.splat(weight), v128.load(own));
    second = addProduct(second, f32x4.splat(weight), v128.load(own + VECTOR));
  }
  v128.store(out, first);
  v128.store(out + VECTOR, second);
  return total;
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
 * 1, s, s^2 and s^3. Each padded year adds 1 to the first of `nears`.
 */
export function sumLevelMoments(
  nears: usize,
  sizes: usize,
  squares: usize,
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
  v128.store(nears, inline.always(sumEach(near0, near1, near2, near3)));
  v128.store(sizes, inline.always(sumEach(size0, size1, size2, size3)));
  v128.store(squares, inline.always(sumEach(square0, square1, square2, square3)));
}

/** With d and s as above and f = ||a| - |b||, `roots` gets the sums of sqrt(d) times 1 to s^3, and `tails` those of d^4, d^4 s, f and f^2. */
export function sumShapeMoments(
  roots: usize,
  tails: usize,
  scores: usize,
  row: usize,
  pairs: usize,
  count: i32,
): void {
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
  v128.store(roots, inline.always(sumEach(root0, root1, root2, root3)));
  v128.store(tails, inline.always(sumEach(fourth0, fourth1, folded1, folded2)));
}
