import { moveMargin, pivotOf, RATES, type Drift } from '../../margins/drift';
import { fromGumbel } from '../../margins/gev';
import { indices, mean } from '../../numeric/sample';
import { studentQuantile } from '../../numeric/student';
import { fittedNetwork, recordedYears } from '../../stations/network';
import { signOf, upwards } from '../../stations/tail';
import { column, readTable } from '../../validation/table';
import type { SelectionResult } from '../result';

/** Means over the stations in one year, in the data's unit and sign. */
export interface TrendPoint {
  year: number;
  /** A station without a value counts as departing from its median as the others do. */
  observed: number;
  median: number;
  /** The median under each end of the slope's 95% interval. */
  band: [number, number];
  /** The return level. */
  level: number;
}

const MEDIAN = -Math.log(Math.LN2);

/** The years on record in order, for a result with a trend. `gumbel` is that of the return period. */
export function trendLines(result: SelectionResult, gumbel: number): TrendPoint[] {
  const { data } = result;
  const upper = upwards(readTable('result.data.maxima', data.maxima), data);
  const { records, margins, drift } = fittedNetwork({ data, upper }, result);
  const { kind, covariance, degreesOfFreedom } = drift!;
  const sites = indices(upper.sites);
  const sign = signOf(data);
  const pivots = sites.map((site) => pivotOf(column(upper, site), records.changes));
  const middles = sites.map((site) => moveMargin(margins[site], drift, pivots[site]));
  const [rate] = RATES[kind];
  const reach = Math.sqrt(covariance[0][0]) * studentQuantile(0.975, degreesOfFreedom);
  const [slower, faster] = [-reach, reach].map((error) => ({ ...drift!, [rate]: drift![rate] + error }));

  return recordedYears(result)
    .sort((left, right) => left - right)
    .map((year) => {
      const row = data.years.indexOf(year);
      const quantiles = (at: number, under: Drift | undefined): number[] =>
        sites.map((site) =>
          fromGumbel(at, moveMargin(middles[site], under, records.changes[row] - pivots[site])),
        );
      const medians = quantiles(MEDIAN, drift);
      const departures = sites.map((site) => column(upper, site)[row] - medians[site]);
      return {
        year,
        observed: sign * (mean(medians) + mean(departures.filter((value) => !Number.isNaN(value)))),
        median: sign * mean(medians),
        band: [sign * mean(quantiles(MEDIAN, slower)), sign * mean(quantiles(MEDIAN, faster))],
        level: sign * mean(quantiles(gumbel, drift)),
      };
    });
}
