// Normal variates by the ziggurat of Marsaglia and Tsang (2000), a batch at a time, and exponentials from them.
import { getDouble, multiply, multiplyAdd, setDouble, splat, subtract, VECTOR } from '../shared/double';
import { fillBits, nextBits, seedBits, uniform } from './bits';

const LAYERS = 512;
const TAIL_START: f64 = 3.852046150368391;
const LAYER_AREA: f64 = 0.0024567663515413555;
const EDGES = memory.data((LAYERS + 1) * 8, 16);
const HEIGHTS = memory.data((LAYERS + 1) * 8, 16);

const BATCH = 512;
const BITS = memory.data(BATCH * 8, 16);
const NORMALS = memory.data(BATCH * 8, 16);
/** The offsets of the vectors that need a second look. */
const DOUBTFUL = memory.data(BATCH * 2, 16);
let used = BATCH;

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

/** Starts a stream from two uniform numbers. */
export function seed(first: f64, second: f64): void {
  if (getDouble(EDGES, 0) == 0) buildZiggurat();
  seedBits(first, second);
  used = BATCH;
}

function drawTail(): f64 {
  let excess: f64;
  do excess = -Math.log(uniform()) / TAIL_START;
  while (-2 * Math.log(uniform()) < excess * excess);
  return TAIL_START + excess;
}

/** The bits of 2.0. With 52 random ones below them, a number lies evenly from 2 to 4. */
const TWO: u64 = u64(0x40000000) << 32;

/** The top 52 bits place a point in the layer that the lowest bits name. */
function candidate(bits: u64): f64 {
  return (reinterpret<f64>((bits >> 12) | TWO) - 3) * getDouble(EDGES, (bits as i32) & (LAYERS - 1));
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

/** A layer's edge, and that of the layer above. */
function edgesOf(bits: usize): v128 {
  return v128.load((load<usize>(bits, BITS) & (LAYERS - 1)) << 3, EDGES);
}

/** Makes every `candidate`, then returns to the one in a hundred that needs a second look. */
function refill(): void {
  const bytes = (BATCH as usize) << 3;
  fillBits(BITS, bytes);
  const three = splat(3);
  const two = i64x2.splat(TWO);
  let doubts: usize = 0;
  let at: usize = 0;
  do {
    const first = inline.always(edgesOf(at));
    const second = inline.always(edgesOf(at + 8));
    const place = subtract(v128.or(i64x2.shr_u(v128.load(at, BITS), 12), two), three);
    const x = multiply(place, v128.shuffle<f64>(first, second, 0, 2));
    v128.store(at, x, NORMALS);
    if (v128.any_true(f64x2.ge(f64x2.abs(x), v128.shuffle<f64>(first, second, 1, 3)))) {
      store<usize>(doubts, at, DOUBTFUL);
      doubts += 4;
    }
    at += VECTOR;
  } while (at < bytes);
  for (let doubt: usize = 0; doubt < doubts; doubt += 4) {
    const pair = load<usize>(doubt, DOUBTFUL);
    for (let lane = pair; lane < pair + VECTOR; lane += 8)
      store<f64>(lane, settle(load<u64>(lane, BITS)), NORMALS);
  }
  used = 0;
}

/** The address of up to BATCH fresh normals, which stay until the next are taken. */
export function takeNormals(count: i32): usize {
  if (used + count > BATCH) refill();
  used += count;
  return NORMALS + (((used - count) as usize) << 3);
}

export function normal(): f64 {
  return load<f64>(inline.always(takeNormals(1)));
}

/** Writes normals to `target[from]` up to `target[to - 1]`. */
export function fillNormals(target: usize, from: i32, to: i32): void {
  while (from < to) {
    if (used == BATCH) refill();
    const count = min(to - from, BATCH - used);
    const source = NORMALS + ((used as usize) << 3);
    const start = target + ((from as usize) << 3);
    for (let at: usize = 0; at < ((count & -2) as usize) << 3; at += VECTOR)
      v128.store(start + at, v128.load(source + at));
    setDouble(start, count - 1, getDouble(source, count - 1));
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

/** Adds an `exponential` to each of `count` values, rounded up to a whole vector. */
export function addExponentials(target: usize, count: i32): void {
  for (const end = target + ((count as usize) << 3); target < end; target += VECTOR) {
    const normals = inline.always(takeNormals(4));
    const x = v128.load(normals);
    const y = v128.load(normals, 16);
    v128.store(target, multiplyAdd(multiplyAdd(x, x, multiply(y, y)), splat(0.5), v128.load(target)));
  }
}
