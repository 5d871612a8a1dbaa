// Reads the piecewise polynomials that src/numeric/tail-table.ts builds.
import { multiply, multiplyAdd, splat, subtract, VECTOR } from './double';

const PIECES: f64 = 20;
const PIECE_SHIFT: usize = 7; // eight pairs of doubles

/** The value and its slope, as the two lanes. */
function evaluatePiece(piece: usize, x: v128): v128 {
  const squared = multiply(x, x);
  const low = multiplyAdd(
    multiplyAdd(v128.load(piece, 48), x, v128.load(piece, 32)),
    squared,
    multiplyAdd(v128.load(piece, 16), x, v128.load(piece)),
  );
  const high = multiplyAdd(
    multiplyAdd(v128.load(piece, 112), x, v128.load(piece, 96)),
    squared,
    multiplyAdd(v128.load(piece, 80), x, v128.load(piece, 64)),
  );
  return multiplyAdd(high, multiply(squared, squared), low);
}

/** Looks up the magnitude of each position, which is at most 1. NaN gives NaN. */
export function lookUpAll(values: usize, slopes: usize, table: usize, positions: usize, bytes: usize): void {
  const pieces = splat(PIECES);
  const last = splat(PIECES - 1);
  const shift = splat(6755399441055744.0); // adding it leaves a whole number in the low bits
  const two = splat(2);
  const one = splat(1);
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    const scaled = multiply(f64x2.abs(v128.load(positions + at)), pieces);
    const piece = f64x2.pmin(last, f64x2.floor(scaled)); // the last piece for NaN
    const local = subtract(multiply(subtract(scaled, piece), two), one);
    const index = f64x2.add(piece, shift);
    const firstPiece = table + ((i32x4.extract_lane(index, 0) as usize) << PIECE_SHIFT);
    const secondPiece = table + ((i32x4.extract_lane(index, 2) as usize) << PIECE_SHIFT);
    const first = inline.always(evaluatePiece(firstPiece, v128.shuffle<f64>(local, local, 0, 0)));
    const second = inline.always(evaluatePiece(secondPiece, v128.shuffle<f64>(local, local, 1, 1)));
    v128.store(values + at, v128.shuffle<f64>(first, second, 0, 2));
    v128.store(slopes + at, v128.shuffle<f64>(first, second, 1, 3));
  }
}
