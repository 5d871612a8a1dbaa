import type { Pairs } from '../../correlation/pairs';
import type { Layout } from '../../correlation/sites';
import { clusterTriplets, groupEnds } from '../../dependence/groups';
import {
  pairBudget,
  samplePairs,
  sampleTriplets,
  tripletBudget,
  type Triplet,
} from '../../dependence/sampling';
import type { Margins } from '../../margins/columns';
import { InputError } from '../../validation/errors';
import type { Columns } from '../../validation/table';

/** What the statistics of one network depend on. It is plain data, so every worker computes the same numbers. */
export interface Design {
  layout: Layout;
  margins: Margins;
  /** Unit Frechet columns whose gaps, and under ranks whose values, every simulated data set takes on. */
  template: Columns;
  /** In order of distance. */
  pairs: Pairs;
  /** Where each distance group ends. */
  groupEnds: number[];
  /** Cluster by cluster. */
  triplets: Triplet[];
  clusterEnds: number[];
}

const DISTANCE_GROUPS = 4;
const TRIPLET_CLUSTERS = 10;
/** Pairs and triplets with fewer years in common are left out. */
const FEWEST_COMMON_YEARS = 3;

/** The years from `start` up to `end` in which all the sites have a value. */
export function countCommon(
  { years, values }: Columns,
  sites: readonly number[],
  start = 0,
  end = years,
): number {
  let count = 0;
  for (let year = start; year < end; year++)
    if (sites.every((site) => values[site * years + year] > 0)) count++;
  return count;
}

/** Dependence shows only where stations share years. */
export function checkOverlap(template: Columns): void {
  let count = 0;
  for (let second = 1; second < template.sites && count < 2; second++) {
    for (let first = 0; first < second; first++)
      if (countCommon(template, [first, second]) >= FEWEST_COMMON_YEARS) count++;
  }
  if (count >= 2) return;
  throw new InputError(
    `maxima must have two pairs of stations with ${FEWEST_COMMON_YEARS} years in common, got ${count}.`,
  );
}

export function createDesign(layout: Layout, template: Columns, margins: Margins): Design {
  checkOverlap(template);
  const overlaps = (sites: readonly number[]): boolean => countCommon(template, sites) >= FEWEST_COMMON_YEARS;
  const pairs = samplePairs(layout, pairBudget(layout.count), (first, second) => overlaps([first, second]));
  const triplets = sampleTriplets(layout.count, tripletBudget(layout.count)).filter(overlaps);
  const clusters = clusterTriplets(
    layout,
    triplets,
    Math.min(TRIPLET_CLUSTERS, Math.ceil(triplets.length / 2)),
  );
  let end = 0;
  return {
    layout,
    margins,
    template,
    pairs,
    groupEnds: groupEnds(pairs.count, Math.min(DISTANCE_GROUPS, Math.floor(pairs.count / 2))),
    triplets: clusters.flatMap((cluster) => cluster.triplets),
    clusterEnds: clusters.map((cluster) => (end += cluster.triplets.length)),
  };
}
