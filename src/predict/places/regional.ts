/*
 * Each station's GEV location and scale under one shape for all, by L-moments (Hosking and Wallis 1997). They exist
 * for every record, however short, and are cheap enough to repeat without each year. That jackknife gives their
 * errors together with the dependence between stations.
 */
import type { GevParams } from '../../margins/gev';
import { gevOfMoments, lMoments, shapeOfSkewness, type LMoments } from '../../margins/l-moments';
import { indices, mean, sum } from '../../numeric/sample';

export interface StationMoments {
  count: number;
  whole: LMoments;
  /** With each year left out in turn. */
  without: LMoments[];
}

export function momentsOf(series: Float64Array): StationMoments {
  const sorted = Array.from(series.filter((value) => !Number.isNaN(value)).sort());
  const whole = lMoments(sorted);
  const without = Array.from(series, (value) =>
    Number.isNaN(value) ? whole : lMoments(sorted, sorted.indexOf(value)),
  );
  return { count: sorted.length, whole, without };
}

function fitAll(moments: LMoments[], counts: number[]): GevParams[] {
  const pooled = (order: number): number => sum(moments.map((own, site) => counts[site] * own[order]));
  return moments.map(gevOfMoments(shapeOfSkewness(pooled(2) / pooled(1))));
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
