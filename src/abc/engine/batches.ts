import type { Chain } from '../samplers/sampler';
import { ROW, type Layout } from './simulation-job';

/** Long enough to hide the cost of a message, short enough for progress and stopping to feel prompt. */
const TASK_MILLISECONDS = 50;
const MOST_DRAWS = 2048;

/** Sizes tasks by the measured speed. No result depends on it, since every draw has its own stream. */
export class BatchSizer {
  private draws = 1;

  constructor(private readonly concurrency: number) {}

  /** Tasks shrink towards the end of a round, so that the workers finish together. */
  next(drawsLeft: number): number {
    return Math.min(this.draws, Math.max(this.draws / 8, drawsLeft / (2 * this.concurrency)));
  }

  record(draws: number, milliseconds: number): void {
    const fitting = (TASK_MILLISECONDS * draws) / Math.max(milliseconds, 0.01);
    this.draws = Math.max(1, Math.min(fitting, 4 * this.draws, MOST_DRAWS));
  }
}

/** Lays chains out as the rows of a task. */
export function packChains(chains: Chain[], layout: Layout, indexOf: (id: string) => number): Float64Array {
  let length = 0;
  for (const { moves } of chains) {
    for (const { model } of moves) length += ROW.params + layout[indexOf(model)].names.length;
  }

  const rows = new Float64Array(length);
  let row = 0;
  for (const chain of chains) {
    let chainRatio = chain.logRatio;
    for (const { model, params, logRatio, logUniform } of chain.moves) {
      const index = indexOf(model);
      rows[row + ROW.model] = index;
      rows[row + ROW.chainRatio] = chainRatio;
      rows[row + ROW.logRatio] = logRatio;
      rows[row + ROW.logUniform] = logUniform;
      row += ROW.params;
      for (const name of layout[index].names) rows[row++] = params[name];
      chainRatio = NaN;
    }
  }
  return rows;
}
