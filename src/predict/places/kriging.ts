/*
 * Universal kriging of one estimate a station: linear drift + a field with an exponential covariance and a nugget +
 * sampling noise of known covariance. The noise is filtered out, so the answer at a station is a smoothed one.
 */
import { indices, mean, median } from '../../numeric/sample';
import { InputError } from '../../validation/errors';
import {
  cholesky,
  dot,
  inverseForm,
  leastSquares,
  logDeterminant,
  solve,
  whiten,
  type Triangle,
} from '../../numeric/dense';
import { RANGES, smoothNoise } from './sampling-noise';
import type { Measurements } from './regional';
import type { Gauge, Spot } from './surface-terms';

export type Kriging = (spot: Spot) => { estimate: number; variance: number };

interface Field {
  sill: number;
  /** In median distances. */
  range: number;
  /** The share of the sill that is purely local. */
  nugget: number;
}

interface System {
  factor: Triangle;
  /** The whitened columns of the drift, and the factor of their products. */
  drift: Float64Array[];
  driftFactor: Triangle;
  coefficients: Float64Array;
  /** Whitened. */
  residuals: Float64Array;
  /** -2 times the restricted log-likelihood. */
  deviance: number;
}

/** The field is chosen on at most so many stations, since each trial takes their number cubed. */
const MOST_TO_SEARCH = 120;
const NUGGETS = [0.05, 0.3, 0.6, 1];
/** Half-octave steps, in units of the variance about the drift plus the noise. */
const SILLS = { least: 2 ** -7, steps: 21 };

function covarianceAt({ sill, range, nugget }: Field, distance: number): number {
  return distance === 0 ? sill : sill * (1 - nugget) * Math.exp(-distance / range);
}

/** Searches each of the field's parameters in turn, until none improves. */
function chooseField(unit: number, devianceOf: (field: Field) => number): Field {
  const choices = {
    sill: indices(SILLS.steps).map((step) => unit * SILLS.least * Math.SQRT2 ** step),
    range: RANGES,
    nugget: NUGGETS,
  };
  let best = { sill: unit, range: 1, nugget: NUGGETS[1] };
  let least = devianceOf(best);
  for (let before = Infinity; least < before - 0.01;) {
    before = least;
    for (const name of ['sill', 'range', 'nugget'] as const) {
      for (const value of choices[name]) {
        const field = { ...best, [name]: value };
        const deviance = devianceOf(field);
        if (deviance < least) [best, least] = [field, deviance];
      }
    }
  }
  return best;
}

export function krige(
  gauges: readonly Gauge[],
  { values, errors }: Measurements,
  part: 'location' | 'scale' | 'all',
): Kriging {
  const apart = (first: Spot, second: Spot): number => Math.hypot(first.x - second.x, first.y - second.y);
  const typical = median(
    gauges.flatMap((gauge, site) => gauges.slice(0, site).map((other) => apart(gauge, other))),
  );
  const distancesFrom = (spot: Spot): number[] => gauges.map((gauge) => apart(spot, gauge) / typical);
  const distances = gauges.map(distancesFrom);
  const noise = smoothNoise(
    errors,
    gauges.map(({ moments }) => moments.count),
    distances,
  );

  function systemOf(field: Field, sites: number[]): System | undefined {
    const factor = cholesky(
      sites.length,
      (row, column) =>
        covarianceAt(field, distances[sites[row]][sites[column]]) + noise(sites[row], sites[column]),
    );
    if (!factor) return undefined;
    const drift = gauges[0][part].map((_, term) =>
      whiten(
        factor,
        sites.map((site) => gauges[site][part][term]),
      ),
    );
    const driftFactor = cholesky(drift.length, (row, column) => dot(drift[row], drift[column]));
    if (!driftFactor) return undefined;
    const white = whiten(
      factor,
      sites.map((site) => values[site]),
    );
    const coefficients = solve(
      driftFactor,
      drift.map((column) => dot(column, white)),
    );
    const residuals = white.map(
      (value, row) =>
        value -
        dot(
          coefficients,
          drift.map((column) => column[row]),
        ),
    );
    const deviance = logDeterminant(factor) + logDeterminant(driftFactor) + dot(residuals, residuals);
    return { factor, drift, driftFactor, coefficients, residuals, deviance };
  }

  const all = indices(gauges.length);
  const searched = Math.min(all.length, MOST_TO_SEARCH);
  const some = indices(searched).map((step) => Math.floor((step * all.length) / searched));
  const rows = gauges.map((gauge) => gauge[part]);
  const plane = leastSquares(rows, values);
  const unit = mean(all.map((site) => (values[site] - dot(rows[site], plane)) ** 2 + noise(site, site)));
  const field = chooseField(unit, (trial) => systemOf(trial, some)?.deviance ?? Infinity);
  const system = systemOf(field, all);
  if (!system)
    throw new InputError(
      "The stations' estimates cannot be kriged: a term nearly follows from the others. Drop it.",
    );
  const { factor, drift, driftFactor, coefficients, residuals } = system;

  return (spot) => {
    const links = whiten(
      factor,
      distancesFrom(spot).map((distance) => covarianceAt(field, distance)),
    );
    const unexplained = spot[part].map((value, term) => value - dot(drift[term], links));
    return {
      estimate: dot(spot[part], coefficients) + dot(links, residuals),
      variance: Math.max(0, field.sill - dot(links, links)) + inverseForm(driftFactor, unexplained),
    };
  };
}
