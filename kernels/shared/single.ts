// Arithmetic on four single-precision numbers at once. Only summaries use it.

/** total + left x right. */
export function addProduct(total: v128, left: v128, right: v128): v128 {
  return f32x4.add(total, f32x4.mul(left, right));
}

export function sumQuad(value: v128): f32 {
  const pairs = f32x4.add(value, v128.shuffle<f32>(value, value, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.add(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2)), 0);
}

/** The sums of four vectors, as the four lanes. */
export function sumEach(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = f32x4.add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7));
  const cd = f32x4.add(v128.shuffle<f32>(c, d, 0, 4, 1, 5), v128.shuffle<f32>(c, d, 2, 6, 3, 7));
  return f32x4.add(v128.shuffle<f64>(ab, cd, 0, 2), v128.shuffle<f64>(ab, cd, 1, 3));
}

export function getSingle(array: usize, index: i32): f32 {
  return load<f32>(array + ((index as usize) << 2));
}

export function setSingle(array: usize, index: i32, value: f32): void {
  store<f32>(array + ((index as usize) << 2), value);
}
