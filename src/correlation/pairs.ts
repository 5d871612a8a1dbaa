import { quantileOfSorted } from '../numeric/sample';
import { distanceBetween, type Layout } from './sites';

/** Pairs of sites by index, stored flat. */
export interface Pairs {
  count: number;
  first: Int32Array;
  second: Int32Array;
}

/** The pairs with first < second that `keep` accepts, in the order (0, 1), (0, 2), ..., (1, 2), ... */
export function listPairs(sites: number, keep?: (first: number, second: number) => boolean): Pairs {
  const firsts = new Int32Array((sites * (sites - 1)) / 2);
  const seconds = new Int32Array(firsts.length);
  let count = 0;
  for (let first = 0; first < sites; first++) {
    for (let second = first + 1; second < sites; second++) {
      if (keep && !keep(first, second)) continue;
      firsts[count] = first;
      seconds[count++] = second;
    }
  }
  return { count, first: firsts.slice(0, count), second: seconds.slice(0, count) };
}

export function selectPairs({ first, second }: Pairs, chosen: readonly number[]): Pairs {
  return {
    count: chosen.length,
    first: Int32Array.from(chosen, (pair) => first[pair]),
    second: Int32Array.from(chosen, (pair) => second[pair]),
  };
}

export function pairDistances(layout: Layout, { first, second }: Pairs): Float64Array {
  return Float64Array.from(first, (site, pair) => distanceBetween(layout, site, second[pair]));
}

/** The network's scale: priors and bounds of `range` follow it, so that the unit of length does not matter. */
export function medianDistance(layout: Layout): number {
  return quantileOfSorted(pairDistances(layout, listPairs(layout.count)).sort(), 0.5);
}
