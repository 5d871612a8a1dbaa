/*
 * Which pairs and triplets a large network is summarised by. The samples depend on the sites alone and grow in step
 * with them, so statistics never outgrow the simulation. Networks of up to 25 sites use every pair and triplet.
 */
import { listPairs, pairDistances, selectPairs, type Pairs } from '../correlation/pairs';
import type { Layout } from '../correlation/sites';
import { indices } from '../numeric/sample';
import { createRandom } from '../random/generator';

export type Triplet = [number, number, number];

export function pairBudget(sites: number): number {
  return Math.min(2000, Math.max(300, 8 * sites));
}

export function tripletBudget(sites: number): number {
  return Math.max(2300, 30 * sites);
}

/** Distances as shares of the largest, rounded so that a change of unit cannot reorder equal ones. */
export function relativeDistances(distances: Float64Array): Float64Array {
  const largest = distances.reduce((most, distance) => Math.max(most, distance), 0);
  return distances.map((distance) => Math.fround(distance / largest));
}

/**
 * The pairs in order of distance. Beyond the budget, a quarter of it goes to the closest pairs, which say most about
 * smoothness, and the rest to pairs evenly spaced through that order.
 */
export function samplePairs(
  layout: Layout,
  budget: number,
  keep?: (first: number, second: number) => boolean,
): Pairs {
  const all = listPairs(layout.count, keep);
  const distances = relativeDistances(pairDistances(layout, all));
  const order = indices(all.count).sort((left, right) => distances[left] - distances[right]);
  if (all.count <= budget) return selectPairs(all, order);
  const closest = Math.floor(budget / 4);
  const spacing = (all.count - closest) / (budget - closest);
  const spread = indices(budget - closest).map(
    (index) => order[closest + Math.floor((index + 0.5) * spacing)],
  );
  return selectPairs(all, [...order.slice(0, closest), ...spread]);
}

/** Every triplet, or beyond the budget that many distinct ones drawn from a fixed seed. */
export function sampleTriplets(sites: number, budget: number): Triplet[] {
  if ((sites * (sites - 1) * (sites - 2)) / 6 <= budget) {
    const { first, second } = listPairs(sites);
    return [...first].flatMap((a, pair) =>
      indices(sites - second[pair] - 1).map((offset): Triplet => [
        a,
        second[pair],
        second[pair] + offset + 1,
      ]),
    );
  }
  const random = createRandom('triplets');
  const chosen = new Map<string, Triplet>();
  while (chosen.size < budget) {
    const triplet = indices(3)
      .map(() => random.integer(sites))
      .sort((left, right) => left - right) as Triplet;
    if (new Set(triplet).size === 3) chosen.set(triplet.join(), triplet);
  }
  return [...chosen.values()];
}
