/* The two errors of a trend surface's return level: sampling, and a place's own departure from the surface. */
import { fromGumbel } from '../../margins/gev';
import { mean } from '../../numeric/sample';
import { dot, factorOfRows, inverseForm } from '../../numeric/dense';
import type { Notice } from '../../validation/notices';
import type { LevelVariance } from './place-interval';
import { fitRegion } from './regional';
import { surfaceAt, toCoefficients, type SurfaceFit } from './surface-likelihood';
import type { Gauge, Spot } from './surface-terms';

/** Each year's pull on the level at a spot, by the delta method. */
function levelErrors({ coefficients, influences }: SurfaceFit, spot: Spot, gumbel: number): number[] {
  const { scale, shape } = surfaceAt(coefficients, spot);
  const quantile = fromGumbel(gumbel, { location: 0, scale: 1, shape });
  const slope =
    Math.abs(shape) < 1e-6 ? gumbel ** 2 / 2 : (gumbel * Math.exp(shape * gumbel) - quantile) / shape;
  const gradient = toCoefficients([1, quantile, scale * slope], spot);
  return influences.map((influence) => dot(gradient, influence));
}

/** How the stations' own levels scatter about the surface's: the variance that sampling explains, and the rest. */
function departuresOf(
  fit: SurfaceFit,
  gauges: readonly Gauge[],
  gumbel: number,
): { noise: number; excess: number } {
  const own = fitRegion(gauges.map(({ moments }) => moments)).measure((params) => fromGumbel(gumbel, params));
  const squares = gauges.map(
    (gauge, site) => (own.values[site] - fromGumbel(gumbel, surfaceAt(fit.coefficients, gauge))) ** 2,
  );
  const variances = gauges.map((gauge, site) => {
    const errors = levelErrors(fit, gauge, gumbel).map((error, year) => own.errors[site][year] - error);
    return dot(errors, errors);
  });
  const noise = mean(variances);
  const freedom = 1 - gauges[0].all.length / gauges.length;
  return { noise, excess: Math.max(0, mean(squares) - noise) / freedom };
}

/** The variance of the surface's level about a place's true one. */
export function surfaceVariance(
  fit: SurfaceFit,
  gauges: readonly Gauge[],
  gumbel: number,
): (spot: Spot) => LevelVariance {
  const { excess } = departuresOf(fit, gauges, gumbel);
  const design = factorOfRows(gauges.map(({ all }) => all))!;
  return (spot) => {
    const errors = levelErrors(fit, spot, gumbel);
    // The stations' departures also tilt the surface, by the spot's leverage.
    return { sampling: dot(errors, errors), local: excess * (1 + inverseForm(design, spot.all)) };
  };
}

/** Departures this many times the sampling variance are not chance. */
const MISFIT = 2;

export function noticesOfSurface(fit: SurfaceFit, gauges: readonly Gauge[]): Notice[] {
  const { noise, excess } = departuresOf(fit, gauges, 0);
  const { shape } = surfaceAt(fit.coefficients, gauges[0]);
  return [
    excess > MISFIT * noise && {
      code: 'surface-misfit',
      message:
        `The stations' locations depart from the trend surface by about ` +
        `${Number(Math.sqrt(excess).toPrecision(2))}, beyond sampling error. The surface's scale absorbs this, ` +
        'which can exaggerate return levels. Add a covariate, or use kriging.',
    },
    shape < -0.5 && {
      code: 'irregular-shape',
      message: `The GEV shape is ${shape.toFixed(2)}; below -0.5 the standard errors are unreliable.`,
    },
  ].filter((notice) => notice !== false);
}
