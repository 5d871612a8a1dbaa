// Random bits by xoshiro256++ (Blackman and Vigna 2021): two streams side by side, one in each lane.

const STATE = memory.data(64, 16);
const POOL_BYTES: usize = 512;
const POOL = memory.data(POOL_BYTES as i32, 16);
let left: usize = 0;

/** SplitMix64's output function. */
function scramble(word: u64): u64 {
  word = (word ^ (word >> 30)) * ((u64(0xbf58476d) << 32) | 0x1ce4e5b9);
  word = (word ^ (word >> 27)) * ((u64(0x94d049bb) << 32) | 0x133111eb);
  return word ^ (word >> 31);
}

/** Starts the streams from the bits of two uniform numbers. */
export function seedBits(first: f64, second: f64): void {
  let earlier = scramble(reinterpret<u64>(first));
  let later = scramble(reinterpret<u64>(second) + earlier);
  for (let at: usize = 0; at < 64; at += 8) {
    const next = scramble(earlier + later);
    store<u64>(STATE + at, next);
    earlier = later;
    later = next;
  }
  left = 0;
}

function rotate(words: v128, bits: i32): v128 {
  return v128.or(i64x2.shl(words, bits), i64x2.shr_u(words, 64 - bits));
}

/** Fills whole vectors. */
export function fillBits(target: usize, bytes: usize): void {
  let s0 = v128.load(STATE);
  let s1 = v128.load(STATE, 16);
  let s2 = v128.load(STATE, 32);
  let s3 = v128.load(STATE, 48);
  const end = target + bytes;
  do {
    v128.store(target, i64x2.add(inline.always(rotate(i64x2.add(s0, s3), 23)), s0));
    const shifted = i64x2.shl(s1, 17);
    s2 = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s1 = v128.xor(s1, s2);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(s2, shifted);
    s3 = inline.always(rotate(s3, 45));
    target += 16;
  } while (target < end);
  v128.store(STATE, s0);
  v128.store(STATE, s1, 16);
  v128.store(STATE, s2, 32);
  v128.store(STATE, s3, 48);
}

export function nextBits(): u64 {
  if (left == 0) fillBits(POOL, (left = POOL_BYTES));
  return load<u64>((left -= 8), POOL);
}

/** Strictly between 0 and 1, and at least 2^-53. */
export function uniform(): f64 {
  return (((inline.always(nextBits()) >> 12) as i64 as f64) + 0.5) / 4503599627370496.0;
}
