// Composite scores of ranked data. A pair's term then takes few values, so it is read from a table whose entries
// hold, side by side, every model's slopes in the dissimilarity and in its own parameters.
import { getInteger, setInteger, VECTOR } from '../shared/double';

/** Replaces each rank by its site's level; a gap, of rank -1, takes the site's first entry. */
export function toLevels(ranks: usize, levelOfRank: usize, sites: i32, years: i32): void {
  for (let site = 0; site < sites; site++) {
    for (let cell = site * years; cell < (site + 1) * years; cell++) {
      setInteger(ranks, cell, getInteger(levelOfRank, site * (years + 1) + getInteger(ranks, cell) + 1));
    }
  }
}

/** Writes the byte offset of each pair's entry in each year. Doing all first lets the reads overlap. */
export function locateEntries(
  offsets: usize,
  levels: usize,
  pairs: usize,
  count: i32,
  years: i32,
  size: i32,
  lanes: i32,
): void {
  const bytes = (years as usize) << 2;
  const perFirst = i32x4.splat(4 * lanes * size);
  const perSecond = i32x4.splat(4 * lanes);
  for (let pair = 0; pair < count; pair++, offsets += bytes) {
    const first = levels + bytes * (getInteger(pairs, 2 * pair) as usize);
    const second = levels + bytes * (getInteger(pairs, 2 * pair + 1) as usize);
    const start = i32x4.splat(4 * lanes * size * size * pair);
    for (let at: usize = 0; at < bytes; at += VECTOR) {
      const within = i32x4.add(
        i32x4.mul(v128.load(first + at), perFirst),
        i32x4.mul(v128.load(second + at), perSecond),
      );
      v128.store(offsets + at, i32x4.add(start, within));
    }
  }
}

function accumulate(totals: usize, weights: usize, sums: v128): void {
  v128.store(totals, f32x4.add(v128.load(totals), f32x4.mul(v128.load(weights), sums)));
}

/** Adds a pair's sums in twelve lanes, times its weights, to each row of the totals. */
export function applyChainRule(
  totals: usize,
  weights: usize,
  row: usize,
  block: usize,
  a: v128,
  b: v128,
  c: v128,
): void {
  for (let at: usize = 0; at < block; at += row) {
    inline.always(accumulate(totals + at, weights + at, a));
    inline.always(accumulate(totals + at + VECTOR, weights + at + VECTOR, b));
    inline.always(accumulate(totals + at + 2 * VECTOR, weights + at + 2 * VECTOR, c));
  }
}

/**
 * Sums each pair's entries over the years and applies the chain rule: `totals` and each pair's `weights` have `rows`
 * rows, one a parameter of the field, of `lanes` numbers, a multiple of 12.
 */
export function sumScores(
  totals: usize,
  table: usize,
  offsets: usize,
  weights: usize,
  count: i32,
  years: i32,
  lanes: i32,
  rows: i32,
): void {
  const row = (lanes as usize) << 2;
  const block = (rows as usize) * row;
  memory.fill(totals, 0, block);
  for (let lane: usize = 0; lane < row; lane += 3 * VECTOR) {
    for (let pair = 0; pair < count; pair++) {
      let a = f32x4.splat(0);
      let b = a;
      let c = a;
      for (let cell = pair * years; cell < (pair + 1) * years; cell++) {
        const entry = table + lane + (getInteger(offsets, cell) as usize);
        a = f32x4.add(a, v128.load(entry));
        b = f32x4.add(b, v128.load(entry, 16));
        c = f32x4.add(c, v128.load(entry, 32));
      }
      inline.always(
        applyChainRule(totals + lane, weights + block * (pair as usize) + lane, row, block, a, b, c),
      );
    }
  }
}
