/*
 * Each station's GEV location and scale under one shape for all, by L-moments (Hosking and Wallis 1997). They exist
 * for every record, however short, and are cheap enough to repeat without each year. That jackknife gives their
 * errors together with the dependence between stations.
 */
import gammaln from '@stdlib/math-base-special-gammaln';
import type { GevParams } from '../../margins/gev';
import { indices, mean, sum } from '../../numeric/sample';
import { findRoot } from '../levels/root';

type Moments = [first: number, second: number, third: number];

export interface StationMoments {
  count: number;
  whole: Moments;
  /** With each year left out in turn. */
  without: Moments[];
}

function lMoments(sorted: readonly number[], skipped = -1): Moments {
  const count = sorted.length - (skipped < 0 ? 0 : 1);
  let [plain, once, twice, rank] = [0, 0, 0, 0];
  for (let index = 0; index < sorted.length; index++) {
    if (index === skipped) continue;
    const value = (sorted[index] - sorted[0]) / count;
    plain += value;
    once += (value * rank) / (count - 1);
    twice += (value * rank * (rank - 1)) / ((count - 1) * (count - 2));
    rank++;
  }
  return [sorted[0] + plain, 2 * once - plain, 6 * twice - 6 * once + plain];
}

export function momentsOf(series: Float64Array): StationMoments {
  const sorted = Array.from(series.filter((value) => !Number.isNaN(value)).sort());
  const whole = lMoments(sorted);
  const without = Array.from(series, (value) =>
    Number.isNaN(value) ? whole : lMoments(sorted, sorted.indexOf(value)),
  );
  return { count: sorted.length, whole, without };
}

const SHAPES = { min: -2, max: 0.95 };
/** The formulae are 0 / 0 at shape 0. */
const NEAR_ZERO = 1e-6;
const offZero = (shape: number): number => (Math.abs(shape) < NEAR_ZERO ? NEAR_ZERO : shape);

function shapeOf(skewness: number): number {
  const excess = (shape: number): number =>
    (2 * (3 ** offZero(shape) - 1)) / (2 ** offZero(shape) - 1) - 3 - skewness;
  const { min, max } = SHAPES;
  if (excess(min) >= 0) return min;
  return excess(max) > 0 ? offZero(findRoot(excess, [min, excess(min)], [max, excess(max)], 1e-10)) : max;
}

function fitAll(moments: Moments[], counts: number[]): GevParams[] {
  const pooled = (order: number): number => sum(moments.map((own, site) => counts[site] * own[order]));
  const shape = shapeOf(pooled(2) / pooled(1));
  const gamma = Math.exp(gammaln(1 - shape));
  return moments.map(([first, second]) => {
    const scale = (second * shape) / ((2 ** shape - 1) * gamma);
    return { location: first - (scale * (gamma - 1)) / shape, scale, shape };
  });
}

/** One number a station, with its errors. */
export interface Measurements {
  values: number[];
  /** A row a station, a column a year. The product of two rows is the covariance of the two values. */
  errors: number[][];
}

export interface RegionalFit {
  fits: GevParams[];
  measure(quantity: (fit: GevParams, site: number) => number): Measurements;
}

export function fitRegion(stations: readonly StationMoments[]): RegionalFit {
  const counts = stations.map(({ count }) => count);
  const years = stations[0].without.length;
  const fits = fitAll(
    stations.map(({ whole }) => whole),
    counts,
  );
  const replicates = indices(years).map((year) =>
    fitAll(
      stations.map(({ without }) => without[year]),
      counts,
    ),
  );
  return {
    fits,
    measure: (quantity) => ({
      values: fits.map(quantity),
      errors: counts.map((count, site) => {
        const values = replicates.map((own) => quantity(own[site], site));
        const centre = mean(values);
        return values.map((value) => Math.sqrt(1 - 1 / count) * (centre - value));
      }),
    }),
  };
}
