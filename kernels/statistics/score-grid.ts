// Composite scores of continuous data, interpolated in a grid for each pair. With x = log z, a pair of values has the
// level p = low / (bend + |low|), where low is the smaller x, and the gap q = sqrt(|x1 - x2|). Nodes are even in p and q.
import { getInteger, VECTOR } from '../shared/double';
import { addProduct, getSingle } from '../shared/single';
import { applyChainRule } from './scores';

/** The byte steps between nodes, and the grid's place on the scales of p and q. */
let perGap: i32 = 0;
let perLevel: i32 = 0;
let perPair: i32 = 0;
let bend: f32 = 0;
let lowestLevel: f32 = 0;
let levelScale: f32 = 0;
let gapScale: f32 = 0;

export function useGrid(
  levels: i32,
  gaps: i32,
  lanes: i32,
  levelBend: f32,
  firstLevel: f32,
  levelStep: f32,
  gapStep: f32,
): void {
  perGap = lanes << 2;
  perLevel = gaps * perGap;
  perPair = levels * perLevel;
  bend = levelBend;
  lowestLevel = firstLevel;
  levelScale = 1 / levelStep;
  gapScale = 1 / gapStep;
}

/**
 * For each pair and year, writes the byte offset of the node below and the shares of the way to the next level and
 * gap. Pair i has grid i + 1. A missing value points to grid 0, which is all zeros.
 */
export function locateNodes(
  offsets: usize,
  levelShares: usize,
  gapShares: usize,
  logs: usize,
  pairs: usize,
  count: i32,
  years: i32,
): void {
  const bytes = (years as usize) << 2;
  for (let pair = 0, out: usize = 0; pair < count; pair++, out += bytes) {
    const first = logs + bytes * (getInteger(pairs, 2 * pair) as usize);
    const second = logs + bytes * (getInteger(pairs, 2 * pair + 1) as usize);
    for (let at: usize = 0; at < bytes; at += VECTOR) {
      const a = v128.load(first + at);
      const b = v128.load(second + at);
      const difference = f32x4.abs(f32x4.sub(a, b));
      const present = f32x4.eq(difference, difference);
      const low = f32x4.pmin(a, b);
      const warped = f32x4.div(low, f32x4.add(f32x4.splat(bend), f32x4.abs(low)));
      const level = v128.and(
        present,
        f32x4.mul(f32x4.sub(warped, f32x4.splat(lowestLevel)), f32x4.splat(levelScale)),
      );
      const gap = v128.and(present, f32x4.mul(f32x4.sqrt(difference), f32x4.splat(gapScale)));
      const within = i32x4.add(
        i32x4.mul(i32x4.trunc_sat_f32x4_s(level), i32x4.splat(perLevel)),
        i32x4.mul(i32x4.trunc_sat_f32x4_s(gap), i32x4.splat(perGap)),
      );
      v128.store(offsets + out + at, v128.and(present, i32x4.add(within, i32x4.splat((pair + 1) * perPair))));
      v128.store(levelShares + out + at, f32x4.sub(level, f32x4.floor(level)));
      v128.store(gapShares + out + at, f32x4.sub(gap, f32x4.floor(gap)));
    }
  }
}

function between(from: v128, to: v128, share: v128): v128 {
  return addProduct(from, share, f32x4.sub(to, from));
}

function interpolate(node: usize, nextGap: usize, nextLevel: usize, levelShare: v128, gapShare: v128): v128 {
  const below = between(v128.load(node), v128.load(node + nextGap), gapShare);
  const above = between(v128.load(node + nextLevel), v128.load(node + nextLevel + nextGap), gapShare);
  return between(below, above, levelShare);
}

const CACHE_LINE: usize = 64;
/** Only keeps the optimiser from dropping the reads of `fetchNodes`. */
const FETCHED = memory.data(4);

/** The table is far larger than the cache. Reads with no work between them wait for memory together, not in turn. */
function fetchNodes(table: usize, offsets: usize, first: i32, end: i32): void {
  const bytes = 2 * (perGap as usize);
  let bits = 0;
  for (let cell = first; cell < end; cell++) {
    const node = table + (getInteger(offsets, cell) as usize);
    for (let at = node; at < node + bytes; at += CACHE_LINE) bits |= load<i32>(at) | load<i32>(at + perLevel);
  }
  store<i32>(FETCHED, bits);
}

/** As `sumScores`, with each entry interpolated between four nodes. */
export function sumGridScores(
  totals: usize,
  table: usize,
  offsets: usize,
  levelShares: usize,
  gapShares: usize,
  weights: usize,
  count: i32,
  years: i32,
  rows: i32,
): void {
  const row = perGap as usize;
  const next = perLevel as usize;
  const block = (rows as usize) * row;
  memory.fill(totals, 0, block);
  for (let pair = 0; pair < count; pair++) {
    inline.always(fetchNodes(table, offsets, pair * years, (pair + 1) * years));
    for (let lane: usize = 0; lane < row; lane += 3 * VECTOR) {
      let a = f32x4.splat(0);
      let b = a;
      let c = a;
      for (let cell = pair * years; cell < (pair + 1) * years; cell++) {
        const node = table + lane + (getInteger(offsets, cell) as usize);
        const levelShare = f32x4.splat(getSingle(levelShares, cell));
        const gapShare = f32x4.splat(getSingle(gapShares, cell));
        a = f32x4.add(a, inline.always(interpolate(node, row, next, levelShare, gapShare)));
        b = f32x4.add(b, inline.always(interpolate(node + VECTOR, row, next, levelShare, gapShare)));
        c = f32x4.add(c, inline.always(interpolate(node + 2 * VECTOR, row, next, levelShare, gapShare)));
      }
      inline.always(
        applyChainRule(totals + lane, weights + block * (pair as usize) + lane, row, block, a, b, c),
      );
    }
  }
}
