import type { Job } from '../../execution/executor';
import type { Layout } from '../../correlation/sites';
import { fitGevColumn } from '../../margins/fit';
import { moveMargin, type Drift } from '../../margins/drift';
import { fitNetwork, type ShapeSharing } from '../../margins/network/search';
import { indices } from '../../numeric/sample';
import { fromGumbel, type GevParams } from '../../margins/gev';
import type { Model } from '../../models/model';
import { createRandom } from '../../random/generator';
import { drawColumns, emptyColumns } from '../../simulate/draw';
import { column, type Columns } from '../../validation/table';
import { selectSites } from '../common';
import type { Draw } from '../posterior-draws';
import { sourcesOf } from '../joint/tally';

export interface NetworkContext {
  layout: Layout;
  /** The stations that are refitted, in the chosen climate. Those that make the network come first. */
  margins: GevParams[];
  /** How many make the network. The others only help to fit what all share. */
  counted: number;
  shapes: ShapeSharing;
  drift?: Drift;
  /** Each year's covariate, less that of the chosen climate. */
  changes: Float64Array;
  /** The observed records, for their length and gaps. */
  records: Float64Array[];
  /** Of the return period. */
  gumbel: number;
  /** To simulate at each value of the posterior. */
  years: number;
  seed: number | string;
}

/** What one value of the posterior says of one statistic. */
export interface NetworkReading {
  /** Under the fitted margins. */
  level: number;
  /** A draw of the true level, given the error that a fresh record makes. */
  plausible: number;
  /** The rise of the level for each unit of the standard Gumbel scale. */
  slope: number;
}

/** The tail's width is measured over this much of the standard Gumbel scale, just below the level. */
const WIDTH = 1.5;
const VALUES_A_BLOCK = 262_144;

/** Interpolates at the plotting position that is unbiased on the Gumbel scale (Gringorten 1963). */
function quantileAt(sorted: Float64Array, gumbel: number): number {
  const rank = Math.exp(-Math.exp(-gumbel)) * (sorted.length + 0.12) - 0.56;
  const position = Math.max(0, Math.min(sorted.length - 1, rank));
  const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return below + (position % 1) * (above - below);
}

/**
 * The bootstrap-t: the error of the level from refitted margins, in units of the width of their own upper tail, is
 * taken as that of the level from the fitted margins.
 */
function readLevels(fitted: Float64Array, refitted: Float64Array, gumbel: number): NetworkReading {
  const top = Math.max(gumbel, WIDTH);
  const [truth, trial] = [fitted.sort(), refitted.sort()].map((sorted) => ({
    level: quantileAt(sorted, gumbel),
    width: quantileAt(sorted, top) - quantileAt(sorted, top - WIDTH),
  }));
  return {
    level: truth.level,
    plausible: truth.level - (truth.width * (trial.level - truth.level)) / trial.width,
    slope: truth.width / WIDTH,
  };
}

/** Fits the margins to simulated standard Gumbel values, given the observed gaps and trend, as they were to the data. */
function refit({ margins, records, shapes, drift, changes }: NetworkContext, fresh: Columns): GevParams[] {
  margins.forEach((margin, site) => {
    const series = column(fresh, site);
    series.forEach((value, year) => {
      const own = moveMargin(margin, drift, changes[year]);
      series[year] = Number.isNaN(records[site][year]) ? NaN : fromGumbel(value, own);
    });
  });
  if (shapes === 'own' && !drift) return margins.map((_, site) => fitGevColumn(column(fresh, site)));
  return fitNetwork({ columns: fresh, changes, kind: drift?.kind }, shapes).stations;
}

/** Each task reads the network's maximum and its mean. */
export function networkJob(
  models: readonly Model[],
  context: NetworkContext,
): Job<Draw & { index: number }, NetworkReading[]> {
  const { counted: sites, margins, records, gumbel, years, seed } = context;
  const layout = selectSites(context.layout, indices(sites));
  return {
    run({ model, params, index }) {
      const random = createRandom(seed, 'network', index);
      function drawGumbels(count: number, at = layout): Columns {
        const columns = drawColumns(models[model], params, at, random, emptyColumns(count, at.count));
        return { ...columns, values: columns.values.map(Math.log) };
      }
      const refitted = refit(context, drawGumbels(records[0].length, context.layout));

      const series = [margins, refitted].map((own) => ({
        own,
        maxima: new Float64Array(years).fill(-Infinity),
        means: new Float64Array(years),
      }));
      for (let first = 0; first < years;) {
        const block = drawGumbels(Math.min(years - first, Math.ceil(VALUES_A_BLOCK / sites)));
        for (const { own, maxima, means } of series) {
          for (let site = 0; site < sites; site++) {
            const { location, scale, shape } = own[site];
            const margin = { location, scale, shape };
            for (let year = 0; year < block.years; year++) {
              const value = fromGumbel(block.values[site * block.years + year], margin);
              if (value > maxima[first + year]) maxima[first + year] = value;
              means[first + year] += value / sites;
            }
          }
        }
        first += block.years;
      }
      return (['maxima', 'means'] as const).map((name) =>
        readLevels(series[0][name], series[1][name], gumbel),
      );
    },
    describe: () => ({ builtin: 'predict.network', args: { sources: sourcesOf(models), context } }),
  };
}
