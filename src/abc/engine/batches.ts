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
