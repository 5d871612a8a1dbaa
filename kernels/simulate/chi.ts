// 1 / sqrt(chi-square), a batch at a time, from Marsaglia and Tsang's (2000) gamma variates. With a normal x and
// t = x / sqrt(9 centre), the candidate centre (1 + t)^3 is kept if, for a uniform u,
//
//   log u < 3 centre (log(1 + t) - t + t^2/2 - t^3/3)
//
// The right side is at least -3 centre t^4 / (4 min(1, 1 + t)), and log u is at most u - 1, which nearly always decides.
import { divide, getDouble, multiply, setDouble, splat, VECTOR } from '../shared/double';
import { expAll, logAll } from '../shared/elementary';
import { uniform } from './bits';
import { takeNormals } from './normal';

const BATCH = 32;
const VALUES = memory.data(BATCH * 8, 16);
const GROWTHS = memory.data(BATCH * 8, 16);
let left = 0;
let dof: f64 = 0;

/** Sets the degrees of freedom of `inverseChi`, after each `seed`. */
export function useDof(degrees: f64): void {
  dof = degrees;
  left = 0;
}

/** Below 2 degrees of freedom, a chi-square with 2 more is shrunk by u^(2 / dof). */
function refill(): void {
  const isFew = dof < 2;
  const centre = dof / 2 + (isFew ? 1 : 0) - 1.0 / 3;
  const spread = 1 / Math.sqrt(9 * centre);
  const normals = takeNormals(BATCH);
  let kept = 0;
  for (let index = 0; index < BATCH; index++) {
    const t = spread * getDouble(normals, index);
    const root = 1 + t;
    const squared = t * t;
    const level = inline.always(uniform());
    const isSure = (1 - level) * 0.5 * (1 + root - abs(t)) > 0.75 * centre * squared * squared;
    if (isSure || (root > 0 && Math.log(level) < 3 * centre * (Math.log(root) - t + squared * (0.5 - t / 3))))
      setDouble(VALUES, kept++, 2 * centre * root * root * root);
  }
  const bytes = (kept as usize) << 3;
  for (let at: usize = 0; at < bytes; at += VECTOR)
    v128.store(VALUES + at, divide(splat(1), f64x2.sqrt(v128.load(VALUES + at))));
  left = kept;
  if (!isFew) return;

  for (let index = 0; index < BATCH; index++) setDouble(GROWTHS, index, uniform());
  logAll(GROWTHS, GROWTHS, bytes);
  expAll(GROWTHS, GROWTHS, -1 / dof, bytes);
  for (let at: usize = 0; at < bytes; at += VECTOR)
    v128.store(VALUES + at, multiply(v128.load(VALUES + at), v128.load(GROWTHS + at)));
}

/** For dof >= 0.06 it is finite, although the chi-square itself may underflow. */
export function inverseChi(): f64 {
  while (left == 0) refill();
  return getDouble(VALUES, --left);
}
