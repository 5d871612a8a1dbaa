import { binary } from '../../kernels/statistics.generated';
import { createWorkspace } from '../../kernels/workspace';
import type { Columns } from '../../validation/table';
import { countCommon, type Design } from './design';
import type { StatisticBlock } from './matching';

/** Kendall's tau compares years within blocks of this length, so that its cost grows in step with the years. */
export const TAU_BLOCK_YEARS = 64;

const PAIR_MEASURES = ['madogram', 'pair coefficient', 'tau'];

export function countComparisons(template: Columns, sites: number[]): number {
  let comparisons = 0;
  for (let start = 0; start < template.years; start += TAU_BLOCK_YEARS) {
    const common = countCommon(template, sites, start, Math.min(template.years, start + TAU_BLOCK_YEARS));
    comparisons += (common * (common - 1)) / 2;
  }
  return comparisons;
}

/** The name of each group's mean and sd; a group of one has no sd. */
function groupNames(measure: string, ends: number[]): (string | undefined)[] {
  return ends.flatMap((end, group) => [
    `${measure} mean ${group + 1}`,
    end - (ends[group - 1] ?? 0) > 1 ? `${measure} sd ${group + 1}` : undefined,
  ]);
}

/**
 * The paper's 44 indicators: the mean and sd of the F-madogram, extremal coefficient and Kendall's tau in each of
 * four distance groups, and of the triplet coefficient in each of ten clusters.
 */
export function indicatorBlock({
  template,
  pairs,
  groupEnds,
  triplets,
  clusterEnds,
}: Design): StatisticBlock {
  const { years, sites } = template;
  const siteLength = 6 * Math.ceil(years / 4) * 4;
  const paddedTriplets = Math.ceil(triplets.length / 4) * 4;
  const allEnds = [
    ...PAIR_MEASURES.flatMap((_, measure) => groupEnds.map((end) => measure * pairs.count + end)),
    ...clusterEnds.map((end) => 3 * pairs.count + end),
  ];
  const { kernels, arrange } = createWorkspace(binary);
  const { values, scratch, storage, pairList, tripletList, common, measures, ends, summaries } = arrange({
    values: [Float64Array, years * sites],
    scratch: [Float64Array, years * sites],
    storage: [Float32Array, sites * siteLength],
    pairList: [Int32Array, 4 * pairs.count],
    tripletList: [Int32Array, 3 * paddedTriplets],
    common: [Float32Array, paddedTriplets],
    measures: [Float32Array, 3 * pairs.count + paddedTriplets],
    ends: [Int32Array, allEnds.length],
    summaries: [Float64Array, 2 * allEnds.length],
  });
  pairs.first.forEach((first, pair) => {
    const both = [first, pairs.second[pair]];
    pairList.set([...both, countCommon(template, both), countComparisons(template, both)], 4 * pair);
  });
  tripletList.set(triplets.flat().map((site) => 4 * site * siteLength));
  common.set(triplets.map((triplet) => countCommon(template, triplet)));
  ends.set(allEnds);

  const names = [
    ...PAIR_MEASURES.flatMap((measure) => groupNames(measure, groupEnds)),
    ...groupNames('triplet coefficient', clusterEnds),
  ];
  const kept = [...names.keys()].filter((index) => names[index]);
  return {
    names: kept.map((index) => names[index]!),
    compute({ frechet }, out) {
      values.set(frechet.values);
      kernels.loadSites(values.byteOffset, sites, years, storage.byteOffset, scratch.byteOffset);
      kernels.measurePairs(measures.byteOffset, pairList.byteOffset, pairs.count);
      kernels.measureTriplets(
        measures.byteOffset + 12 * pairs.count,
        tripletList.byteOffset,
        common.byteOffset,
        triplets.length,
      );
      kernels.summariseGroups(summaries.byteOffset, measures.byteOffset, ends.byteOffset, ends.length);
      for (let index = 0; index < kept.length; index++) out[index] = summaries[kept[index]];
    },
  };
}
