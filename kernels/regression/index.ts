// The double-precision passes of a multinomial fit. Tall matrices are stored by column, `stride` bytes apart.

/** Rows taken at a time, so that a block of every column stays in cache. */
const BLOCK = 256;

function addLanes(target: usize, lanes: v128): void {
  store<f64>(target, load<f64>(target) + f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1));
}

function multiplyAdd(total: v128, left: v128, right: v128): v128 {
  return f64x2.add(total, f64x2.mul(left, right));
}

/** Adds the dot products of two left columns with four right ones to a 2 x 4 tile of `out`. */
function addTile(
  left: usize,
  leftStride: usize,
  right: usize,
  stride: usize,
  rows: i32,
  out: usize,
  outStride: usize,
): void {
  const zero = f64x2.splat(0);
  let a0 = zero,
    a1 = zero,
    a2 = zero,
    a3 = zero,
    b0 = zero,
    b1 = zero,
    b2 = zero,
    b3 = zero;
  for (const end = left + ((<usize>rows) << 3); left < end; left += 16, right += 16) {
    const a = v128.load(left);
    const b = v128.load(left + leftStride);
    const x0 = v128.load(right);
    a0 = multiplyAdd(a0, a, x0);
    b0 = multiplyAdd(b0, b, x0);
    const x1 = v128.load(right + stride);
    a1 = multiplyAdd(a1, a, x1);
    b1 = multiplyAdd(b1, b, x1);
    const x2 = v128.load(right + 2 * stride);
    a2 = multiplyAdd(a2, a, x2);
    b2 = multiplyAdd(b2, b, x2);
    const x3 = v128.load(right + 3 * stride);
    a3 = multiplyAdd(a3, a, x3);
    b3 = multiplyAdd(b3, b, x3);
  }
  addLanes(out, a0);
  addLanes(out + 8, a1);
  addLanes(out + 16, a2);
  addLanes(out + 24, a3);
  addLanes(out + outStride, b0);
  addLanes(out + outStride + 8, b1);
  addLanes(out + outStride + 16, b2);
  addLanes(out + outStride + 24, b3);
}

/**
 * out[k][j] += left[k] . design[j]. `rows` is even; the counts are rounded up to whole tiles, so the
 * arrays must have room for that.
 */
export function addCrossProducts(
  left: usize,
  leftStride: usize,
  leftCount: i32,
  design: usize,
  stride: usize,
  columns: i32,
  rows: i32,
  out: usize,
  outStride: usize,
): void {
  for (let j = 0; j < columns; j += 4) {
    for (let k = 0; k < leftCount; k += 2) {
      addTile(
        left + k * leftStride,
        leftStride,
        design + j * stride,
        stride,
        rows,
        out + k * outStride + (j << 3),
        outStride,
      );
    }
  }
}

/** out[i][k][j] += the sum over rows of weights[k] design[i] design[j], for j <= i. */
export function addWeightedGrams(
  weights: usize,
  count: i32,
  design: usize,
  stride: usize,
  columns: i32,
  rows: i32,
  scratch: usize,
  out: usize,
  outStride: usize,
): void {
  for (let first = 0; first < rows; first += BLOCK) {
    const length = min(BLOCK, rows - first);
    const block = design + (first << 3);
    for (let i = 0; i < columns; i++) {
      for (let k = 0; k < count; k++) {
        const weight = weights + k * stride + (first << 3);
        const values = block + i * stride;
        const product = scratch + k * (BLOCK << 3);
        for (let at = 0; at < length << 3; at += 16) {
          v128.store(product + at, f64x2.mul(v128.load(weight + at), v128.load(values + at)));
        }
      }
      addCrossProducts(
        scratch,
        BLOCK << 3,
        count,
        block,
        stride,
        i + 1,
        length,
        out + i * count * outStride,
        outStride,
      );
    }
  }
}

/** out[k] = the sum over j of coefficients[j][k] design[j]. `columns` is rounded up to a multiple of 4. */
export function combineColumns(
  design: usize,
  stride: usize,
  columns: i32,
  rows: i32,
  coefficients: usize,
  count: i32,
  out: usize,
): void {
  memory.fill(out, 0, count * stride);
  for (let j = 0; j < columns; j += 4) {
    for (let k = 0; k < count; k++) {
      const coefficient = coefficients + ((j * count + k) << 3);
      const c0 = v128.load64_splat(coefficient);
      const c1 = v128.load64_splat(coefficient + count * 8);
      const c2 = v128.load64_splat(coefficient + count * 16);
      const c3 = v128.load64_splat(coefficient + count * 24);
      let x = design + j * stride;
      let target = out + k * stride;
      for (const end = target + ((<usize>rows) << 3); target < end; target += 16, x += 16) {
        let total = multiplyAdd(v128.load(target), c0, v128.load(x));
        total = multiplyAdd(total, c1, v128.load(x + stride));
        total = multiplyAdd(total, c2, v128.load(x + 2 * stride));
        v128.store(target, multiplyAdd(total, c3, v128.load(x + 3 * stride)));
      }
    }
  }
}

function dot(left: usize, right: usize, length: i32): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let at = 0;
  for (; at < (length & ~3) << 3; at += 32) {
    even = multiplyAdd(even, v128.load(left + at), v128.load(right + at));
    odd = multiplyAdd(odd, v128.load(left + at, 16), v128.load(right + at, 16));
  }
  even = f64x2.add(even, odd);
  let total = f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
  for (; at < length << 3; at += 8) total += load<f64>(left + at) * load<f64>(right + at);
  return total;
}

/** Solves L x = vector in place over entries `from` to `to`, the earlier ones being zero. L is stored by row. */
export function solveLower(factor: usize, size: i32, vector: usize, from: i32, to: i32): void {
  for (let i = from; i < to; i++) {
    const row = factor + ((i * size) << 3);
    const known = inline.always(dot(row + (from << 3), vector + (from << 3), i - from));
    store<f64>(vector + (i << 3), (load<f64>(vector + (i << 3)) - known) / load<f64>(row + (i << 3)));
  }
}

/** The Cholesky factor of a lower triangle, in place. A pivot lost to rounding is raised to that rounding. */
export function factorize(matrix: usize, size: i32): void {
  for (let i = 0; i < size; i++) {
    const row = matrix + ((i * size) << 3);
    solveLower(matrix, size, row, 0, i);
    const diagonal = load<f64>(row + (i << 3)) * (1 + 1e-14) + 1e-14;
    store<f64>(row + (i << 3), Math.sqrt(max(diagonal - dot(row, row, i), 1e-14 * diagonal)));
  }
}
