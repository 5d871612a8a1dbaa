/* The likelihood of GEV trend surfaces as if the stations were independent, and the sandwich that allows that they are not. */
import type { GevParams } from '../../margins/gev';
import { createGevDerivatives, gevLogLik } from '../../margins/gev-likelihood';
import { safeStep } from '../../margins/gev-search';
import { climb, type Probe } from '../../margins/newton';
import { indices, mean, sum } from '../../numeric/sample';
import { InputError } from '../../validation/errors';
import { cholesky, dot, leastSquares, solve, type Triangle } from '../../numeric/dense';
import type { Gauge, Spot } from './surface-terms';

export interface SurfaceFit {
  /** Of the standardised terms: the location's, the scale's, then the shape. */
  coefficients: number[];
  logLik: number;
  /** Each year's pull on the coefficients, H^-1 score. Their outer products sum to the sandwich H^-1 J H^-1. */
  influences: Float64Array[];
  /** The trace of H^-1 J. */
  penalty: number;
}

export function surfaceAt(coefficients: readonly number[], { location, scale }: Spot): GevParams {
  return {
    location: dot(location, coefficients),
    scale: dot(scale, coefficients.slice(location.length)),
    shape: coefficients[coefficients.length - 1],
  };
}

/** For each coefficient, the GEV parameter that it belongs to and its multiplier at the spot. */
function chainOf({ location, scale }: Spot): { parts: number[]; weights: number[] } {
  return { parts: [...location.map(() => 0), ...scale.map(() => 1), 2], weights: [...location, ...scale, 1] };
}

/** Turns derivatives in (location, scale, shape) at a spot into derivatives in the coefficients. */
export function toCoefficients(gradient: ArrayLike<number>, spot: Spot): number[] {
  const { parts, weights } = chainOf(spot);
  return weights.map((weight, index) => weight * gradient[parts[index]]);
}

interface SurfaceProbe extends Probe {
  information: number[][];
}

function factorOf(information: number[][], damping: number): Triangle | undefined {
  return cholesky(information.length, (row, column) => {
    const entry = information[row][column];
    return row === column ? entry + damping * Math.abs(entry) : entry;
  });
}

function probeOf(gauges: readonly Gauge[]): (coefficients: number[]) => SurfaceProbe | undefined {
  const records = gauges.map(({ series }) => series.filter((value) => !Number.isNaN(value)));
  const chains = gauges.map(chainOf);
  const derivatives = createGevDerivatives();
  return (coefficients) => {
    const zeros = (): number[] => coefficients.map(() => 0);
    const probe = { logLik: 0, gradient: zeros(), information: coefficients.map(zeros) };
    for (const [site, { parts, weights }] of chains.entries()) {
      const params = surfaceAt(coefficients, gauges[site]);
      probe.logLik += gevLogLik(records[site], params, derivatives);
      // The likelihood is unbounded below a shape of -1.
      if (probe.logLik === -Infinity || params.shape <= -1) return undefined;
      weights.forEach((weight, row) => {
        probe.gradient[row] += weight * derivatives.gradient[parts[row]];
        weights.forEach((other, column) => {
          probe.information[row][column] -=
            weight * other * derivatives.hessian[3 * parts[row] + parts[column]];
        });
      });
    }
    const direction = (damping: number): Float64Array | undefined => {
      const factor = factorOf(probe.information, damping);
      return factor && solve(factor, probe.gradient);
    };
    return { ...probe, direction };
  };
}

/** A Gumbel surface through the stations' means, wide enough for their scatter about it. It rules out no value. */
function startOf(gauges: readonly Gauge[]): number[] {
  const rows = gauges.map(({ location }) => location);
  const means = gauges.map(({ moments }) => moments.whole[0]);
  const location = leastSquares(rows, means);
  const scatter = mean(rows.map((row, site) => (means[site] - dot(row, location)) ** 2));
  const scale = Math.sqrt(scatter + mean(gauges.map(({ moments }) => (moments.whole[1] / Math.LN2) ** 2)));
  location[0] -= scale / 2;
  return [...location, ...gauges[0].scale.map((_, term) => (term === 0 ? scale : 0)), 0];
}

export function fitSurface(gauges: readonly Gauge[]): SurfaceFit {
  const { point: coefficients, peak } = climb(
    {
      probe: probeOf(gauges),
      count: sum(gauges.map(({ moments }) => moments.count)),
      tolerance: 1e-11,
      longestStep: (_, move) => safeStep(1, 0, move[move.length - 1]),
    },
    startOf(gauges),
  );
  if (!peak) {
    throw new InputError(
      "The trend surface's likelihood has no maximum for these stations. " +
        'Check for outliers, drop terms of the scale, or use kriging.',
      { code: 'no-maximum' },
    );
  }
  const { logLik } = peak;
  const factor = factorOf(peak.information, 0)!;
  const derivatives = createGevDerivatives();
  const scores = indices(gauges[0].series.length).map(() => new Float64Array(coefficients.length));
  for (const gauge of gauges) {
    const params = surfaceAt(coefficients, gauge);
    const { parts, weights } = chainOf(gauge);
    gauge.series.forEach((value, year) => {
      if (Number.isNaN(value)) return;
      gevLogLik([value], params, derivatives);
      weights.forEach(
        (weight, index) => (scores[year][index] += weight * derivatives.gradient[parts[index]]),
      );
    });
  }
  // The scores sum to 0, which costs one degree of freedom.
  const years = yearsOnRecord(gauges);
  const correction = Math.sqrt(years / (years - 1));
  const influences = scores.map((score) => solve(factor, score).map((value) => correction * value));
  const penalty = correction * sum(scores.map((score, year) => dot(score, influences[year])));
  return { coefficients, logLik, influences, penalty };
}

export function yearsOnRecord(gauges: readonly Gauge[]): number {
  return gauges[0].series.filter((_, year) => gauges.some(({ series }) => !Number.isNaN(series[year])))
    .length;
}
