/*
 * The margins that a network's records leave plausible. The errors fall into three parts that are unrelated to first
 * order: the trend, the shape, and, given the shape, each station's GEV in the middle of its own record.
 */
import { studentAtScore } from '../../numeric/even-points';
import { indices, mean, sum } from '../../numeric/sample';
import { column } from '../../validation/table';
import { detrend, moveMargin, pivotOf, RATES, type Drift } from '../drift';
import type { GevParams } from '../gev';
import {
  shapePosterior,
  shapeRange,
  stationPosterior,
  type ShapePosterior,
  type StationPosterior,
} from '../posterior';
import { countPresent } from '../series';
import { correlationsOf, raised, unitScores } from '../unit-scores';
import type { Records } from './likelihood';
import type { DriftErrors, ShapeSharing } from './search';

/** Fitted margins, in the climate from which the records' `changes` count. */
export interface FittedNetwork {
  records: Records;
  margins: readonly GevParams[];
  shapes: ShapeSharing;
  drift?: Drift & DriftErrors;
}

/** Standard normal scores of a station's errors. With a shared shape, every station needs the same score for it. */
export type Scores = readonly [shape: number, width: number, height: number, ...rest: number[]];

export interface NetworkPosterior {
  /** The trend at two standard normal scores. */
  driftAt(first: number, second: number): Drift | undefined;
  /** A station's GEV at these scores, as a function of the trend and the climate. */
  marginAt(site: number, scores: Scores): (drift: Drift | undefined, change: number) => GevParams;
  /** The distribution of a station's shape. */
  shapeOf(site: number): ShapePosterior;
}

/** Estimates of shape are correlated as the values are, to this power. Set by `bench/constants.ts shape`. */
export const SHAPE_CORRELATION_POWER = 1.5;
/** A table spans the estimate of the shape, give or take this over the root of the independent values. */
const REACH = 6;
/** With location and scale fitted at each station, the estimate of one shape is biased by less than this over the years. */
const BIAS = 3;

/** By how much dependence multiplies the variance of a shared shape: 1 for none, and the stations' number at most. */
export function designEffect(stations: readonly Float64Array[], power: number): number {
  const roots = stations.map((series) => Math.sqrt(countPresent(series)));
  const rows = raised(correlationsOf(stations.map(unitScores)), power).map(
    (row, first) => roots[first] * sum(row.map((value, second) => value * roots[second])),
  );
  return Math.max(1, sum(rows) / sum(stations.map(countPresent)));
}

function memoized<Value>(compute: (site: number) => Value): (site: number) => Value {
  const known: Value[] = [];
  return (site) => (known[site] ??= compute(site));
}

function driftsOf(drift: FittedNetwork['drift']): NetworkPosterior['driftAt'] {
  if (!drift) return () => undefined;
  const { kind, shift, growth, covariance, degreesOfFreedom } = drift;
  const errors = covariance.map((row, index) => Math.sqrt(row[index]));
  const correlation = errors.length > 1 ? covariance[0][1] / (errors[0] * errors[1]) : 0;
  return (first, second) => {
    const scores = [first, correlation * first + Math.sqrt(Math.max(0, 1 - correlation ** 2)) * second];
    const drawn = { kind, shift, growth };
    RATES[kind].forEach(
      (rate, index) => (drawn[rate] += errors[index] * studentAtScore(scores[index], degreesOfFreedom)),
    );
    return drawn;
  };
}

export function networkPosterior(
  { records: { columns, changes }, margins, shapes, drift }: FittedNetwork,
  power = SHAPE_CORRELATION_POWER,
): NetworkPosterior {
  const sites = indices(columns.sites);
  const pivots = sites.map((site) => (drift ? pivotOf(column(columns, site), changes) : 0));
  const steady = sites.map((site) => {
    if (!drift) return column(columns, site);
    const fromPivot = changes.map((change) => change - pivots[site]);
    return detrend(column(columns, site), moveMargin(margins[site], drift, pivots[site]), drift, fromPivot);
  });

  function alone(site: number): { table: StationPosterior; shape: ShapePosterior } {
    const range = shapeRange(margins[site].shape, REACH / Math.sqrt(countPresent(steady[site])));
    const table = stationPosterior(steady[site], range);
    return { table, shape: shapePosterior(table.evidence, range) };
  }

  /** The stations' evidence is summed as if they were independent, then discounted because they are not. */
  function together(): typeof alone {
    const counts = steady.map(countPresent);
    const effect = designEffect(steady, power);
    const range = shapeRange(margins[0].shape, REACH / Math.sqrt(sum(counts) / effect) + BIAS / mean(counts));
    const tables = steady.map((series) => stationPosterior(series, range));
    const evidence = tables[0].evidence.map((_, row) => sum(tables.map((own) => own.evidence[row])) / effect);
    const shape = shapePosterior(evidence, range);
    return (site) => ({ table: tables[site], shape });
  }

  const stationAt = memoized(shapes === 'shared' ? together() : alone);
  return {
    driftAt: driftsOf(drift),
    shapeOf: (site) => stationAt(site).shape,
    marginAt(site, scores) {
      const { table, shape } = stationAt(site);
      const margin = table.at(shape.at(scores[0]), scores[1], scores[2]);
      return (drawn, change) => moveMargin(margin, drawn, change - pivots[site]);
    },
  };
}
