import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import fc from 'fast-check';
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { mapAll } from '../../src/execution/executor';
import { readLimits } from '../../src/node/limits';
import { JOBS_KEPT } from '../../src/workers/thread';
import { buildLibrary, type Build } from '../support/build';
import { awkwardValue, job, jobsModule } from '../support/jobs';
import { runNode, until } from '../support/processes';

let build: Build;
const pools: any[] = [];
let fileCount = 0;
const newFile = () => join(build.folder, `file-${fileCount++}`);

function pool(workers?: number) {
  pools.push(build.load('node/index').threadPool({ workers }));
  return pools.at(-1);
}

beforeAll(async () => {
  build = await buildLibrary(['node/index', 'validation/errors']);
});
afterEach(async () => {
  vi.restoreAllMocks();
  await Promise.all(pools.splice(0).map((each) => each.close()));
});
afterAll(() => build.remove());

describe('threadPool', () => {
  it('checks its options', () => {
    expect(pool().concurrency).toBe(readLimits().processors);
    for (const workers of [0, 1.5, NaN, '2', null, 1e6]) {
      expect(() => pool(workers as any)).toThrow(/workers must be an integer from 1 to 1024/);
    }
    expect(() => build.load('node/index').threadPool({ threads: 2 })).toThrow(/unknown key "threads"/);
  });

  it('carries plain data unchanged, on as many threads as asked', async () => {
    const executor = pool(2);
    expect(await executor.run(job('echo'), awkwardValue)).toEqual(awkwardValue);
    expect(new Set(await mapAll(job('where'), Array(20).fill(0), { executor })).size).toBe(2);
  });

  it('sends and builds a job once a thread, and again once it has been dropped', async () => {
    const executor = pool(1);
    const posted = vi.spyOn(Worker.prototype, 'postMessage');
    const first = job('countBuilds');
    const described = vi.spyOn(first, 'describe');
    expect(await mapAll(first, Array(10).fill(0), { executor })).toEqual(Array(10).fill(1));
    expect(posted.mock.calls.filter(([request]) => request.source)).toHaveLength(1);

    for (let other = 1; other < JOBS_KEPT; other++) await executor.run(job('echo'), 0);
    expect(await executor.run(first, 0)).toBe(1);
    for (let other = 0; other < JOBS_KEPT; other++) await executor.run(job('echo'), 0);
    expect(await executor.run(first, 0)).toBe(2);
    expect(described).toHaveBeenCalledOnce();
  });

  it('moves a task from behind a slow one to an idle thread', async () => {
    const executor = pool(2);
    const release = newFile();
    const slow = executor.run(job('block'), { until: release });
    const echo = job('echo');
    expect(await Promise.all([1, 2, 3, 4].map((input) => executor.run(echo, input)))).toEqual([1, 2, 3, 4]);
    build.write(release.slice(build.folder.length), '');
    await slow;
  });

  it('settles every task rightly under any pattern of aborts', async () => {
    const executor = pool(2);
    const jobs = Array.from({ length: JOBS_KEPT + 3 }, () => job('echo'));
    const task = fc.record({ which: fc.nat(jobs.length - 1), isAborted: fc.boolean() });
    const property = fc.asyncProperty(fc.array(task, { maxLength: 30, size: 'max' }), async (tasks) => {
      const controllers = tasks.map(() => new AbortController());
      const outputs = tasks.map(({ which }, index) =>
        executor.run(jobs[which], index, controllers[index].signal).catch(String),
      );
      tasks.forEach(({ isAborted }, index) => isAborted && controllers[index].abort('stop'));
      expect(await Promise.all(outputs)).toEqual(
        tasks.map((each, index) => (each.isAborted ? 'stop' : index)),
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });
});

describe('errors', () => {
  it('keep their class, name, message, stack, cause and fields', async () => {
    const executor = pool(1);
    const error = await executor.run(job('fail'), { name: 'InputError' }).catch((thrown: any) => thrown);
    expect(error).toBeInstanceOf(build.load('validation/errors').InputError);
    expect(error).toMatchObject({ message: 'no good', params: { rate: NaN } });
    expect(error.stack).toContain('jobs.cjs');
    expect(error.cause).toBeInstanceOf(RangeError);
    await expect(executor.run(job('fail'), { name: 'Odd' })).rejects.toMatchObject({ name: 'Odd' });
  });

  it('fail only their own task when something cannot be sent or built', async () => {
    const executor = pool(1);
    const echo = job('echo');
    await expect(executor.run(echo, () => 1)).rejects.toThrow(/could not be cloned/);
    await expect(executor.run(job('returnFunction'), 0)).rejects.toThrow(/could not be cloned/);
    await expect(executor.run(job('absent'), 0)).rejects.toThrow(/has no export "absent"/);
    await expect(executor.run({ describe: () => ({ builtin: 'toString' }) }, 0)).rejects.toThrow(
      /no builder/,
    );
    expect(await executor.run(echo, 1)).toBe(1);
  });
});

describe('a dead thread', () => {
  it('is replaced, and its tasks run again', async () => {
    const inputs = Array.from({ length: 12 }, (_, value) => ({ value, once: value % 5 ? '' : newFile() }));
    expect(await mapAll(job('die'), inputs, { executor: pool(2) })).toEqual(inputs.map(({ value }) => value));
    expect(inputs.filter(({ once }) => existsSync(once))).toHaveLength(3);
  });

  it('fails the task that always kills it, and not the one waiting behind', async () => {
    const executor = pool(1);
    const [die, log] = [job('die'), newFile()];
    const [killer, innocent] = [executor.run(die, { always: true, log }), executor.run(die, { value: 5 })];
    await expect(killer).rejects.toThrow('killed its worker thread 3 times in a row. It exited with code 7.');
    expect(await innocent).toBe(5);
    expect(readFileSync(log, 'utf8')).toBe('xxx');
  });

  it('reports the uncaught error that killed it', async () => {
    await expect(pool(1).run(job('crashLater'), 0)).rejects.toThrow(/3 times in a row. thrown from a timer/);
  });
});

describe('stopping', () => {
  it('aborts a task that never ends, skips the one behind it, and frees the thread', async () => {
    const executor = pool(1);
    const controller = new AbortController();
    const [started, skipped] = [newFile(), newFile()];
    const tasks = [started, skipped].map((file) =>
      executor.run(job('block'), { started: file }, controller.signal).catch(String),
    );
    await until(() => existsSync(started));
    controller.abort('enough');
    expect(await Promise.all(tasks)).toEqual(['enough', 'enough']);
    expect(await executor.run(job('echo'), 1)).toBe(1);
    expect(existsSync(skipped)).toBe(false);
    await expect(executor.run(job('echo'), 1, controller.signal)).rejects.toBe('enough');
  });

  it('rejects unfinished and later tasks on close', async () => {
    const executor = pool(1);
    const tasks = [1, 2, 3].map(() => executor.run(job('block'), {}).catch(String));
    await executor.close();
    for (const message of await Promise.all(tasks))
      expect(message).toMatch(/closed before the task finished/);
    await expect(executor.run(job('echo'), 1)).rejects.toThrow('The thread pool is closed.');
  });

  it('lets the process exit without close, also with an aborted task still running', async () => {
    const script = `
      import { fromModule, threadPool } from 'maxstable/node';
      const job = async (name) => {
        const { source } = await fromModule(${JSON.stringify(jobsModule)}, name);
        return { describe: () => source };
      };
      const pool = threadPool({ workers: 2 });
      console.log(await pool.run(await job('echo'), 'done'));
      await pool.run(await job('block'), {}, AbortSignal.timeout(50)).catch(({ name }) => console.log(name));`;
    const ended = await runNode(['--input-type=module', '--eval', script], { cwd: build.folder });
    expect(ended).toMatchObject({ code: 0, stdout: 'done\nTimeoutError\n', stderr: '' });
  });

  it('refuses a module that starts a pool of its own', async () => {
    const module = build.write('eager.cjs', `require('maxstable/node').threadPool();`);
    await expect(pool(1).run(job('any', module), 0)).rejects.toThrow(/called on a worker thread/);
  });
});
