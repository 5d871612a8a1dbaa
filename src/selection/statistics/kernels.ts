import { binary } from '../../kernels/statistics.generated';
import { createWorkspace, type Workspace } from '../../kernels/workspace';

/** The exports of kernels/statistics. Arrays are byte offsets. */
export interface StatisticsKernels {
  matchRanks(
    values: number,
    ranks: number,
    gaps: number,
    scores: number,
    sites: number,
    years: number,
    scratch: number,
  ): void;
  loadSites(values: number, sites: number, years: number, storage: number, scratch: number): void;
  measurePairs(out: number, pairs: number, count: number): void;
  measureTriplets(out: number, triplets: number, common: number, count: number): void;
  summariseGroups(out: number, values: number, ends: number, groups: number): void;
  toLevels(ranks: number, levelOfRank: number, sites: number, years: number): void;
  locateEntries(
    offsets: number,
    levels: number,
    pairs: number,
    count: number,
    years: number,
    size: number,
    lanes: number,
  ): void;
  sumScores(
    totals: number,
    table: number,
    offsets: number,
    weights: number,
    count: number,
    years: number,
    lanes: number,
    rows: number,
  ): void;
}

/** A fresh workspace, so its arrays start as zeros and stay put. */
export function statisticsWorkspace(): Workspace<StatisticsKernels> {
  return createWorkspace(binary);
}
