/*
 * Rounding ties the years whose values are close. Matched ranks tie whichever simulated years hold those ranks, which
 * adds noise between neighbouring stations, and so makes rounded data look smoother than it is: by about 0.3 in
 * `smooth` at 10% ties. Where ties are common, simulated data is therefore rounded too.
 */
import gammaln from '@stdlib/math-base-special-gammaln';
import { binary } from '../../kernels/statistics.generated';
import { createWorkspace } from '../../kernels/workspace';
import { midrankColumn } from '../../margins/ranks';
import { indices, mean, standardDeviation, sum } from '../../numeric/sample';
import type { Random } from '../../random/generator';
import type { Notice } from '../../validation/notices';
import { column, type Columns } from '../../validation/table';

/** A grid for each site, on a GEV of scale 1. A step of 0 leaves a site as it is. */
export interface Rounding {
  shape: number;
  steps: number[];
  /** If the steps are alike, their mean: the sites may then all round on one grid. */
  commonStep?: number;
}

/** With fewer pairs of years tied than this, matched ranks do no harm. */
const LEAST_TIED_SHARE = 0.01;
const LARGEST_SHAPE = 0.5;
/** Steps count as alike if their standard deviation is below this share of their mean. Chance alone gives about half as much. */
const ALIKE = 0.6;
/**
 * Sites with the same margins round alike, which makes neighbours agree more. Ranks do not say whether that is so, so
 * this share of the simulated data sets has one grid, and the summaries learn to allow for either.
 */
const ONE_GRID_SHARE = 0.25;

/** A site's tied pairs of years: their number, their share of all pairs, and the sum of their levels in (0, 1). */
function countTies(values: Float64Array): { count: number; share: number; levels: number } {
  const ranks = midrankColumn(values)
    .filter((rank) => rank > 0)
    .sort();
  let [count, levels] = [0, 0];
  for (let place = 1, earlier = 0; place < ranks.length; place++) {
    earlier = ranks[place] === ranks[place - 1] ? earlier + 1 : 0;
    count += earlier;
    levels += (earlier * ranks[place]) / (ranks.length + 1);
  }
  return { count, share: (2 * count) / (ranks.length * (ranks.length - 1)), levels };
}

/**
 * The grids that give as many ties as the data has, at the same levels; `undefined` if ties are rare. It needs no GEV
 * fit. At level u a fine grid ties pairs at the rate step u (-log u)^(1 + shape), so tied pairs have the mean level
 * (2/3)^(2 + shape) and the share step Gamma(2 + shape) / 2^(2 + shape).
 */
export function findRounding(data: Columns): Rounding | undefined {
  const ties = indices(data.sites).map((site) => countTies(column(data, site)));
  if (mean(ties.map(({ share }) => share)) < LEAST_TIED_SHARE) return undefined;
  const level = sum(ties.map(({ levels }) => levels)) / sum(ties.map(({ count }) => count));
  const shape = Math.max(-LARGEST_SHAPE, Math.min(LARGEST_SHAPE, Math.log(level) / Math.log(2 / 3) - 2));
  const sharePerStep = Math.exp(gammaln(2 + shape)) / 2 ** (2 + shape);
  // The last factor allows for a coarse grid; at shape 0 it is exact to third order.
  const steps = ties.map(({ share }) => share / sharePerStep / (1 - share * share) ** (2 / 3));
  return { shape, steps, ...(standardDeviation(steps) < ALIKE * mean(steps) && { commonStep: mean(steps) }) };
}

/** Writes a step and a random offset for each site. */
function placeGrids({ steps, commonStep }: Rounding, random: Random, grids: Float64Array): Float64Array {
  const isCommon = commonStep !== undefined && random() < ONE_GRID_SHARE;
  for (let site = 0; site < steps.length; site++) {
    grids[2 * site] = isCommon ? commonStep : steps[site];
    grids[2 * site + 1] = isCommon && site > 0 ? grids[1] : random();
  }
  return grids;
}

/** Replaces unit Frechet values by GEV values, rounded on grids placed at random. */
export function roundColumns(data: Columns, rounding: Rounding, random: Random): Columns {
  const { shape } = rounding;
  const grids = placeGrids(rounding, random, new Float64Array(2 * data.sites));
  for (let site = 0; site < data.sites; site++) {
    const [step, offset] = grids.subarray(2 * site);
    column(data, site).forEach((frechet, year, values) => {
      const value = shape === 0 ? Math.log(frechet) : Math.expm1(shape * Math.log(frechet)) / shape;
      values[year] = step > 0 ? step * Math.round(value / step + offset) : value;
    });
  }
  return data;
}

/** {@link roundColumns} in SIMD, for many data sets of one size. Each result is overwritten by the next. */
export function createRounder(
  rounding: Rounding,
  { years, sites }: Columns,
): (data: Columns, random: Random) => Columns {
  const { kernels, arrange } = createWorkspace(binary);
  const { values, grids } = arrange({
    values: [Float64Array, years * sites],
    grids: [Float64Array, 2 * sites],
  });
  const rounded = { years, sites, values };
  return (data, random) => {
    values.set(data.values);
    placeGrids(rounding, random, grids);
    kernels.toGev(values.byteOffset, values.byteLength, rounding.shape);
    kernels.roundSites(values.byteOffset, grids.byteOffset, sites, years);
    return rounded;
  };
}

export function noticesOfTies(data: Columns): Notice[] {
  if (!findRounding(data)) return [];
  const message =
    'The data is rounded enough for ties to matter, and only the default margins and statistics simulate that. ' +
    'With these settings, smooth can be overestimated: on matched ranks, by about 0.3 at 10% ties.';
  return [{ code: 'ties', message }];
}
