// Arithmetic on pairs of doubles. Arrays are byte addresses, so loops step by VECTOR bytes.

export const VECTOR: usize = 16;

export function splat(value: f64): v128 {
  return f64x2.splat(value);
}
export function add(left: v128, right: v128): v128 {
  return f64x2.add(left, right);
}
export function subtract(left: v128, right: v128): v128 {
  return f64x2.sub(left, right);
}
export function multiply(left: v128, right: v128): v128 {
  return f64x2.mul(left, right);
}
export function divide(left: v128, right: v128): v128 {
  return f64x2.div(left, right);
}
/** left * right + addend, rounded twice, so that every machine gives the same bits. */
export function multiplyAdd(left: v128, right: v128, addend: v128): v128 {
  return f64x2.add(f64x2.mul(left, right), addend);
}
export function choose(mask: v128, ifSet: v128, otherwise: v128): v128 {
  return v128.bitselect(ifSet, otherwise, mask);
}
export function sumLanes(value: v128): f64 {
  return f64x2.extract_lane(value, 0) + f64x2.extract_lane(value, 1);
}

export function getDouble(array: usize, index: i32): f64 {
  return load<f64>(array + ((index as usize) << 3));
}
export function setDouble(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((index as usize) << 3), value);
}
export function getInteger(array: usize, index: i32): i32 {
  return load<i32>(array + ((index as usize) << 2));
}
export function setInteger(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((index as usize) << 2), value);
}

/** The dot product of the first `length` doubles, rounded up to a whole vector. */
export function dot(left: usize, right: usize, length: i32): f64 {
  let total = splat(0);
  for (let at: usize = 0; at < (length as usize) << 3; at += VECTOR) {
    total = multiplyAdd(v128.load(left + at), v128.load(right + at), total);
  }
  return sumLanes(total);
}

/** target = base + factor * direction, over `length` doubles rounded up to a whole vector. */
export function addScaled(target: usize, base: usize, factor: f64, direction: usize, length: i32): void {
  const factors = splat(factor);
  for (let at: usize = 0; at < (length as usize) << 3; at += VECTOR) {
    v128.store(target + at, multiplyAdd(factors, v128.load(direction + at), v128.load(base + at)));
  }
}
