/* From margins as results keep them to the form in which they are computed with. */
import { driftOf, moveMargin } from '../margins/drift';
import { toGumbel, type GevParams } from '../margins/gev';
import type { Records } from '../margins/network/likelihood';
import type { FittedNetwork } from '../margins/network/posterior';
import { steadySeries } from '../margins/network/search';
import { indices } from '../numeric/sample';
import { column, type Columns } from '../validation/table';
import { covariateOf } from './covariate';
import type { NetworkTrend, StationMargins } from './margin-types';
import type { Stations } from './stations';
import { signOf } from './tail';

/** The values of a network, and their years. */
export type Observed = Pick<Stations, 'data' | 'upper'>;

/** The years in which any station has a value. */
export function recordedYears({ data }: Pick<Stations, 'data'>): number[] {
  return data.years.filter((_, row) => data.maxima[row].some((value) => value !== null));
}

export function recordsOf(
  { data, upper }: Observed,
  trend?: Pick<NetworkTrend, 'kind' | 'covariate' | 'covariateValue'>,
): Records {
  if (!trend) return { columns: upper, changes: new Float64Array(upper.years) };
  const years = recordedYears({ data });
  const values = covariateOf(trend.covariate, years, 'which is on record');
  const changes = new Map(years.map((year, index) => [year, values[index] - trend.covariateValue]));
  return {
    columns: upper,
    changes: Float64Array.from(data.years, (year) => changes.get(year) ?? 0),
    kind: trend.kind,
  };
}

export function fittedNetwork(observed: Observed, { margins, trend, shape }: StationMargins): FittedNetwork {
  const network = { records: recordsOf(observed, trend), margins, shapes: shape ? 'shared' : 'own' } as const;
  if (!trend) return network;
  const { kind, slope, scaleSlope, correlation, degreesOfFreedom } = trend;
  const sign = signOf(observed.data);
  const errors = scaleSlope ? [sign * slope.standardError, scaleSlope.standardError] : [slope.standardError];
  const covariance = errors.map((first, row) =>
    errors.map((second, other) => first * second * (row === other ? 1 : correlation)),
  );
  const drift = driftOf(kind, slope.estimate, scaleSlope && scaleSlope.estimate, sign);
  return { ...network, drift: { ...drift, covariance, degreesOfFreedom } };
}

/**
 * Every value as it would have been, at the same rarity, in one climate: the last year's, or one whose covariate differs
 * from that by `change`. The extreme end is upwards. Without a trend these are the values themselves.
 */
export function steadyColumns({ records, margins, drift }: FittedNetwork, change = 0): Columns {
  if (!drift) return records.columns;
  const moved = { ...records, changes: records.changes.map((value) => value - change) };
  const steady = { ...records.columns, values: records.columns.values.slice() };
  for (const site of indices(steady.sites))
    column(steady, site).set(steadySeries(moved, site, moveMargin(margins[site], drift, change), drift));
  return steady;
}

/** Values of one climate as unit Frechet, through each station's GEV there. */
export function frechetOf(steady: Columns, margins: readonly GevParams[]): Columns {
  const values = steady.values.map((value, cell) =>
    Math.exp(toGumbel(value, margins[Math.floor(cell / steady.years)])),
  );
  return { ...steady, values };
}
