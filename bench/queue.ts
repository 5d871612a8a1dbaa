// What threads and the queue cost, and how many threads one coordinator can feed.
// Run with `npx ts-node bench/queue.ts`. It needs redis-server, and starts its own on loopback.
import { cpus } from 'node:os';
import { Redis } from 'ioredis';
import { mapAll, type Executor, type Job } from '../src/execution/executor';
import { buildLibrary, type Build } from '../test/support/build';
import { start, until } from '../test/support/processes';
import { startRedis } from '../test/support/redis';

/** Milliseconds: the length that the samplers aim their tasks at, and the cost of the bench's simulator. */
const TASK = 50;
const SIMULATION = 0.25;
/** The size of a real task: 200 draws of five parameters. */
const rows = Float64Array.from({ length: 200 * 9 }, Math.random);

const JOBS = `
  const { normal } = require('maxstable/random');
  const { threadId } = require('node:worker_threads');
  const cell = new Int32Array(new SharedArrayBuffer(4));
  exports.empty = { run: ({ rows }) => rows.slice(0, 200) };
  exports.sleep = { run: ({ rows }) => (Atomics.wait(cell, 0, 0, ${TASK}), { threadId, rows: rows.slice(0, 200) }) };
  exports.compute = { run(steps) { let x = 0; for (let step = 0; step < steps; step++) x += Math.sin(step); return x; } };
  exports.processTime = { run: () => process.cpuUsage() };

  function simulate(params, random) {
    for (const end = performance.now() + ${SIMULATION}; performance.now() < end; );
    return Object.values(params).map((value) => random.normal(value, 0.3));
  }
  const prior = Object.fromEntries([...'abcde'].map((name) => [name, normal(0, 1)]));
  exports.problem = { models: [...'vwxyz'].map((id) => ({ id, prior, simulate })), observed: [0, 0, 0, 0, 0] };`;

interface Bench {
  build: Build;
  module: string;
  url: string;
}

function milliseconds({ user, system }: NodeJS.CpuUsage): number {
  return (user + system) / 1000;
}

async function timed(work: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

async function jobOf<Output>({ build, module }: Bench, name: string): Promise<Job<unknown, Output>> {
  const { run, source } = await build.load('node/index').fromModule(module, name);
  return { run, describe: () => source };
}

async function threadSpeedUp(bench: Bench): Promise<void> {
  const job = await jobOf(bench, 'compute');
  const executor = bench.build.load('node/index').threadPool({ workers: 2 });
  await mapAll(job, Array(20).fill(1e6), { executor });
  const stepsPerMillisecond = 2e7 / (await timed(() => mapAll(job, Array(20).fill(1e6))));
  for (const length of [2, 20]) {
    const inputs = Array(2000 / length).fill(Math.round(length * stepsPerMillisecond));
    const speedUp =
      (await timed(() => mapAll(job, inputs))) / (await timed(() => mapAll(job, inputs, { executor })));
    console.log(`Two threads, tasks of ${length} ms: ${speedUp.toFixed(2)} times the speed of none`);
  }

  const [empty, inputs] = [await jobOf(bench, 'empty'), Array(10_000).fill({ rows })];
  const before = process.cpuUsage();
  await mapAll(empty, inputs, { executor });
  console.log(
    `Processor time a task, threads: ${(milliseconds(process.cpuUsage(before)) / inputs.length).toFixed(2)} ms`,
  );
  await executor.close();
}

/** Calls `use` with an executor that is served by one worker process. */
async function withWorker(
  bench: Bench,
  threads: number,
  use: (executor: Executor) => Promise<void>,
): Promise<void> {
  const { build, module, url: redis } = bench;
  const options = JSON.stringify({ redis, workers: threads, modules: [module] });
  const code = `require('maxstable/queue').startWorker(${options})
    .then((worker) => { process.once('SIGTERM', worker.close); console.log('ready'); })`;
  const worker = start(process.execPath, ['--eval', code], { cwd: build.folder });
  const executor = build.load('queue/index').queueExecutor({ redis });
  try {
    await until(() => worker.printed.stdout);
    await use(executor);
  } finally {
    await executor.close();
    await worker.kill('SIGTERM');
  }
}

async function taskOverhead(bench: Bench, executor: Executor): Promise<void> {
  const [empty, processTime] = [
    await jobOf(bench, 'empty'),
    await jobOf<NodeJS.CpuUsage>(bench, 'processTime'),
  ];
  const client = new Redis(bench.url);
  async function processorTimes(): Promise<Record<string, number>> {
    const seconds = [...(await client.info('cpu')).matchAll(/^used_cpu_(?:sys|user):(\S+)/gm)];
    return {
      coordinator: milliseconds(process.cpuUsage()),
      Redis: 1000 * (Number(seconds[0][1]) + Number(seconds[1][1])),
      worker: milliseconds(await executor.run(processTime, 0)),
    };
  }

  const inputs = Array(4000).fill({ rows });
  await mapAll(empty, inputs, { executor });
  const before = await processorTimes();
  await mapAll(empty, inputs, { executor });
  for (const [name, after] of Object.entries(await processorTimes())) {
    console.log(`Processor time a task, ${name}: ${((after - before[name]) / inputs.length).toFixed(2)} ms`);
  }
  client.disconnect();

  const trips: number[] = [];
  while (trips.length < 501) trips.push(await timed(() => executor.run(empty, { rows })));
  console.log(`Round trip of one task, median: ${trips.sort((a, b) => a - b)[250].toFixed(2)} ms`);
}

/** Threads that sleep through their tasks stand in for more cores than this machine has. */
async function threadsKeptBusy(bench: Bench, threads: number, executor: Executor): Promise<void> {
  const job = await jobOf<{ threadId: number }>(bench, 'sleep');
  const started = new Set<number>();
  while (started.size < threads) {
    for (const { threadId } of await mapAll(job, Array(4 * threads).fill({ rows }), { executor }))
      started.add(threadId);
  }
  const inputs = Array(100 * threads).fill({ rows });
  const busy = (inputs.length * TASK) / (await timed(() => mapAll(job, inputs, { executor })));
  console.log(`Of ${threads} threads, kept busy: ${busy.toFixed(1)}`);
}

/** The coordinator also makes every proposal, which limits a real run before the queue does. */
async function samplerLoad({ build, module }: Bench, executor: Executor): Promise<void> {
  const problem = await build.load('node/index').fromModule(module, 'problem');
  for (const sampler of ['replenishment', 'importance']) {
    const before = process.cpuUsage();
    const options = { seed: 1, sampler, maxSimulations: 60_000, executor };
    const { simulations } = await build.load('abc/index').smcAbc(problem, options);
    const each = milliseconds(process.cpuUsage(before)) / simulations;
    console.log(
      `smcAbc, ${sampler}: ${(1000 * each).toFixed(0)} µs of the coordinator a simulation, ` +
        `enough for ${(SIMULATION / each).toFixed(0)} threads at ${SIMULATION} ms a simulation`,
    );
  }
}

async function main(): Promise<void> {
  console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}`);
  const build = await buildLibrary(['abc/index', 'node/index', 'queue/index', 'random/index']);
  const redis = await startRedis();
  const bench = { build, module: build.write('jobs.cjs', JOBS), url: redis.url };
  try {
    await threadSpeedUp(bench);
    await withWorker(bench, 2, async (executor) => {
      await taskOverhead(bench, executor);
      await samplerLoad(bench, executor);
    });
    for (const threads of [8, 32]) {
      await withWorker(bench, threads, (executor) => threadsKeptBusy(bench, threads, executor));
    }
  } finally {
    await redis.remove();
    build.remove();
  }
}

void main();
