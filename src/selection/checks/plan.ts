import { listPairs, pairDistances, selectPairs, type Pairs } from '../../correlation/pairs';
import { distanceBetween, readLayout, type Layout } from '../../correlation/sites';
import { samplePairs } from '../../dependence/sampling';
import { frechetColumns } from '../../margins/columns';
import { indices } from '../../numeric/sample';
import { fittedNetwork, steadyColumns } from '../../stations/network';
import { upwards } from '../../stations/tail';
import { readTable, type Columns } from '../../validation/table';
import type { SelectionResult } from '../result';
import { countCommon } from '../statistics/design';

/** What a predictive check measures, as plain data for workers. */
export interface CheckPlan {
  layout: Layout;
  /** The observed ranks on the unit Frechet scale. Simulated data takes on their gaps and ties. */
  template: Columns;
  /** In order of distance. */
  pairs: Pairs;
  /** For each station, the places in `pairs` of those with its nearest neighbours. */
  neighbours: number[][];
}

export const FEWEST_COMMON_YEARS = 3;
const NEIGHBOURS = 8;
/** Every pair is checked up to 100 stations. Beyond that, neighbours and a sample of the rest. */
const MOST_PAIRS = 5000;
const SAMPLED_PAIRS = 2000;

/** A result's values with the extreme end upwards and any trend taken out, so that `result.margins` describe them all. */
export function upperColumns(result: SelectionResult): Columns {
  const { data } = result;
  const upper = upwards(readTable('result.data.maxima', data.maxima, { sites: data.ids.length }), data);
  return steadyColumns(fittedNetwork({ data, upper }, result));
}

/** Ranks, whatever the selection's margins, so that no error in a GEV fit passes for a misfit of dependence. */
export function planChecks(result: SelectionResult): CheckPlan {
  const layout = readLayout(result.planarSites);
  const { count } = layout;
  const template = frechetColumns(upperColumns(result), 'ranks', result.data.ids).frechet;
  const overlaps = (first: number, second: number): boolean =>
    countCommon(template, [first, second]) >= FEWEST_COMMON_YEARS;
  const keyOf = (first: number, second: number): number =>
    Math.min(first, second) * count + Math.max(first, second);

  const nearest = indices(count).map((site) => {
    const byDistance = indices(count).sort(
      (left, right) => distanceBetween(layout, site, left) - distanceBetween(layout, site, right),
    );
    const keys: number[] = [];
    for (const other of byDistance.slice(1))
      if (keys.length < NEIGHBOURS && overlaps(site, other)) keys.push(keyOf(site, other));
    return keys;
  });
  const budget = (count * (count - 1)) / 2 <= MOST_PAIRS ? MOST_PAIRS : SAMPLED_PAIRS;
  const keysOf = ({ first, second }: Pairs): number[] =>
    Array.from(first, (site, pair) => keyOf(site, second[pair]));
  const wanted = new Set([...nearest.flat(), ...keysOf(samplePairs(layout, budget, overlaps))]);

  const chosen = listPairs(count, (first, second) => wanted.has(keyOf(first, second)));
  const distances = pairDistances(layout, chosen);
  const pairs = selectPairs(
    chosen,
    indices(chosen.count).sort((left, right) => distances[left] - distances[right]),
  );
  const placeOf = new Map(keysOf(pairs).map((key, place) => [key, place]));
  return { layout, template, pairs, neighbours: nearest.map((keys) => keys.map((key) => placeOf.get(key)!)) };
}
