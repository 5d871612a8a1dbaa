import type { Layout } from '../../correlation/sites';
import type { Margins } from '../../margins/columns';
import type { Columns } from '../../validation/table';
import type { Design } from './design';
import { extendedBlock } from './extended/block';
import { indicatorBlock } from './indicators';
import {
  gapMatcher,
  midrankMatcher,
  midrankScores,
  rankMatcher,
  sortedScores,
  type Matched,
  type StatisticBlock,
} from './matching';
import { findRounding, type Rounding } from './rounding';
import { scoreGridBlock } from './score-grid';
import { scoreTableBlock } from './score-table';
import { scoreBlock, type Anchor } from './scores';

/**
 * `'paper'` is the 68 of Lee et al. (2018). `'extended'` fits a variogram to each data set and sees much more.
 * `'multiscale'` adds to those how well the variogram fits on six other scales than the normal.
 */
export type StatisticSet = 'multiscale' | 'extended' | 'paper';

export const STATISTIC_SETS: readonly StatisticSet[] = ['multiscale', 'extended', 'paper'];

/** Each set has one of these, which measures how dependent close stations are. */
export const STRENGTH_STATISTICS = ['band 1 difference', 'madogram mean 1'];

/** The stations, and the unit Frechet columns whose gaps, and under ranks whose values, simulated data takes on. */
export interface Frame {
  layout: Layout;
  margins: Margins;
  template: Columns;
}

/** The candidate statistics of one network. */
export interface Statistics {
  names: string[];
  /** Takes observed or simulated columns. It returns the same array every time. */
  compute(data: Columns): Float64Array;
  /** If present, `compute` keeps a data set's own ties, so simulated data must be rounded first. */
  rounding?: Rounding;
}

type Matcher = (data: Columns) => Matched;

function matcherOf({ margins, template }: Frame): Matcher {
  return margins === 'ranks' ? rankMatcher(template) : gapMatcher(template);
}

function join(match: Matcher, blocks: StatisticBlock[]): Statistics {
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

export function extendedStatistics(
  frame: Frame,
  set: Exclude<StatisticSet, 'paper'> = 'multiscale',
): Statistics {
  const { layout, template, margins } = frame;
  const rounding = margins === 'ranks' ? findRounding(template) : undefined;
  const match = rounding ? midrankMatcher(template) : matcherOf(frame);
  const byRank = rounding ? midrankScores(template) : sortedScores(template);
  return { ...join(match, [extendedBlock(layout, template, byRank, set === 'multiscale')]), rounding };
}

/** The paper's statistics: 44 indicators, and each anchor's composite score (24 for its five models), from tables unless exact. */
export function paperStatistics(design: Design, anchors: readonly Anchor[], method?: 'exact'): Statistics {
  const tabulated = design.margins === 'ranks' ? scoreTableBlock : scoreGridBlock;
  const scores = method === 'exact' ? scoreBlock : tabulated;
  return join(matcherOf(design), [indicatorBlock(design), scores(design, anchors)]);
}
