import { binary } from '../../kernels/statistics.generated';
import { createWorkspace } from '../../kernels/workspace';
import { bindDensity } from '../../likelihood/density';
import type { Columns } from '../../validation/table';
import type { Design } from './design';
import type { StatisticBlock } from './matching';
import { layOutScores } from './score-lanes';
import { scoreBlock, scoreNames, type Anchor } from './scores';

/** The logarithm of a unit Frechet value is clamped to these limits, which it passes about once in a million. */
const [LOWEST, HIGHEST] = [-2.8, 14];
/** The nodes crowd where the data does: at middling levels, and at small gaps, where dependent pairs have their peak. */
const [LEVELS, GAPS, BEND] = [32, 52, 3];

/** Beyond this many numbers, 64 MB, the tables would cost too much memory on every thread. */
const LARGEST_TABLE = 16_000_000;

const levelOf = (low: number): number => low / (BEND + Math.abs(low));
/** The grid is a little wider than the limits, so that every value has a node on each side. */
const MARGIN = 1e-3;
const FIRST_LEVEL = levelOf(LOWEST) - MARGIN;
const LEVEL_STEP = (levelOf(HIGHEST) + MARGIN - FIRST_LEVEL) / (LEVELS - 1);
const GAP_STEP = (Math.sqrt(HIGHEST - LOWEST) + MARGIN) / (GAPS - 1);

/** Two sites whose "years" run through every node. */
function everyNode(): Columns {
  const years = LEVELS * GAPS;
  const values = new Float64Array(2 * years);
  for (let node = 0; node < years; node++) {
    const level = FIRST_LEVEL + LEVEL_STEP * Math.floor(node / GAPS);
    const low = (BEND * level) / (1 - Math.abs(level));
    values[node] = Math.exp(low);
    values[years + node] = Math.exp(low + (GAP_STEP * (node % GAPS)) ** 2);
  }
  return { years, sites: 2, values };
}

/**
 * The composite scores of any unit Frechet data, interpolated in single-precision tables. `scoreBlock` is its plain
 * version, and serves large networks. Observed and simulated data pass through the same tables, so their small error biases no posterior.
 */
export function scoreGridBlock(design: Design, anchors: readonly Anchor[]): StatisticBlock {
  const { template, pairs } = design;
  const { years, sites } = template;
  const scores = layOutScores(design, anchors);
  const { lanes, rows } = scores;
  const nodes = everyNode();
  if (pairs.count * nodes.years * lanes > LARGEST_TABLE) return scoreBlock(design, anchors);
  const overrun = 3; // the kernel takes four years at a time
  const terms = pairs.count * years + overrun;
  const { kernels, arrange } = createWorkspace(binary);
  const { table, weights, totals, logs, pairList, offsets, levelShares, gapShares } = arrange({
    table: [Float32Array, (pairs.count + 1) * nodes.years * lanes],
    weights: [Float32Array, pairs.count * rows * lanes],
    totals: [Float32Array, rows * lanes],
    logs: [Float32Array, sites * years + overrun],
    pairList: [Int32Array, 2 * pairs.count],
    offsets: [Int32Array, terms],
    levelShares: [Float32Array, terms],
    gapShares: [Float32Array, terms],
  });
  kernels.useGrid(LEVELS, GAPS, lanes, BEND, FIRST_LEVEL, LEVEL_STEP, GAP_STEP);
  scores.writePairs(pairList, weights);
  scores.prepared.forEach(({ density }, anchor) => {
    const evaluator = bindDensity(density, nodes);
    for (let pair = 0; pair < pairs.count; pair++)
      scores.tabulate(anchor, pair, evaluator, nodes.years, table.subarray((pair + 1) * nodes.years * lanes));
  });

  return {
    names: scoreNames(anchors),
    compute({ frechet: { values } }, out) {
      for (let cell = 0; cell < values.length; cell++)
        logs[cell] = Math.max(LOWEST, Math.min(HIGHEST, Math.log(values[cell])));
      kernels.locateNodes(
        offsets.byteOffset,
        levelShares.byteOffset,
        gapShares.byteOffset,
        logs.byteOffset,
        pairList.byteOffset,
        pairs.count,
        years,
      );
      kernels.sumGridScores(
        totals.byteOffset,
        table.byteOffset,
        offsets.byteOffset,
        levelShares.byteOffset,
        gapShares.byteOffset,
        weights.byteOffset,
        pairs.count,
        years,
        rows,
      );
      scores.read(totals, out);
    },
  };
}
