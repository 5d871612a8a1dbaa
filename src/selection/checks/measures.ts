import type { Columns } from '../../validation/table';
import { countCommon } from '../statistics/design';
import { countComparisons } from '../statistics/indicators';
import { binary } from '../../kernels/statistics.generated';
import { createWorkspace } from '../../kernels/workspace';
import type { CheckPlan } from './plan';

/** One value for each pair of the plan. The arrays are overwritten by the next data set. */
export interface PairMeasures {
  madograms: Float32Array;
  taus: Float32Array;
}

/** Measures unit Frechet data that has the template's gaps. */
export function pairMeasurer({ template, pairs }: CheckPlan): (frechet: Columns) => PairMeasures {
  const { years, sites } = template;
  const { kernels, arrange } = createWorkspace(binary);
  const { values, scratch, storage, pairList, measures } = arrange({
    values: [Float64Array, years * sites],
    scratch: [Float64Array, years * sites],
    storage: [Float32Array, sites * 6 * Math.ceil(years / 4) * 4],
    pairList: [Int32Array, 4 * pairs.count],
    measures: [Float32Array, 3 * pairs.count],
  });
  pairs.first.forEach((first, pair) => {
    const both = [first, pairs.second[pair]];
    pairList.set([...both, countCommon(template, both), countComparisons(template, both)], 4 * pair);
  });
  const views = { madograms: measures.subarray(0, pairs.count), taus: measures.subarray(2 * pairs.count) };
  return (frechet) => {
    values.set(frechet.values);
    kernels.loadSites(values.byteOffset, sites, years, storage.byteOffset, scratch.byteOffset);
    kernels.measurePairs(measures.byteOffset, pairList.byteOffset, pairs.count);
    return views;
  };
}
