import { existsSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { writeCounts } from '../support/counts';
import { job, jobsModule } from '../support/jobs';
import { until } from '../support/processes';
import { hasRedis, startRedis } from '../support/redis';
import { starts, useCluster } from './cluster';

describe.skipIf(!hasRedis('the tests of failures on the queue'))('the queue', { timeout: 60_000 }, () => {
  const cluster = useCluster();
  const settings = { seed: 1, particles: 500, maxRounds: 6 };

  /** A run whose first worker to reach its 6,000th simulation stops there, mid-task, until released. */
  async function pausingRun() {
    const [paused, release] = [cluster.newFile(), cluster.newFile()];
    const pause = `if (!isMainThread && calls === 6000 && !fs.existsSync(${JSON.stringify(paused)})) {
      fs.writeFileSync(${JSON.stringify(paused)}, '');
      while (!fs.existsSync(${JSON.stringify(release)}));
    }`;
    const module = writeCounts(cluster.build, `pauses-${cluster.redis.port}.cjs`, pause);
    const { smcAbc } = cluster.build.load('abc/index');
    const problem = await cluster.build.load('node/index').fromModule(module, 'problem');
    const expected = await smcAbc(problem, settings);
    const worker = await cluster.workerProcess([module]);
    const result = smcAbc(problem, { ...settings, executor: cluster.executor() });
    await until(() => existsSync(paused));
    return { module, worker, result, expected, release: () => writeFileSync(release, '') };
  }

  it('gives the same result when its worker is killed mid-task and another joins', async () => {
    const { module, worker, result, expected } = await pausingRun();
    await worker.kill();
    await cluster.workerProcess([module]);
    expect(await result).toEqual(expected);
  });

  it('gives the same result when a frozen worker wakes and delivers a second time', async () => {
    const { module, worker, result, expected, release } = await pausingRun();
    void worker.kill('SIGSTOP');
    await cluster.workerProcess([module]);
    const client = cluster.client();
    await until(async () => (await client.keys('*:lock')).length === 0);
    await sleep(500);
    release();
    void worker.kill('SIGCONT');
    expect(await result).toEqual(expected);
  });

  it.each([
    ['empty', []],
    ['from its log', ['--appendonly', 'yes', '--appendfsync', 'always']],
  ])('gives the same result when Redis is killed and restarts %s', async (_, persistence) => {
    await cluster.redis.remove();
    cluster.redis = await startRedis(...persistence);
    const { worker, result, expected, release } = await pausingRun();
    await cluster.redis.kill();
    release();
    await until(() => cluster.notices.some((notice) => notice.includes('does not answer')));
    await cluster.redis.launch();
    expect(await result).toEqual(expected);
    expect(cluster.notices.some((notice) => notice.endsWith('is back.'))).toBe(true);
    expect(worker.printed.stderr).toBe('');
  });

  it('sends a context and tasks again that Redis lost before any worker saw them', async () => {
    const output = cluster.executor().run(job('echo'), 5);
    const client = cluster.client();
    await until(async () => (await client.keys('*:wait')).length > 0);
    await client.flushall();
    await cluster.worker();
    expect(await output).toBe(5);
  });

  it('waits for a server that restarts between two stages of a run', async () => {
    await cluster.worker();
    const executor = cluster.executor();
    await executor.run(job('echo'), 1);
    await cluster.redis.kill();
    await sleep(2000);
    const output = executor.run(job('echo'), 2);
    await sleep(500);
    await cluster.redis.launch();
    expect(await output).toBe(2);
  });

  it('keeps the lock of a task that blocks its thread for longer', async () => {
    await Promise.all([cluster.workerProcess(), cluster.workerProcess()]);
    const [started, release] = [cluster.newFile(), cluster.newFile()];
    const output = cluster.executor().run(job('block'), { started, until: release });
    await until(() => starts(started).length > 0);
    await sleep(3500);
    writeFileSync(release, '');
    expect(starts(started)).toEqual([String(await output)]);
  });

  it('gives up a task that kills every worker that takes it', async () => {
    const started = cluster.newFile();
    const failure = cluster.executor().run(job('block'), { started }).catch(String);
    for (let death = 1; death <= 3; death++) {
      const worker = await cluster.workerProcess();
      await until(() => starts(started).length === death);
      await worker.kill();
    }
    await cluster.workerProcess();
    expect(await failure).toMatch(/gave up a task.*Each worker that took it died/);
  });

  it('frees a worker from aborted tasks that never end', async () => {
    await cluster.worker();
    const [executor, controller, started] = [cluster.executor(), new AbortController(), cluster.newFile()];
    const tasks = [1, 2, 3, 4].map(() =>
      executor.run(job('block'), { started }, controller.signal).catch(String),
    );
    await until(() => starts(started).length > 0);
    controller.abort('enough');
    expect(await Promise.all(tasks)).toEqual(Array(4).fill('enough'));
    expect(await executor.run(job('echo'), 1)).toBe(1);
  });

  /** A coordinator in its own process, which never calls `close`. */
  function coordinator(name: string, input: unknown) {
    const code = `
      const { source } = await (await import('maxstable/node')).fromModule(${JSON.stringify(jobsModule)}, '${name}');
      const executor = (await import('maxstable/queue')).queueExecutor({ redis: process.env.URL, waitSeconds: 3 });
      console.log(await executor.run({ describe: () => source }, ${JSON.stringify(input)}).catch(String));`;
    return cluster.node(['--input-type=module', '--eval', code], { URL: cluster.redis.url }).ended;
  }

  it('lets a coordinator exit without close', async () => {
    await cluster.worker();
    expect(await coordinator('echo', 'done')).toMatchObject({ code: 0, stdout: 'done\n', stderr: '' });
  });

  // After six seconds BullMQ starts a reconnection of its own.
  it.each([0, 6000])('fails a run whose server stays away, and lets both sides exit: %i', async (longer) => {
    const code = `require('maxstable/queue')
      .startWorker({ redis: process.env.URL, workers: 1, modules: [${JSON.stringify(jobsModule)}] })
      .then((worker) => process.once('SIGTERM', worker.close))`;
    const worker = cluster.node(['--eval', code], { URL: cluster.redis.url });
    const started = cluster.newFile();
    const ended = coordinator('block', { started });
    await until(() => starts(started).length > 0);
    await cluster.redis.kill();
    expect(await ended).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/has not answered for 3 s/),
      stderr: '',
    });
    await sleep(longer);
    expect(await worker.kill('SIGTERM')).toMatchObject({ code: 0, stderr: '' });
  });
});
