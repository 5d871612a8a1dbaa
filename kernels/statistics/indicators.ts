// The F-madogram, extremal coefficients and Kendall's tau of many pairs and triplets, in single precision.
// A missing value is held as 0, so it drops out of every minimum and is masked out of every difference.
import { getDouble, getInteger, setDouble, VECTOR } from '../shared/double';
import { expAll } from '../shared/elementary';
import { getSingle, setSingle, sumEach, sumQuad } from '../shared/single';

/** Kendall's tau compares years within blocks of this length: one year's comparisons fill one word. */
const BLOCK = 64;

let years = 0;
/** The bytes of a row of years in single precision, a whole number of vectors. */
let row: usize = 0;
/** Each site has 6 rows: 1 / z, exp(-1 / z), then for each year a word of the years below it and one of those above. */
let siteRows: usize = 0;

function ratesOf(site: i32): usize {
  return siteRows + 6 * row * (site as usize);
}

function writeOrderBits(rates: usize): void {
  for (let year = 0; year < years; year++) {
    const own = f32x4.splat(getSingle(rates, year));
    const start = year & -BLOCK;
    let below: u64 = 0;
    let above: u64 = 0;
    if (getSingle(rates, year) > 0) {
      for (let other = start; other < min(start + BLOCK, years); other += 4) {
        const others = v128.load(rates + ((other as usize) << 2));
        const isAbove = v128.and(f32x4.lt(others, own), f32x4.gt(others, f32x4.splat(0)));
        below |= (i32x4.bitmask(f32x4.gt(others, own)) as u64) << ((other - start) as u64);
        above |= (i32x4.bitmask(isAbove) as u64) << ((other - start) as u64);
      }
    }
    store<u64>(rates + 2 * row + ((year as usize) << 4), below);
    store<u64>(rates + 2 * row + ((year as usize) << 4), above, 8);
  }
}

/** Takes in unit Frechet columns, and overwrites them. `storage` starts as zeros; `scratch` is as long as `values`. */
export function loadSites(values: usize, sites: i32, yearCount: i32, storage: usize, scratch: usize): void {
  years = yearCount;
  row = (((years + 3) & -4) as usize) << 2;
  siteRows = storage;
  const bytes = ((sites * years) as usize) << 3;
  for (let at: usize = 0; at < bytes; at += VECTOR)
    v128.store(values + at, f64x2.div(f64x2.splat(1), v128.load(values + at)));
  expAll(scratch, values, -1, bytes);
  for (let site = 0; site < sites; site++) {
    const rates = ratesOf(site);
    for (let year = 0; year < years; year++) {
      const rate = getDouble(values, site * years + year);
      // The tiny addend keeps a value that is present from rounding to the mark of a missing one.
      setSingle(rates, year, select<f32>((rate as f32) + 1e-30, 0, rate == rate));
      setSingle(
        rates + row,
        year,
        select<f32>((getDouble(scratch, site * years + year) as f32) + 1e-30, 0, rate == rate),
      );
    }
    writeOrderBits(rates);
  }
}

/** Concordant less discordant pairs of years. */
function concordance(first: usize, second: usize): i32 {
  let total: i64 = 0;
  for (let at: usize = 0; at < (years as usize) << 4; at += 16) {
    const below = load<u64>(first + at);
    total += popcnt(below & load<u64>(second + at)) - popcnt(below & load<u64>(second + at, 8));
  }
  return total as i32;
}

/**
 * `pairs` has four integers a pair: its sites, its common years and its comparisons of years.
 * Writes the madograms, then the extremal coefficients, then the taus.
 */
export function measurePairs(out: usize, pairs: usize, count: i32): void {
  const zero = f32x4.splat(0);
  for (let pair = 0; pair < count; pair++) {
    const first = ratesOf(getInteger(pairs, 4 * pair));
    const second = ratesOf(getInteger(pairs, 4 * pair + 1));
    let minima = zero;
    let differences = zero;
    for (let at: usize = 0; at < row; at += VECTOR) {
      const minimum = f32x4.pmin(v128.load(first + at), v128.load(second + at));
      const difference = f32x4.abs(f32x4.sub(v128.load(first + row + at), v128.load(second + row + at)));
      minima = f32x4.add(minima, minimum);
      differences = f32x4.add(differences, v128.and(difference, f32x4.gt(minimum, zero)));
    }
    const common = getInteger(pairs, 4 * pair + 2) as f32;
    const comparisons = max(1, getInteger(pairs, 4 * pair + 3)) as f32;
    setSingle(out, pair, inline.always(sumQuad(differences)) / (2 * common));
    setSingle(out, count + pair, common / inline.always(sumQuad(minima)));
    setSingle(
      out,
      2 * count + pair,
      (inline.always(concordance(first + 2 * row, second + 2 * row)) as f32) / comparisons,
    );
  }
}

function leastOfThree(first: usize, second: usize, third: usize): v128 {
  return f32x4.pmin(f32x4.pmin(v128.load(first), v128.load(second)), v128.load(third));
}

/**
 * Writes extremal coefficients, four triplets at a time. `triplets` has three byte offsets into the sites' storage
 * for each, and `common` their years in common; both are padded to a multiple of four.
 */
export function measureTriplets(out: usize, triplets: usize, common: usize, count: i32): void {
  for (let triplet = 0; triplet < count; triplet += 4) {
    const offsets = triplets + 12 * (triplet as usize);
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let at = siteRows; at < siteRows + row; at += VECTOR) {
      a = f32x4.add(
        a,
        inline.always(
          leastOfThree(at + load<u32>(offsets), at + load<u32>(offsets, 4), at + load<u32>(offsets, 8)),
        ),
      );
      b = f32x4.add(
        b,
        inline.always(
          leastOfThree(at + load<u32>(offsets, 12), at + load<u32>(offsets, 16), at + load<u32>(offsets, 20)),
        ),
      );
      c = f32x4.add(
        c,
        inline.always(
          leastOfThree(at + load<u32>(offsets, 24), at + load<u32>(offsets, 28), at + load<u32>(offsets, 32)),
        ),
      );
      d = f32x4.add(
        d,
        inline.always(
          leastOfThree(at + load<u32>(offsets, 36), at + load<u32>(offsets, 40), at + load<u32>(offsets, 44)),
        ),
      );
    }
    const position = (triplet as usize) << 2;
    v128.store(out + position, f32x4.div(v128.load(common + position), inline.always(sumEach(a, b, c, d))));
  }
}

/** Writes the mean and standard deviation of each run of values; `ends` says where the runs end. */
export function summariseGroups(out: usize, values: usize, ends: usize, groups: i32): void {
  for (let group = 0, start = 0; group < groups; group++) {
    const end = getInteger(ends, group);
    const origin = getSingle(values, start) as f64;
    let total: f64 = 0;
    let squares: f64 = 0;
    for (let index = start; index < end; index++) {
      const value = (getSingle(values, index) as f64) - origin;
      total += value;
      squares += value * value;
    }
    const count = (end - start) as f64;
    setDouble(out, 2 * group, origin + total / count);
    setDouble(out, 2 * group + 1, Math.sqrt(max(0, squares - (total * total) / count) / max(1, count - 1)));
    start = end;
  }
}
