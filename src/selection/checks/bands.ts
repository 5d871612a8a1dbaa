import { groupEnds } from '../../dependence/groups';
import type { CheckPlan } from './plan';

/** A run of the plan's pairs, which are in order of distance. */
export interface Band {
  name: string;
  start: number;
  end: number;
}

const NAMES = [
  ['all pairs'],
  ['near pairs', 'far pairs'],
  ['near pairs', 'middling pairs', 'far pairs'],
  ['the nearest pairs', 'fairly near pairs', 'fairly far pairs', 'the farthest pairs'],
];
const FEWEST_PAIRS = 3;

export function distanceBands({ pairs }: CheckPlan): Band[] {
  const count = Math.max(1, Math.min(NAMES.length, Math.floor(pairs.count / FEWEST_PAIRS)));
  return groupEnds(pairs.count, count).map((end, band, ends) => ({
    name: NAMES[count - 1][band],
    start: ends[band - 1] ?? 0,
    end,
  }));
}
