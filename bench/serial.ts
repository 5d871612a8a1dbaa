/**
 * The longest chain of steps in a selection that cannot run side by side, as a share of its processor time. Every task
 * runs on this thread, and is timed and placed on a clock as if there were many workers. So any machine will do. What
 * each real worker spends on starting and compiling is left out.
 *
 *   npx ts-node bench/serial.ts [folder with maxima.csv and sites.csv] [--workers 64] [--paper] [--quick]
 */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { paperSettings, quickSettings, selectModel, type Executor, type Job } from '../src';
import { readStationData } from '../src/io';

/** Linux gives this thread's own processor time, which other programs do not disturb. */
const SCHEDULER = '/proc/thread-self/schedstat';
const seconds = existsSync(SCHEDULER)
  ? () => parseFloat(readFileSync(SCHEDULER, 'utf8')) / 1e9
  : () => performance.now() / 1000;

class ImaginedPool implements Executor {
  readonly sharesMemory = true;
  /** The coordinator's place on the imagined clock, its own work, and that of the tasks. */
  readonly spent = { clock: 0, coordinator: 0, tasks: 0 };
  private readonly freeAt: number[];
  private readonly waiting: { sentAt: number; work(): Promise<() => void> }[] = [];
  private readonly finished: { at: number; deliver(): void }[] = [];
  private mark = seconds();

  constructor(readonly concurrency: number) {
    this.freeAt = new Array(concurrency).fill(0);
  }

  /** Charges the time since the last mark to the coordinator. */
  tick(): void {
    const used = -this.mark + (this.mark = seconds());
    this.spent.clock += used;
    this.spent.coordinator += used;
  }

  run<Input, Output>(job: Job<Input, Output>, input: Input): Promise<Output> {
    const copy = structuredClone(input);
    this.tick();
    return new Promise((resolve) => {
      const work = async () => {
        const output = await job.run(copy);
        return () => resolve(structuredClone(output));
      };
      this.waiting.push({ sentAt: this.spent.clock, work });
    });
  }

  /** Once the coordinator is idle: runs what it has sent, and hands it the output that would come first. */
  async turn(): Promise<void> {
    await new Promise(setImmediate);
    this.tick();
    for (const { sentAt, work } of this.waiting.splice(0)) {
      const deliver = await work();
      const used = -this.mark + (this.mark = seconds());
      const worker = this.freeAt.indexOf(Math.min(...this.freeAt));
      this.freeAt[worker] = Math.max(this.freeAt[worker], sentAt) + used;
      this.spent.tasks += used;
      this.finished.push({ at: this.freeAt[worker], deliver });
    }
    const first = this.finished.sort((one, other) => one.at - other.at).shift();
    this.spent.clock = Math.max(this.spent.clock, first?.at ?? 0);
    first?.deliver();
  }
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      workers: { type: 'string', default: '64' },
      paper: { type: 'boolean' },
      quick: { type: 'boolean' },
    },
  });
  const read = (name: string) => ({
    name,
    content: readFileSync(join(positionals[0] ?? 'examples/data/irish-wind', name)),
  });
  const { data } = await readStationData({ maxima: read('maxima.csv'), sites: read('sites.csv') });
  const pool = new ImaginedPool(Number(values.workers));
  const marks = [{ stage: 'starting', ...pool.spent }];
  function enter(stage: string): void {
    if (stage === marks[marks.length - 1].stage) return;
    pool.tick();
    marks.push({ stage, ...pool.spent });
  }

  let isRunning = true;
  const options = {
    ...(values.paper && paperSettings),
    ...(values.quick && quickSettings),
    seed: 1,
    executor: pool,
  };
  const selection = selectModel(data, { ...options, onProgress: ({ stage }) => enter(stage) }).finally(
    () => (isRunning = false),
  );
  while (isRunning) await pool.turn();
  await selection;
  enter('end');

  const total = pool.spent.coordinator + pool.spent.tasks;
  const row = (stage: string, from: (typeof marks)[0], to: (typeof marks)[0]) => ({
    stage,
    'coordinator, s': Number((to.coordinator - from.coordinator).toFixed(2)),
    'tasks, s': Number((to.tasks - from.tasks).toFixed(2)),
    'chain, s': Number((to.clock - from.clock).toFixed(2)),
    'chain, % of all': Number(((100 * (to.clock - from.clock)) / total).toFixed(1)),
  });
  console.table([
    ...marks.slice(1).map((to, index) => row(marks[index].stage, marks[index], to)),
    row('all', marks[0], marks[marks.length - 1]),
  ]);
  console.log(
    `${pool.concurrency} workers would be ${(total / pool.spent.clock).toFixed(1)} times as fast as one thread.`,
  );
}

void main();
