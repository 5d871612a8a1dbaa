// xoshiro256++ (Blackman and Vigna 2021) and the ziggurat of Marsaglia and Tsang (2000). Normals are made in
// batches, so that the generator's state stays in registers.
import { getDouble, setDouble } from '../shared/double';

const LAYERS = 512;
const TAIL_START: f64 = 3.852046150368391;
const LAYER_AREA: f64 = 0.0024567663515413555;
const EDGES = memory.data((LAYERS + 1) * 8, 16);
const HEIGHTS = memory.data((LAYERS + 1) * 8, 16);

const BATCH = 256;
const NORMALS = memory.data(BATCH * 8, 16);
let used = BATCH;

let state0: u64;
let state1: u64;
let state2: u64;
let state3: u64;

function buildZiggurat(): void {
  let edge = TAIL_START;
  let height = Math.exp(-0.5 * edge * edge);
  setDouble(EDGES, 0, LAYER_AREA / height);
  for (let layer = 1; layer < LAYERS; layer++) {
    setDouble(EDGES, layer, edge);
    setDouble(HEIGHTS, layer, height);
    height += LAYER_AREA / edge;
    edge = Math.sqrt(-2 * Math.log(height));
  }
  setDouble(HEIGHTS, LAYERS, 1);
}

/** SplitMix64's output function. */
function scramble(word: u64): u64 {
  word = (word ^ (word >> 30)) * ((u64(0xbf58476d) << 32) | 0x1ce4e5b9);
  word = (word ^ (word >> 27)) * ((u64(0x94d049bb) << 32) | 0x133111eb);
  return word ^ (word >> 31);
}

/** Starts a stream from the bits of two uniform numbers. */
export function seed(first: f64, second: f64): void {
  if (getDouble(EDGES, 0) == 0) buildZiggurat();
  state0 = scramble(reinterpret<u64>(first));
  state1 = scramble(reinterpret<u64>(second) + state0);
  state2 = scramble(state0 + state1);
  state3 = scramble(state1 + state2);
  used = BATCH;
}

function nextBits(): u64 {
  const bits = rotl<u64>(state0 + state3, 23) + state0;
  const shifted = state1 << 17;
  state2 ^= state0;
  state3 ^= state1;
  state1 ^= state2;
  state0 ^= state3;
  state2 ^= shifted;
  state3 = rotl<u64>(state3, 45);
  return bits;
}

/** Strictly between 0 and 1. */
export function uniform(): f64 {
  return (((nextBits() >> 12) as i64 as f64) + 0.5) / 4503599627370496.0;
}

function drawTail(): f64 {
  let excess: f64;
  do excess = -Math.log(uniform()) / TAIL_START;
  while (-2 * Math.log(uniform()) < excess * excess);
  return TAIL_START + excess;
}

/** The top 53 bits place a point in the layer that the lowest bits name. */
function candidate(bits: u64): f64 {
  return (
    (((bits as i64) >> 11) as f64) * (1 / 4503599627370496.0) * getDouble(EDGES, (bits as i32) & (LAYERS - 1))
  );
}

/** Settles a candidate that may lie outside the curve, drawing new ones until one is accepted. */
function settle(bits: u64): f64 {
  while (true) {
    const layer = (bits as i32) & (LAYERS - 1);
    const x = candidate(bits);
    if (abs(x) < getDouble(EDGES, layer + 1)) return x;
    if (layer == 0) return copysign(drawTail(), x);
    const floor = getDouble(HEIGHTS, layer);
    if (floor + uniform() * (getDouble(HEIGHTS, layer + 1) - floor) < Math.exp(-0.5 * x * x)) return x;
    bits = nextBits();
  }
}

const DOUBTFUL = memory.data(BATCH * 4, 16);
const DOUBTFUL_BITS = memory.data(BATCH * 8, 16);

/** Fills the batch without branching, then returns to the one in a hundred that needs a second look. */
function refill(): void {
  let s0 = state0;
  let s1 = state1;
  let s2 = state2;
  let s3 = state3;
  let doubts: usize = 0;
  for (let index = 0; index < BATCH; index++) {
    const bits = rotl<u64>(s0 + s3, 23) + s0;
    const shifted = s1 << 17;
    s2 ^= s0;
    s3 ^= s1;
    s1 ^= s2;
    s0 ^= s3;
    s2 ^= shifted;
    s3 = rotl<u64>(s3, 45);
    const x = inline.always(candidate(bits));
    setDouble(NORMALS, index, x);
    store<i32>(DOUBTFUL + (doubts << 2), index);
    store<u64>(DOUBTFUL_BITS + (doubts << 3), bits);
    doubts += (abs(x) >= getDouble(EDGES, ((bits as i32) & (LAYERS - 1)) + 1)) as usize;
  }
  state0 = s0;
  state1 = s1;
  state2 = s2;
  state3 = s3;
  for (let doubt: usize = 0; doubt < doubts; doubt++) {
    setDouble(NORMALS, load<i32>(DOUBTFUL + (doubt << 2)), settle(load<u64>(DOUBTFUL_BITS + (doubt << 3))));
  }
  used = 0;
}

export function normal(): f64 {
  if (used == BATCH) refill();
  return getDouble(NORMALS, used++);
}

/** Writes normals to `target[from]` up to `target[to - 1]`. */
export function fillNormals(target: usize, from: i32, to: i32): void {
  while (from < to) {
    if (used == BATCH) refill();
    const count = min(to - from, BATCH - used);
    const source = NORMALS + ((used as usize) << 3);
    for (let index = 0; index < count; index++) setDouble(target, from + index, getDouble(source, index));
    used += count;
    from += count;
  }
}

/** Half a chi-square with two degrees of freedom, which is cheaper than a logarithm. */
export function exponential(): f64 {
  const x = inline.always(normal());
  const y = inline.always(normal());
  return 0.5 * (x * x + y * y);
}

/** Marsaglia and Tsang's (2000) gamma variate, for a shape of 1 or more. */
function gamma(shape: f64): f64 {
  const centre = shape - 1.0 / 3;
  const spread = 1 / Math.sqrt(9 * centre);
  while (true) {
    const x = inline.always(normal());
    const root = 1 + spread * x;
    if (root <= 0) continue;
    const cube = root * root * root;
    const level = uniform();
    if (level < 1 - 0.0331 * x * x * x * x) return centre * cube;
    if (Math.log(level) < 0.5 * x * x + centre * (1 - cube + Math.log(cube))) return centre * cube;
  }
}

/** 1 / sqrt(chi-square). For dof >= 0.06 it is finite, although the chi-square itself may underflow. */
export function inverseChi(dof: f64): f64 {
  if (dof >= 2) return 1 / Math.sqrt(2 * gamma(dof / 2));
  return Math.exp(-Math.log(uniform()) / dof) / Math.sqrt(2 * gamma(dof / 2 + 1));
}
