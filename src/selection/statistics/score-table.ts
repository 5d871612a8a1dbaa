import { binary } from '../../kernels/statistics.generated';
import { createWorkspace } from '../../kernels/workspace';
import { bindDensity, PART } from '../../likelihood/density';
import { midrankColumn } from '../../margins/ranks';
import { indices, sum } from '../../numeric/sample';
import { column, type Columns } from '../../validation/table';
import type { Design } from './design';
import { sortedScores, type StatisticBlock } from './matching';
import { prepareAnchor, scoreNames, type Anchor, type PreparedAnchor } from './scores';

/** Longer records are coarsened to this many levels a site, which bounds the table. */
const MOST_LEVELS = 32;

interface Levels {
  /** A site's levels, the last being that of a gap. */
  size: number;
  /** Each site's unit Frechet value at each level; NaN at a gap or an unused level. */
  values: Float64Array[];
  /** For each site: the level of a gap, then that of each rank. */
  ofRank: number[];
}

/** Tied values share a level, since it follows from the midrank. */
function findLevels(template: Columns): Levels {
  const sorted = sortedScores(template);
  const size = Math.min(template.years, MOST_LEVELS) + 1;
  const ofRank: number[] = [];
  const values = indices(template.sites).map((site) => {
    const scores = column(sorted, site);
    const count = scores.filter((score) => score > 0).length;
    const used = Math.min(count, MOST_LEVELS);
    const levels = Array.from(midrankColumn(scores), (rank) =>
      rank > 0 ? Math.floor(((rank - 0.5) * used) / count) : size - 1,
    );
    ofRank.push(size - 1, ...levels);
    return Float64Array.from(
      indices(size),
      (level) => scores[(levels.indexOf(level) + levels.lastIndexOf(level)) >> 1] ?? NaN,
    );
  });
  return { size, values, ofRank };
}

/** Two sites whose "years" run through every combination of their levels. */
function everyCombination(first: Float64Array, second: Float64Array): Columns {
  const size = first.length;
  const values = new Float64Array(2 * size * size);
  first.forEach((value, level) => {
    values.fill(value, level * size, (level + 1) * size);
    values.set(second, (size + level) * size);
  });
  return { years: size * size, sites: 2, values };
}

/** The kernel sums this many lanes at once. */
const LANE_GROUP = 12;

/** An anchor has a lane for each slope of its terms: that in the dissimilarity, then those in its own parameters. */
function slopeCount({ density }: PreparedAnchor): number {
  return density.parts - PART.dissimilarity;
}

function assignLanes(anchors: PreparedAnchor[]): { firstLanes: number[]; lanes: number } {
  const counts = anchors.map(slopeCount);
  const firstLanes = counts.map((_, index) => sum(counts.slice(0, index)));
  return { firstLanes, lanes: Math.ceil(sum(counts) / LANE_GROUP) * LANE_GROUP };
}

/** Where the kernel leaves one entry of a score, and each pair's factor in the chain rule. */
interface Output {
  position: number;
  /** The factors are stored relative to their largest, so that single precision cannot underflow. */
  scale: number;
  factor(pair: number): number;
}

function locateOutput(
  { dissimilarities }: PreparedAnchor,
  entry: number,
  firstLane: number,
  lanes: number,
): Output {
  const { size, slopes } = dissimilarities;
  if (entry >= size) return { position: firstLane + 1 + entry - size, scale: 1, factor: () => 1 };
  const scale =
    slopes.reduce(
      (most, slope, index) => (index % size === entry ? Math.max(most, Math.abs(slope)) : most),
      0,
    ) || 1;
  return {
    position: entry * lanes + firstLane,
    scale,
    factor: (pair) => slopes[size * pair + entry] / scale,
  };
}

/** The composite scores of ranked data, read from single-precision tables. `scoreBlock` is its plain version. */
export function scoreTableBlock(design: Design, anchors: readonly Anchor[]): StatisticBlock {
  const { template, pairs } = design;
  const { years, sites } = template;
  const prepared = anchors.map((anchor) => prepareAnchor(anchor, design));
  const { firstLanes, lanes } = assignLanes(prepared);
  const rows = Math.max(1, ...prepared.map(({ dissimilarities }) => dissimilarities.size));
  const { size, values, ofRank } = findLevels(template);
  const { kernels, arrange } = createWorkspace(binary);
  const { table, weights, totals, levels, levelOfRank, pairList, offsets } = arrange({
    table: [Float32Array, pairs.count * size * size * lanes],
    weights: [Float32Array, pairs.count * rows * lanes],
    totals: [Float32Array, rows * lanes],
    levels: [Int32Array, sites * years + 3],
    levelOfRank: [Int32Array, ofRank.length],
    pairList: [Int32Array, 2 * pairs.count],
    offsets: [Int32Array, pairs.count * years + 3],
  });
  levelOfRank.set(ofRank);
  const outputs = prepared.flatMap((anchor, index) =>
    anchor.entries.map((entry) => locateOutput(anchor, entry, firstLanes[index], lanes)),
  );

  pairs.first.forEach((first, pair) => {
    pairList.set([first, pairs.second[pair]], 2 * pair);
    const combinations = everyCombination(values[first], values[pairs.second[pair]]);
    prepared.forEach((anchor, index) => {
      const { evaluate, terms, stride } = bindDensity(anchor.density, combinations);
      evaluate(0, 1, anchor.dissimilarities.values[pair]);
      for (let slope = 0; slope < slopeCount(anchor); slope++) {
        const start = pair * size * size * lanes + firstLanes[index] + slope;
        for (let cell = 0; cell < size * size; cell++)
          table[start + cell * lanes] = terms[(PART.dissimilarity + slope) * stride + cell];
      }
    });
    for (const { position, factor } of outputs) weights[pair * rows * lanes + position] = factor(pair);
  });

  return {
    names: scoreNames(anchors),
    compute({ ranks }, out) {
      levels.set(ranks!);
      kernels.toLevels(levels.byteOffset, levelOfRank.byteOffset, sites, years);
      kernels.locateEntries(
        offsets.byteOffset,
        levels.byteOffset,
        pairList.byteOffset,
        pairs.count,
        years,
        size,
        lanes,
      );
      kernels.sumScores(
        totals.byteOffset,
        table.byteOffset,
        offsets.byteOffset,
        weights.byteOffset,
        pairs.count,
        years,
        lanes,
        rows,
      );
      for (let index = 0; index < outputs.length; index++)
        out[index] = totals[outputs[index].position] * outputs[index].scale;
    },
  };
}
