/*
 * Observed values are ranked after a fitted trend is taken out. That removes whatever part of the shared weather happens
 * to follow the covariate, and it breaks ties in an order that all stations share. Simulated data therefore goes the
 * same way: it takes the trend, is rounded, and loses a trend that is fitted to it anew.
 */
import { moveMargin, pivotOf, RATES, type Drift } from '../../margins/drift';
import type { GevParams } from '../../margins/gev';
import type { FittedNetwork } from '../../margins/network/posterior';
import { indices, median, standardDeviation } from '../../numeric/sample';
import type { Random } from '../../random/generator';
import { column, type Columns } from '../../validation/table';
import { findRounding } from './rounding';

/** How a network's trend was fitted and taken out, as plain data for workers. */
export interface Detrending {
  margins: GevParams[];
  drift: Drift;
  changes: Float64Array;
  /** Each station's grid, in the data's unit; 0 if it is not rounded. */
  steps: number[];
}

/** Within these shapes the scores below have a finite variance. */
const SHAPES = { min: -0.4, max: 0.5 };
/** The formulae are 0 / 0 at shape 0. */
const NEAR_ZERO = 1e-6;
/** On the standard Gumbel scale. It keeps the score of an absurd value finite. */
const GUMBELS = { min: -5, max: 30 };

const spreadOf = (series: Float64Array): number =>
  standardDeviation(series.filter((value) => !Number.isNaN(value)));

/** `steady` is the observed data without its trend. */
export function planDetrending(
  { records, margins, drift }: FittedNetwork,
  steady: Columns,
): Detrending | undefined {
  if (!drift) return undefined;
  const { columns, changes } = records;
  const typical = Math.max(SHAPES.min, Math.min(SHAPES.max, median(margins.map(({ shape }) => shape))));
  const shape = Math.abs(typical) < NEAR_ZERO ? NEAR_ZERO : typical;
  const rounding = findRounding(columns);
  // Ties give the grid as a share of the raw values' scale, which the trend has widened.
  const steps = margins.map(
    ({ scale }, site) =>
      ((rounding?.steps[site] ?? 0) * scale * spreadOf(column(columns, site))) /
      spreadOf(column(steady, site)),
  );
  return {
    margins: margins.map(({ location, scale }) => ({ location, scale, shape })),
    drift: { kind: drift.kind, shift: drift.shift, growth: drift.growth },
    changes,
    steps,
  };
}

/**
 * Replaces unit Frechet values z by residuals e = (z^shape - 1) / shape, rounded and detrended. The trend's error is one
 * step of scoring from the truth, (sum g g')^-1 sum g, where g holds a value's scores for the shift and the growth. They
 * follow from those of location, (1 + shape - 1 / z) / z^shape, and of log scale, e times that less 1.
 */
export function createDetrender(
  { margins, drift, changes, steps }: Detrending,
  template: Columns,
): (data: Columns, random: Random) => Columns {
  const { years, sites } = template;
  const { shape } = margins[0];
  const [hasShift, hasGrowth] = (['shift', 'growth'] as const).map((rate) =>
    RATES[drift.kind].includes(rate),
  );
  // For each cell: its scale, its location in scales, and its covariate about the station's mean, which is 0 in a gap.
  const [scales, locations, centred] = indices(3).map(() => new Float64Array(years * sites));
  for (const site of indices(sites)) {
    const series = column(template, site);
    const pivot = pivotOf(series, changes);
    series.forEach((value, year) => {
      const { location, scale } = moveMargin(margins[site], drift, changes[year]);
      scales[site * years + year] = scale;
      locations[site * years + year] = location / scale;
      centred[site * years + year] = Number.isNaN(value) ? 0 : changes[year] - pivot;
    });
  }
  /** The residual about which growth stretches a value, negated: a proportional trend stretches about 0. */
  const levers = drift.kind === 'proportional' ? locations : new Float64Array(years * sites);

  return (data, random) => {
    const { values } = data;
    let [shiftScore, growthScore, shiftSquares, growthSquares, products] = [0, 0, 0, 0, 0];
    for (let site = 0; site < sites; site++) {
      const [step, offset] = [steps[site], random()];
      for (let cell = site * years; cell < (site + 1) * years; cell++) {
        const gumbel = Math.max(GUMBELS.min, Math.min(GUMBELS.max, Math.log(values[cell])));
        const power = Math.exp(shape * gumbel);
        const residual = (power - 1) / shape;
        const ofLocation = (1 + shape - Math.exp(-gumbel)) / power;
        const ofShift = hasShift ? (centred[cell] * ofLocation) / scales[cell] : 0;
        const ofGrowth = hasGrowth ? centred[cell] * ((residual + levers[cell]) * ofLocation - 1) : 0;
        shiftScore += ofShift;
        growthScore += ofGrowth;
        shiftSquares += ofShift * ofShift;
        growthSquares += ofGrowth * ofGrowth;
        products += ofShift * ofGrowth;
        const grid = step / scales[cell];
        values[cell] =
          step > 0
            ? grid * (Math.round((locations[cell] + residual) / grid + offset) - offset) - locations[cell]
            : residual;
      }
    }
    if (!hasShift) shiftSquares = 1;
    if (!hasGrowth) growthSquares = 1;
    const determinant = shiftSquares * growthSquares - products * products;
    const shift = (growthSquares * shiftScore - products * growthScore) / determinant;
    const growth = (shiftSquares * growthScore - products * shiftScore) / determinant;
    for (let cell = 0; cell < values.length; cell++) {
      const shifted = values[cell] - (centred[cell] * shift) / scales[cell];
      values[cell] = hasGrowth
        ? (shifted + levers[cell]) * Math.exp(-centred[cell] * growth) - levers[cell]
        : shifted;
    }
    return data;
  };
}
