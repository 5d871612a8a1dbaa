/* From the tallies at each value of the posterior to a chance, its interval and its Monte Carlo error. */
import { sum } from '../../numeric/sample';
import { listSome, option, type Notice } from '../../validation/notices';
import { totalWeight, type ThinnedDraw } from '../posterior-draws';
import type { Tally } from './tally';

/** A probability averaged over the posterior. */
export interface Chance {
  /** The posterior mean. */
  probability: number;
  /** The lower end of the equal-tailed credible interval. */
  lower: number;
  /** The upper end. */
  upper: number;
  /** The standard error of `probability` that is due to simulation, that of the selection included if it was measured. */
  monteCarloError: number;
  /** False if this answer's own simulation errs by over a fifth of the probability, or if a 0 rests on a fitted GEV's end point. */
  reliable: boolean;
}

/** A value of the posterior, with what has been simulated there. */
export interface TalliedDraw extends ThinnedDraw {
  /** Unit Frechet, one a site of the event. */
  thresholds: Float64Array;
  tally: Tally;
}

/** One draw's estimate of the chance. */
export interface Reading extends Pick<ThinnedDraw, 'model' | 'weight' | 'pickWeight' | 'lasts'> {
  value: number;
  /** Of the estimate. */
  variance: number;
  /** The chance that one plain year in all of its years would stand for; 0 if the event is impossible. */
  resolution: number;
}

export interface Summary extends Chance {
  /** The part of the error that more years would reduce. */
  innerError: number;
  /** The share of the readings' spread that is only noise. */
  noiseShare: number;
  /** The typical standard error of one reading. */
  readingError: number;
  /** Whether the readings at the interval's lower end are mostly noise. */
  isLowerRough: boolean;
}

/** From this chance upwards, counting plain years beats the rare-event estimators. */
const COMMON = 0.3;
const LARGEST_RELIABLE_ERROR = 0.2;

export function overHorizon(chance: number, horizon: number): number {
  return horizon === 1 ? chance : -Math.expm1(horizon * Math.log1p(-Math.min(1, chance)));
}

export function readTallies(
  draws: readonly TalliedDraw[],
  atLeast: number,
  { counted, given, horizon }: { counted: number; given: number; horizon: number },
): Reading[] {
  const index = atLeast - 1;
  // One choice for all draws: choosing by each draw's own luck would bias it.
  const isCommon = sum(draws.map(({ weight, tally }) => (weight * tally.hits[index]) / tally.years)) > COMMON;
  return draws.map(({ model, weight, pickWeight, lasts, thresholds, tally }) => {
    const { years, hits, estimates, totals, squares } = tally;
    const exactly = (value: number): Reading => ({
      model,
      weight,
      pickWeight,
      lasts,
      value,
      variance: 0,
      resolution: 0,
    });
    let reachable = 0;
    for (let site = 0; site < counted; site++) if (thresholds[site] < Infinity) reachable++;
    if (reachable < atLeast) return exactly(0);
    if (atLeast === 1 && given >= 0 && given < counted) return exactly(1);
    if (thresholds.length === 1) return exactly(overHorizon(-Math.expm1(-1 / thresholds[0]), horizon));

    const size = isCommon ? years : estimates;
    const mean = (isCommon ? hits : totals)[index] / size;
    const variance = Math.max(0, (isCommon ? hits : squares)[index] / size - mean * mean) / (size - 1);
    const condition = given < 0 ? 1 : -Math.expm1(-1 / thresholds[given]);
    const slope = (horizon * Math.max(0, 1 - mean) ** (horizon - 1)) / condition;
    return {
      model,
      weight,
      pickWeight,
      lasts,
      value: overHorizon(mean / condition, horizon),
      variance: variance * slope * slope,
      resolution: horizon / (years * condition),
    };
  });
}

export function summarize(readings: readonly Reading[], level: number): Summary {
  const total = totalWeight(readings);
  const average = (term: (reading: Reading) => number): number =>
    readings.reduce((partial, reading) => partial + reading.weight * term(reading), 0) / total;
  const mean = average(({ value }) => value);
  const inner = average(({ weight, variance }) => weight * variance) / total;
  const thinning = average(({ pickWeight, value }) => pickWeight * (value - mean) ** 2) / total;
  const monteCarloError = Math.sqrt(inner + thinning);

  // Noise widens the spread of the readings. On the square-root scale it is about even, so it is taken out there.
  const centre = average(({ value }) => Math.sqrt(value));
  const spread = average(({ value }) => (Math.sqrt(value) - centre) ** 2);
  const noise = average(({ weight, value, variance }) =>
    value > 0 ? ((1 - weight / total) * variance) / (4 * value) : 0,
  );
  const noiseShare = spread > 0 ? Math.min(1, noise / spread) : 0;
  const shrink = ({ value }: Reading): number =>
    noiseShare === 0 ? value : (centre + (Math.sqrt(value) - centre) * Math.sqrt(1 - noiseShare)) ** 2;

  const sorted = readings.toSorted((first, second) => first.value - second.value);
  const [lowest, highest] = [(1 - level) / 2, (1 + level) / 2].map((share) => {
    let below = 0;
    return sorted.find(({ weight }) => (below += weight) >= share * total) ?? sorted[sorted.length - 1];
  });
  const isUnseen = mean === 0 && readings.some(({ resolution }) => resolution > 0);
  const isLowerRough =
    lowest.resolution > 0 && Math.sqrt(lowest.variance) >= LARGEST_RELIABLE_ERROR * lowest.value;
  // An event that was never seen is bounded as in the rule of three.
  const unseenBound = isUnseen
    ? -Math.log((1 - level) / 2) *
      Math.max(...readings.map(({ weight, resolution }) => (weight / total) * resolution))
    : 0;
  const probability = Math.min(1, mean);
  return {
    probability,
    lower: Math.min(probability, lowest.value === 0 ? 0 : shrink(lowest)),
    upper: Math.min(1, Math.max(probability, shrink(highest), unseenBound)),
    monteCarloError,
    reliable: !isUnseen && monteCarloError <= LARGEST_RELIABLE_ERROR * mean,
    innerError: isUnseen ? Infinity : Math.sqrt(inner),
    noiseShare,
    readingError: Math.sqrt(average(({ variance }) => variance)),
    isLowerRough,
  };
}

export function toChance({ probability, lower, upper, monteCarloError, reliable }: Chance): Chance {
  return { probability, lower, upper, monteCarloError, reliable };
}

/** Rising numbers as "3", "3, 5" or "3 to 8". */
function describeCounts(counts: readonly number[]): string {
  const [first, last] = [counts[0], counts[counts.length - 1]];
  const isRun = counts.length > 2 && last - first === counts.length - 1;
  return isRun ? `${first} to ${last}` : listSome(counts.map(String), 4);
}

export function noiseNotices(counts: readonly number[], summaries: readonly Summary[]): Notice[] {
  const where = (isAffected: (summary: Summary) => boolean): string =>
    describeCounts(counts.filter((_, index) => isAffected(summaries[index])));
  const rough = where(({ reliable, innerError }) => !reliable && innerError > 0);
  const roughEnd = where(({ reliable, isLowerRough }) => reliable && isLowerRough);
  const notices: Notice[] = [];
  if (rough) {
    const message =
      `The chance of at least ${rough} stations is too small for the years simulated: ` +
      'it is an order of magnitude at best, and a 0 means only that the event was never seen. ' +
      `Raise ${option('maxSimulations')}.`;
    notices.push({ code: 'rough-chance', message });
  }
  if (roughEnd) {
    const message =
      `For at least ${roughEnd} stations, the lower end of the interval is below ` +
      `what the simulation resolves. Raise ${option('maxSimulations')} if it matters.`;
    notices.push({ code: 'rough-lower-end', message });
  }
  return notices;
}
