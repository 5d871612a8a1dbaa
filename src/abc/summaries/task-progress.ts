import { sum } from '../../numeric/sample';

/** No task is taken to be further along than this until it has ended. */
const NEARLY_DONE = 0.95;

/** The progress of a few long, equal tasks that run side by side, and may say nothing until they end. */
export class TaskProgress {
  private readonly shares: Map<number, number>;
  private readonly running = new Map<number, number>();

  constructor(
    tasks: number[],
    private readonly onProgress?: (progress: { done: number; total: number }) => void,
  ) {
    this.shares = new Map(tasks.map((task) => [task, 0]));
  }

  begin(task: number, time = performance.now()): void {
    this.running.set(task, time);
    this.advance(task, 0);
  }

  advance(task: number, share: number): void {
    this.raise(task, share);
    this.onProgress?.({ done: sum([...this.shares.values()]), total: this.shares.size });
  }

  /** A task has done `share` of its first part, and its second will take about `secondsAfter`. The first is timed as it goes. */
  advanceFirstPart(task: number, share: number, secondsAfter: number, time = performance.now()): void {
    const seconds = (time - this.running.get(task)!) / 1000;
    this.advance(task, (share * seconds) / (seconds + share * secondsAfter) || 0);
  }

  /** Its duration also tells how far the others have come. Counting them as not begun would double the forecast. */
  finish(task: number, time = performance.now()): void {
    const started = this.running.get(task);
    if (started === undefined) return;
    this.running.delete(task);
    for (const [other, since] of this.running)
      this.raise(other, Math.min(NEARLY_DONE, (time - since) / (time - started) || 0));
    this.advance(task, 1);
  }

  private raise(task: number, share: number): void {
    this.shares.set(task, Math.max(this.shares.get(task) ?? 0, share));
  }
}
