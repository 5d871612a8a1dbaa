import type { Columns } from '../../validation/table';
import type { Design } from './design';
import { indicatorBlock } from './indicators';
import { gapMatcher, rankMatcher, type StatisticBlock } from './matching';
import { scoreTableBlock } from './score-table';
import { scoreBlock, type Anchor } from './scores';

/** The candidate statistics of one network. */
export interface Statistics {
  names: string[];
  /** Takes observed or simulated columns. It returns the same array every time. */
  compute(data: Columns): Float64Array;
}

function join(design: Design, blocks: StatisticBlock[]): Statistics {
  const match = design.margins === 'ranks' ? rankMatcher(design.template) : gapMatcher(design.template);
  const names = blocks.flatMap((block) => block.names);
  const values = new Float64Array(names.length);
  let end = 0;
  const parts = blocks.map((block) => values.subarray(end, (end += block.names.length)));
  return {
    names,
    compute(data) {
      const matched = match(data);
      for (let index = 0; index < blocks.length; index++) blocks[index].compute(matched, parts[index]);
      return values;
    },
  };
}

/** The paper's statistics: 44 indicators, and each anchor's composite score (24 for its five models). */
export function paperStatistics(design: Design, anchors: readonly Anchor[]): Statistics {
  const scores = design.margins === 'ranks' ? scoreTableBlock : scoreBlock;
  return join(design, [indicatorBlock(design), scores(design, anchors)]);
}
