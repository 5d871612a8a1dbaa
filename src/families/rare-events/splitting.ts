/*
 * An inverted max-stable field is min-stable: the sites that exceed with chances p are distributed as those that
 * exceed in each of n independent years with chances p^(1/n). A rare event thus splits into n common steps. Weighted
 * sets of surviving sites meet every year of a step, and are then thinned to a few of each size, so that the large
 * sets live on however rare they are (the weighted ensemble of Huber and Kim 1996). The variance grows only as the
 * square of the chance's logarithm. All steps are taken given that one anchor exceeds, whose chance is known, so that
 * the chances of few exceedances are sharp too.
 */
import { anchorsOf, chanceAbove, type Estimator, type RareSetting } from './estimator';

/** Steps for each factor e in the rarest site's chance. */
const STEPS_A_FACTOR = 2;
const MOST_STEPS = 48;
const YEARS_A_STEP = 32;
/** Sets are grouped by size, in at most so many groups, and so many of each group are kept. */
const MOST_GROUPS = 24;
const SETS_A_GROUP = 4;
const WORD = 32;

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Weighted sets of the counted sites, a bit a site. */
interface Ensemble {
  count: number;
  bits: Int32Array;
  weights: Float64Array;
}

export function splittingEstimator(setting: RareSetting): Estimator {
  const { event, thresholds, random } = setting;
  const { layout, counted, given } = event;
  const chances = thresholds.map(chanceAbove);
  const { shares, pick } = anchorsOf(setting);
  const rarity = -Math.log(Math.min(...chances.filter((chance) => chance > 0)));
  const steps = Math.max(1, Math.min(MOST_STEPS, Math.ceil(STEPS_A_FACTOR * rarity)));
  const stepThresholds = chances.map((chance) => 1 / Math.abs(Math.log1p(-(chance ** (1 / steps)))));

  const words = Math.ceil(counted / WORD);
  const groups = Math.min(counted, MOST_GROUPS);
  const groupOf = Int32Array.from({ length: counted + 1 }, (_, size) => Math.ceil((size * groups) / counted));
  // Rounding may pick one set more in a group.
  const capacity = groups * (SETS_A_GROUP + 1);
  const [first, second] = [0, 1].map((): Ensemble => ({
    count: 0,
    bits: new Int32Array(capacity * words),
    weights: new Float64Array(capacity),
  }));
  const exceeding = new Int32Array(YEARS_A_STEP * words);
  const sizes = new Int32Array(capacity * YEARS_A_STEP);
  const weightBySize = new Float64Array(counted + 1);
  const spacings = new Float64Array(groups + 1);
  const gaps = new Float64Array(groups + 1);

  /** Marks the sites that exceed in each year of a step in which the anchor does, and counts those years. */
  function markExceeding(plain: Float64Array, step: number, anchor: number): number {
    exceeding.fill(0);
    let years = 0;
    for (let year = step * YEARS_A_STEP; year < (step + 1) * YEARS_A_STEP; year++) {
      const row = year * layout.count;
      if (plain[row + anchor] <= stepThresholds[anchor]) continue;
      for (let site = 0; site < counted; site++) {
        const bit = Number(plain[row + site] > stepThresholds[site]) << (site % WORD);
        exceeding[years * words + ((site / WORD) | 0)] |= bit;
      }
      years++;
    }
    return years;
  }

  /** The size of what each year leaves of each set, and the total weight of each size. */
  function intersect({ count, bits, weights }: Ensemble, years: number): void {
    weightBySize.fill(0);
    for (let set = 0; set < count; set++) {
      const weight = weights[set] / years;
      for (let year = 0; year < years; year++) {
        let size = 0;
        for (let word = 0; word < words; word++)
          size += countBits(bits[set * words + word] & exceeding[year * words + word]);
        sizes[set * YEARS_A_STEP + year] = size;
        weightBySize[size] += weight;
      }
    }
  }

  /** Systematic resampling within each group, which keeps the group's weight. Empty sets are dropped. */
  function thin({ count, bits, weights }: Ensemble, years: number, kept: Ensemble): void {
    spacings.fill(0);
    for (let size = 1; size <= counted; size++) spacings[groupOf[size]] += weightBySize[size] / SETS_A_GROUP;
    for (let group = 0; group <= groups; group++)
      gaps[group] = spacings[group] > 0 ? random() * spacings[group] : Infinity;
    kept.count = 0;
    for (let set = 0; set < count; set++) {
      const weight = weights[set] / years;
      for (let year = 0; year < years; year++) {
        const group = groupOf[sizes[set * YEARS_A_STEP + year]];
        gaps[group] -= weight;
        if (gaps[group] >= 0) continue;
        const picks = Math.ceil(-gaps[group] / spacings[group]);
        gaps[group] += picks * spacings[group];
        for (let word = 0; word < words; word++)
          kept.bits[kept.count * words + word] = bits[set * words + word] & exceeding[year * words + word];
        kept.weights[kept.count++] = picks * spacings[group];
      }
    }
  }

  /** The density of a set that a year leaves, under a random anchor against none: sum(share / chance) over its sites. */
  function tiltOf(bits: Int32Array, set: number, year: number): number {
    if (given >= 0) return 1 / chances[given];
    let tilt = 0;
    for (let word = 0; word < words; word++) {
      for (
        let left = bits[set * words + word] & exceeding[year * words + word];
        left !== 0;
        left &= left - 1
      ) {
        const site = (word + 1) * WORD - 1 - Math.clz32(left & -left);
        tilt += shares[site] / chances[site];
      }
    }
    return tilt;
  }

  /** Weights the sets of the last step back, and adds them up by size. */
  function addSurvivors({ count, bits, weights }: Ensemble, years: number, out: Float64Array): void {
    weightBySize.fill(0);
    for (let set = 0; set < count; set++) {
      for (let year = 0; year < years; year++)
        weightBySize[sizes[set * YEARS_A_STEP + year]] += weights[set] / years / tiltOf(bits, set, year);
    }
    for (let size = counted, atLeast = 0; size > 0; size--) {
      atLeast += weightBySize[size];
      out[size - 1] += atLeast;
    }
  }

  function estimate(plain: Float64Array, out: Float64Array): void {
    const anchor = given < 0 ? pick() : given;
    let [current, next] = [first, second];
    current.count = 1;
    current.bits.fill(-1, 0, words);
    current.weights[0] = 1;
    for (let step = 0; step < steps; step++) {
      const years = markExceeding(plain, step, anchor);
      intersect(current, years);
      if (step < steps - 1) thin(current, years, next);
      else addSurvivors(current, years, out);
      [current, next] = [next, current];
    }
  }
  return { years: steps * YEARS_A_STEP, estimate };
}
