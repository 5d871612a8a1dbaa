import { distanceBetween, readLayout, type Layout, type Site } from '../correlation/sites';
import { indices, sum } from '../numeric/sample';
import { createRandom } from '../random/generator';
import type { Seed } from '../random/seed';
import { checkInteger, checkKeys } from '../validation/checks';
import { centreOf, kMedians } from './k-medians';
import { relativeDistances, samplePairs, sampleTriplets, tripletBudget, type Triplet } from './sampling';

/** Pairs of sites at similar distances. */
export interface DistanceGroup {
  /** Site indices, in order of distance. */
  pairs: [number, number][];
  /** The shortest distance in the group. */
  lower: number;
  /** The longest. */
  upper: number;
}

/** Triplets of sites that form similar triangles. */
export interface TripletCluster {
  /** Site indices. */
  triplets: [number, number, number][];
  /** The median shortest, middle and longest side. */
  sides: number[];
}

/** Where each of `groups` nearly equal runs of `count` items ends. */
export function groupEnds(count: number, groups: number): number[] {
  return indices(groups).map((group) => Math.round(((group + 1) * count) / groups));
}

export function clusterTriplets(
  layout: Layout,
  triplets: Triplet[],
  count: number,
  seed: Seed = 1,
): TripletCluster[] {
  if (triplets.length === 0) return [];
  const sides = triplets.map(([a, b, c]) =>
    [distanceBetween(layout, a, b), distanceBetween(layout, a, c), distanceBetween(layout, b, c)].sort(
      (x, y) => x - y,
    ),
  );
  const relative = relativeDistances(Float64Array.from(sides.flat()));
  const points = sides.map((_, index) => [...relative.subarray(3 * index, 3 * index + 3)]);
  return kMedians(points, count, createRandom(seed, 'clusters'))
    .sort((left, right) => sum(centreOf(points, left)) - sum(centreOf(points, right)))
    .map((cluster) => ({
      triplets: cluster.map((index) => triplets[index]),
      sides: centreOf(sides, cluster),
    }));
}

/**
 * Splits all pairs of sites into groups of nearly equal size, from the shortest distances to the longest.
 *
 * @param options - `groups` defaults to 4, as in the paper, or to the number of pairs if that is less.
 * @throws {@link InputError} if there are more groups than pairs, or sites coincide.
 * @example
 * ```ts
 * import { distanceGroups } from 'maxstable/dependence';
 *
 * distanceGroups([[0, 0], [1, 0], [0, 2], [3, 1]], { groups: 2 });
 * ```
 */
export function distanceGroups(sites: readonly Site[], options: { groups?: number } = {}): DistanceGroup[] {
  checkKeys('options', options, ['groups']);
  const layout = readLayout(sites, { minSites: 2 });
  const { count, first, second } = samplePairs(layout, Infinity);
  const groups = checkInteger('groups', options.groups ?? Math.min(4, count), { min: 1, max: count });
  return groupEnds(count, groups).map((end, group, ends) => {
    const start = ends[group - 1] ?? 0;
    return {
      pairs: indices(end - start).map((offset) => [first[start + offset], second[start + offset]]),
      lower: distanceBetween(layout, first[start], second[start]),
      upper: distanceBetween(layout, first[end - 1], second[end - 1]),
    };
  });
}

/**
 * Clusters triplets of sites by k-medians on their sorted side lengths (Erhardt and Smith 2012), smallest triangles
 * first. Over 25 sites, it clusters a fixed sample of `max(2300, 30 * sites)` triplets.
 *
 * @param options - `clusters` defaults to 10, as in the paper; fewer come back if there are fewer shapes of triangle.
 * `seed` defaults to 1.
 * @throws {@link InputError} if there are fewer than three sites, or sites coincide.
 * @example
 * ```ts
 * import { tripletClusters } from 'maxstable/dependence';
 *
 * tripletClusters([[0, 0], [1, 0], [0, 2], [3, 1], [2, 2]], { clusters: 3 });
 * ```
 */
export function tripletClusters(
  sites: readonly Site[],
  options: { clusters?: number; seed?: Seed } = {},
): TripletCluster[] {
  checkKeys('options', options, ['clusters', 'seed']);
  const layout = readLayout(sites, { minSites: 3 });
  const clusters = checkInteger('clusters', options.clusters ?? 10, { min: 1, max: 1000 });
  return clusterTriplets(
    layout,
    sampleTriplets(layout.count, tripletBudget(layout.count)),
    clusters,
    options.seed,
  );
}
