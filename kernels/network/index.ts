// The single-precision passes of a multilayer perceptron. Matrices are stored by row.

function multiplyAdd(total: v128, left: v128, right: v128): v128 {
  return f32x4.add(total, f32x4.mul(left, right));
}

/** Eight columns of `multiply`, from the byte `column` of rows of `stride` bytes. Each 4 x 8 tile stays in registers. */
function multiplyStrip(
  left: usize,
  rowStep: usize,
  innerStep: usize,
  right: usize,
  bias: usize,
  out: usize,
  rows: i32,
  inner: i32,
  column: usize,
  stride: usize,
): void {
  for (let row = 0; row < rows; row += 4) {
    let a0 = bias ? v128.load(bias + column) : f32x4.splat(0);
    let a1 = bias ? v128.load(bias + column, 16) : f32x4.splat(0);
    let b0 = a0,
      b1 = a1,
      c0 = a0,
      c1 = a1,
      d0 = a0,
      d1 = a1;
    let x = left + row * rowStep;
    let y = right + column;
    const end = y + inner * stride;
    do {
      const y0 = v128.load(y);
      const y1 = v128.load(y, 16);
      const a = v128.load32_splat(x);
      a0 = multiplyAdd(a0, a, y0);
      a1 = multiplyAdd(a1, a, y1);
      const b = v128.load32_splat(x + rowStep);
      b0 = multiplyAdd(b0, b, y0);
      b1 = multiplyAdd(b1, b, y1);
      const c = v128.load32_splat(x + 2 * rowStep);
      c0 = multiplyAdd(c0, c, y0);
      c1 = multiplyAdd(c1, c, y1);
      const d = v128.load32_splat(x + 3 * rowStep);
      d0 = multiplyAdd(d0, d, y0);
      d1 = multiplyAdd(d1, d, y1);
      x += innerStep;
      y += stride;
    } while (y < end);
    const target = out + row * stride + column;
    storePair(target, a0, a1);
    storePair(target + stride, b0, b1);
    storePair(target + 2 * stride, c0, c1);
    storePair(target + 3 * stride, d0, d1);
  }
}

/**
 * out = left x right, plus the row `bias` unless that is 0. left[i][k] lies at i rowStep + k innerStep bytes, so
 * it can be read transposed. `rows` is a multiple of 4, and `columns` of 8.
 */
export function multiply(
  left: usize,
  rowStep: usize,
  innerStep: usize,
  right: usize,
  bias: usize,
  out: usize,
  rows: i32,
  inner: i32,
  columns: i32,
): void {
  const stride = (<usize>columns) << 2;
  for (let column: usize = 0; column < stride; column += 32)
    multiplyStrip(left, rowStep, innerStep, right, bias, out, rows, inner, column, stride);
}

/** out = left x right, where `right` is `size` x `size` and 0 below its diagonal. */
export function multiplyTriangle(left: usize, right: usize, out: usize, rows: i32, size: i32): void {
  const stride = (<usize>size) << 2;
  for (let column = 0; column < size; column += 8)
    multiplyStrip(left, stride, 4, right, 0, out, rows, column + 8, (<usize>column) << 2, stride);
}

function storePair(target: usize, first: v128, second: v128): void {
  v128.store(target, first);
  v128.store(target, second, 16);
}

/** `multiply` for a single row, 32 columns at a time. */
export function multiplyRow(
  row: usize,
  right: usize,
  bias: usize,
  out: usize,
  inner: i32,
  columns: i32,
): void {
  const stride = (<usize>columns) << 2;
  for (let column: usize = 0; column < stride; column += 128) {
    const start = bias + column;
    let s0 = v128.load(start),
      s1 = v128.load(start, 16),
      s2 = v128.load(start, 32),
      s3 = v128.load(start, 48);
    let s4 = v128.load(start, 64),
      s5 = v128.load(start, 80),
      s6 = v128.load(start, 96),
      s7 = v128.load(start, 112);
    for (let k = 0, y = right + column; k < inner; k++, y += stride) {
      const x = v128.load32_splat(row + (k << 2));
      s0 = multiplyAdd(s0, x, v128.load(y));
      s1 = multiplyAdd(s1, x, v128.load(y, 16));
      s2 = multiplyAdd(s2, x, v128.load(y, 32));
      s3 = multiplyAdd(s3, x, v128.load(y, 48));
      s4 = multiplyAdd(s4, x, v128.load(y, 64));
      s5 = multiplyAdd(s5, x, v128.load(y, 80));
      s6 = multiplyAdd(s6, x, v128.load(y, 96));
      s7 = multiplyAdd(s7, x, v128.load(y, 112));
    }
    storePair(out + column, s0, s1);
    storePair(out + column + 32, s2, s3);
    storePair(out + column + 64, s4, s5);
    storePair(out + column + 96, s6, s7);
  }
}

/** Beyond this many spreads an input grows only as its logarithm. */
const LINEAR_RANGE: f32 = 3;

function compress(standard: f32): f32 {
  const excess = abs(standard) - LINEAR_RANGE;
  return excess > 0 ? copysign(LINEAR_RANGE + Mathf.log1p(min<f32>(excess, 1e12)), standard) : standard;
}

function standardisePair(values: usize, centres: usize, factors: usize, at: usize): v128 {
  const centred = f64x2.sub(v128.load(values + at), v128.load(centres + at));
  return f32x4.demote_f64x2_zero(f64x2.mul(centred, v128.load(factors + at)));
}

/**
 * out = (value - centre) factor, compressed beyond the linear range. The three inputs are in double precision, and
 * `count` is a multiple of 4. `standardise` in regression/network/stored.ts is its plain version.
 */
export function standardise(values: usize, centres: usize, factors: usize, out: usize, count: i32): void {
  for (let at: usize = 0; at < (<usize>count) << 3; at += 32, out += 16) {
    const first = standardisePair(values, centres, factors, at);
    const second = standardisePair(values, centres, factors, at + 16);
    const standard = v128.shuffle<f64>(first, second, 0, 2);
    v128.store(out, standard);
    if (!v128.any_true(f32x4.gt(f32x4.abs(standard), f32x4.splat(LINEAR_RANGE)))) continue;
    for (let lane = out; lane < out + 16; lane += 4) store<f32>(lane, compress(load<f32>(lane)));
  }
}

/** x (1 + x / sqrt(1 + x^2)) / 2 in place, a smooth ramp that needs no exponential; and its slope. */
export function activate(values: usize, slopes: usize, count: i32): void {
  const one = f32x4.splat(1);
  const half = f32x4.splat(0.5);
  for (let at = 0; at < count << 2; at += 16) {
    const x = v128.load(values + at);
    const inverse = f32x4.div(one, f32x4.sqrt(multiplyAdd(one, x, x)));
    const halfSine = f32x4.mul(half, f32x4.mul(x, inverse));
    const gate = f32x4.add(half, halfSine);
    v128.store(values + at, f32x4.mul(x, gate));
    v128.store(slopes + at, multiplyAdd(gate, halfSine, f32x4.mul(inverse, inverse)));
  }
}

/** values *= factors, entry by entry. */
export function scale(values: usize, factors: usize, count: i32): void {
  for (let at = 0; at < count << 2; at += 16)
    v128.store(values + at, f32x4.mul(v128.load(values + at), v128.load(factors + at)));
}

export function sumRows(matrix: usize, out: usize, rows: i32, columns: i32): void {
  memory.fill(out, 0, columns << 2);
  for (let row = 0; row < rows; row++, matrix += columns << 2) {
    for (let at = 0; at < columns << 2; at += 16)
      v128.store(out + at, f32x4.add(v128.load(out + at), v128.load(matrix + at)));
  }
}

export function transpose(matrix: usize, out: usize, rows: i32, columns: i32): void {
  for (let column = 0; column < columns; column++) {
    let source = matrix + (column << 2);
    for (let row = 0; row < rows; row++, out += 4, source += columns << 2) store<f32>(out, load<f32>(source));
  }
}

/** from + share (to - from). */
function approach(from: v128, to: v128, share: v128): v128 {
  return multiplyAdd(from, share, f32x4.sub(to, from));
}

/**
 * One step of AdamW (Loshchilov and Hutter 2019), then of the running average of the weights. Each `share` is the
 * weight of the newest value in a running mean.
 */
export function update(
  weights: usize,
  gradients: usize,
  means: usize,
  squares: usize,
  averages: usize,
  count: i32,
  rate: f32,
  decay: f32,
  meanShare: f32,
  squareShare: f32,
  averageShare: f32,
): void {
  const descent = f32x4.splat(-rate);
  const kept = f32x4.splat(1 - rate * decay);
  const floor = f32x4.splat(1e-8);
  const meanShares = f32x4.splat(meanShare);
  const squareShares = f32x4.splat(squareShare);
  const averageShares = f32x4.splat(averageShare);
  for (let at = 0; at < count << 2; at += 16) {
    const gradient = v128.load(gradients + at);
    const mean = approach(v128.load(means + at), gradient, meanShares);
    const square = approach(v128.load(squares + at), f32x4.mul(gradient, gradient), squareShares);
    const direction = f32x4.div(mean, f32x4.add(f32x4.sqrt(square), floor));
    const weight = multiplyAdd(f32x4.mul(kept, v128.load(weights + at)), descent, direction);
    v128.store(means + at, mean);
    v128.store(squares + at, square);
    v128.store(weights + at, weight);
    v128.store(averages + at, approach(v128.load(averages + at), weight, averageShares));
  }
}
