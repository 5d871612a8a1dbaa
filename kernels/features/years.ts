// Sums over sites for each year, in single precision, four years at a time. Every array of years has `row` bytes.
import { getInteger, VECTOR } from '../shared/double';
import { addProduct, getSingle, sumEach } from '../shared/single';

/** For each year: the mean and the extremes of the scores, and the means of |d|, d^2 and d^3 about their mean. */
export function describeYears(
  scores: usize,
  row: usize,
  sites: i32,
  levels: usize,
  highest: usize,
  lowest: usize,
  absolutes: usize,
  squares: usize,
  cubes: usize,
): void {
  const share = f32x4.splat(1 / <f32>sites);
  for (let at: usize = 0; at < row; at += VECTOR) {
    const first = scores + at;
    const end = first + row * sites;
    let total = f32x4.splat(0);
    let absolute = total,
      square = total,
      cube = total;
    let high = v128.load(first),
      low = high;
    for (let cell = first; cell < end; cell += row) {
      const score = v128.load(cell);
      total = f32x4.add(total, score);
      high = f32x4.pmax(high, score);
      low = f32x4.pmin(low, score);
    }
    const level = f32x4.mul(total, share);
    for (let cell = first; cell < end; cell += row) {
      const deviation = f32x4.sub(v128.load(cell), level);
      const squared = f32x4.mul(deviation, deviation);
      absolute = f32x4.add(absolute, f32x4.abs(deviation));
      square = f32x4.add(square, squared);
      cube = addProduct(cube, squared, deviation);
    }
    v128.store(levels + at, level);
    v128.store(highest + at, high);
    v128.store(lowest + at, low);
    v128.store(absolutes + at, f32x4.mul(absolute, share));
    v128.store(squares + at, f32x4.mul(square, share));
    v128.store(cubes + at, f32x4.mul(cube, share));
  }
}

/**
 * Each year's sum of |score|, in double precision, where it is exact. On complete ranks their mean over years is constant
 * up to rounding, and networks of release 0.1.0 divide that statistic by its rounding error.
 */
export function sumSizes(out: usize, scores: usize, row: usize, sites: i32): void {
  for (let at: usize = 0; at < row; at += VECTOR / 2) {
    let total = f64x2.splat(0);
    for (let cell = scores + at; cell < scores + row * sites; cell += row)
      total = f64x2.add(total, f64x2.abs(f64x2.promote_low_f32x4(v128.load64_zero(cell))));
    v128.store(out + 2 * at, total);
  }
}

/** For each year, with r = contrast x its site's root: the sums over `members` of contrast x score, |r|, r^2 and r |r|. */
export function describeResiduals(
  contrasts: usize,
  scores: usize,
  row: usize,
  members: usize,
  count: i32,
  roots: usize,
  forms: usize,
  absolutes: usize,
  squares: usize,
  signed: usize,
): void {
  for (let at: usize = 0; at < row; at += VECTOR) {
    let form = f32x4.splat(0);
    let absolute = form,
      square = form,
      signedSquare = form;
    for (let member = 0; member < count; member++) {
      const site = getInteger(members, member);
      const contrast = v128.load(contrasts + site * row + at);
      const residual = f32x4.mul(contrast, f32x4.splat(getSingle(roots, site)));
      form = addProduct(form, contrast, v128.load(scores + site * row + at));
      absolute = f32x4.add(absolute, f32x4.abs(residual));
      square = addProduct(square, residual, residual);
      signedSquare = addProduct(signedSquare, residual, f32x4.abs(residual));
    }
    v128.store(forms + at, form);
    v128.store(absolutes + at, absolute);
    v128.store(squares + at, square);
    v128.store(signed + at, signedSquare);
  }
}

/**
 * With r = contrast x root / sd and the prediction p = score - contrast / precision, writes the sums of |r|, r^2, r |r|
 * and r / (0.3 + |r|); then the same four times p; then times p^2.
 */
export function sumResidualMoments(
  out: usize,
  contrasts: usize,
  scores: usize,
  row: usize,
  members: usize,
  count: i32,
  roots: usize,
  precisions: usize,
  sd: f32,
): void {
  const zero = f32x4.splat(0);
  const softening = f32x4.splat(0.3);
  let size0 = zero,
    size1 = zero,
    size2 = zero;
  let square0 = zero,
    square1 = zero,
    square2 = zero;
  let signed0 = zero,
    signed1 = zero,
    signed2 = zero;
  let bounded0 = zero,
    bounded1 = zero,
    bounded2 = zero;
  for (let member = 0; member < count; member++) {
    const site = getInteger(members, member);
    const toResidual = f32x4.splat(-1 / getSingle(precisions, site));
    const toStandard = f32x4.splat(getSingle(roots, site) / sd);
    for (let at = site * row; at < (site + 1) * row; at += VECTOR) {
      const contrast = v128.load(contrasts + at);
      const prediction = addProduct(v128.load(scores + at), contrast, toResidual);
      const squared = f32x4.mul(prediction, prediction);
      const residual = f32x4.mul(contrast, toStandard);
      const size = f32x4.abs(residual);
      size0 = f32x4.add(size0, size);
      size1 = addProduct(size1, size, prediction);
      size2 = addProduct(size2, size, squared);
      let term = f32x4.mul(size, size);
      square0 = f32x4.add(square0, term);
      square1 = addProduct(square1, term, prediction);
      square2 = addProduct(square2, term, squared);
      term = f32x4.mul(residual, size);
      signed0 = f32x4.add(signed0, term);
      signed1 = addProduct(signed1, term, prediction);
      signed2 = addProduct(signed2, term, squared);
      term = f32x4.div(residual, f32x4.add(softening, size));
      bounded0 = f32x4.add(bounded0, term);
      bounded1 = addProduct(bounded1, term, prediction);
      bounded2 = addProduct(bounded2, term, squared);
    }
  }
  v128.store(out, inline.always(sumEach(size0, square0, signed0, bounded0)));
  v128.store(out + VECTOR, inline.always(sumEach(size1, square1, signed1, bounded1)));
  v128.store(out + 2 * VECTOR, inline.always(sumEach(size2, square2, signed2, bounded2)));
}
