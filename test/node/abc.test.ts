import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { buildLibrary, type Build } from '../support/build';
import { COUNTS_ENTRIES, writeCounts } from '../support/counts';
import { killAndResume } from '../support/kills';

const settings = { seed: 1, particles: 150, maxRounds: 4 };
let build: Build;
let abc: any, node: any;

async function onThreads(workers: number, run: (executor: any) => Promise<any>) {
  const executor = node.threadPool({ workers });
  return run(executor).finally(() => executor.close());
}

beforeAll(async () => {
  build = await buildLibrary(COUNTS_ENTRIES);
  [abc, node] = [build.load('abc/index'), build.load('node/index')];
});
afterAll(() => build.remove());

describe('ABC on threads', () => {
  it('gives the result of this thread on 1, 2 and 4 workers', async () => {
    const problem = await node.fromModule(writeCounts(build, 'counts.cjs'), 'problem');
    const runAll = async (executor?: any) => [
      await abc.smcAbc(problem, { ...settings, sampler: 'replenishment', executor }),
      await abc.smcAbc(problem, { ...settings, sampler: 'importance', executor }),
      await abc.semiAutomaticAbc(problem, { ...settings, trainingSize: 400, executor }),
    ];
    const expected = await runAll();
    for (const workers of [1, 2, 4]) expect(await onThreads(workers, runAll)).toEqual(expected);
  });

  it('gives the same result when a thread dies', async () => {
    const marker = join(build.folder, 'died');
    const die = `if (!isMainThread && calls === 700 && !fs.existsSync(${JSON.stringify(marker)})) {
      fs.writeFileSync(${JSON.stringify(marker)}, '');
      process.exit(1);
    }`;
    const problem = await node.fromModule(writeCounts(build, 'dies.cjs', die), 'problem');
    const result = await onThreads(2, (executor) => abc.smcAbc(problem, { ...settings, executor }));
    expect(existsSync(marker)).toBe(true);
    expect(result).toEqual(await abc.smcAbc(problem, settings));
  });

  it('reports a throwing simulator as this thread does', async () => {
    const problem = await node.fromModule(writeCounts(build, 'throws.cjs', 'null.field;'), 'problem');
    const here = await abc.smcAbc(problem, settings).catch((error: any) => error);
    const there = await onThreads(1, (executor) => abc.smcAbc(problem, { ...settings, executor })).catch(
      (error) => error,
    );
    expect(there).toBeInstanceOf(abc.SimulationError);
    expect({ ...there, message: there.message }).toEqual({ ...here, message: here.message });
    expect(there.cause.stack).toContain('throws.cjs');
  });

  it('shows how to send a closure, and counts an altered copy as one', async () => {
    const problem = await node.fromModule(writeCounts(build, 'counts.cjs'), 'problem');
    const altered = { ...problem, summarize: (counts: number[]) => counts };
    await expect(onThreads(1, (executor) => abc.smcAbc(altered, { executor }))).rejects.toThrow(/fromModule/);
  });

  it('resumes after SIGKILL to the uninterrupted result', async () => {
    await killAndResume(build, 2, { ...settings, trainingSize: 400 });
  });
});
