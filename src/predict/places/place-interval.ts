import { studentAtScore } from '../../numeric/even-points';
import { mean } from '../../numeric/sample';
import { dot } from '../../numeric/dense';
import { unitScores } from '../../margins/unit-scores';
import { yearsOnRecord } from './surface-likelihood';
import type { Gauge } from './surface-terms';

/** The variance of an interpolated level about a place's true one, in two parts. */
export interface LevelVariance {
  /** From having only these years. */
  sampling: number;
  /** From having no station at the place. */
  local: number;
}

/**
 * A record that happens to lack a great year understates both a level and its error, so a symmetric interval is too
 * low one time in five. The error is therefore taken to grow with the true level, by `SKEW` tanh(gumbel / 4) /
 * sqrt(effective years) per unit of itself, and to shrink half as fast below. `bench/constants.ts skew`
 * shows the coverage that each value of the constant gives.
 */
export const SKEW = 6.5;

/** The independent values that the network is worth: its years if the stations move as one, and more if not. */
function effectiveYears(gauges: readonly Gauge[]): number {
  const scores = gauges.map(({ series }) => unitScores(series));
  const shared = scores[0].map((_, year) => mean(scores.map((own) => own[year])));
  return mean(gauges.map(({ moments }) => moments.count)) / Math.max(1 / gauges.length, dot(shared, shared));
}

/**
 * How far a place's true level lies from its estimate, at a standard normal score. `ofTrend` is the same for the error
 * of a trend in time.
 */
export function placeErrors(
  gauges: readonly Gauge[],
  gumbel: number,
  constant = SKEW,
): (score: number) => (variance: LevelVariance, ofTrend?: number) => number {
  const skew = (constant * Math.tanh(gumbel / 4)) / Math.sqrt(effectiveYears(gauges));
  const years = yearsOnRecord(gauges);
  return (score) => {
    const overYears = studentAtScore(Math.abs(score), years - 1);
    const overStations = studentAtScore(score, gauges.length - gauges[0].all.length);
    const rate = score < 0 ? -skew / 2 : skew;
    const errors = rate === 0 ? overYears : Math.expm1(rate * overYears) / rate;
    return ({ sampling, local }, ofTrend = 0) =>
      Math.sign(score) * Math.sqrt(errors ** 2 * sampling + overStations ** 2 * local + ofTrend ** 2);
  };
}
