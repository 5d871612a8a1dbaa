import { describe, expect, it } from 'vitest';
import { selectModel, trainClassifier } from '../../src';
import { readLimits } from '../../src/node/limits';
import { threadsFor, usualThreads } from '../../src/node/room';
import stored from '../fixtures/result-1.json';

const { data } = stored as any;
const MB = 2 ** 20;
const on = (files: Record<string, string>, cores = 64) => readLimits((path) => files[path] ?? '', cores);

describe('readLimits', () => {
  it('finds none where the system has no such files', () => {
    const none = { limit: Infinity, used: 0 };
    expect(on({})).toEqual({ processors: 64, resident: none, data: none, addresses: none });
  });

  it("reads a container's control group of version 2", () => {
    const files = {
      '/proc/self/cgroup': '0::/\n',
      '/sys/fs/cgroup/cpu.max': '250000 100000\n',
      '/sys/fs/cgroup/memory.max': `${512 * MB}\n`,
    };
    expect(on(files)).toMatchObject({ processors: 3, resident: { limit: 512 * MB } });
    expect(on(files, 2).processors).toBe(2);
  });

  it("takes the tightest limit above a batch job's own group", () => {
    const limits = on({
      '/proc/self/cgroup': '0::/slurm/job_7/step_0\n',
      '/sys/fs/cgroup/slurm/job_7/step_0/cpu.max': 'max 100000\n',
      '/sys/fs/cgroup/slurm/job_7/step_0/memory.max': 'max\n',
      '/sys/fs/cgroup/slurm/job_7/cpu.max': '50000 100000\n',
      '/sys/fs/cgroup/slurm/job_7/memory.max': `${900 * MB}\n`,
      '/sys/fs/cgroup/slurm/memory.max': `${9000 * MB}\n`,
    });
    expect(limits).toMatchObject({ processors: 1, resident: { limit: 900 * MB } });
  });

  it('reads version 1, where a container sees its group as the root', () => {
    const files = {
      '/proc/self/cgroup': '5:cpuset:/docker/1f\n4:cpu,cpuacct:/docker/1f\n3:memory:/docker/1f\n',
      '/sys/fs/cgroup/cpu/cpu.cfs_quota_us': '400000\n',
      '/sys/fs/cgroup/cpu/cpu.cfs_period_us': '100000\n',
      '/sys/fs/cgroup/memory/memory.limit_in_bytes': `${700 * MB}\n`,
    };
    expect(on(files)).toMatchObject({ processors: 4, resident: { limit: 700 * MB } });
    const unlimited = {
      '/sys/fs/cgroup/cpu/cpu.cfs_quota_us': '-1\n',
      '/sys/fs/cgroup/memory/memory.limit_in_bytes': '9223372036854771712\n',
    };
    expect(on({ ...files, ...unlimited })).toMatchObject({ processors: 64, resident: { limit: Infinity } });
  });

  it('reads the soft limits of ulimit, and what is used of them', () => {
    const limits = on({
      '/proc/self/limits':
        'Limit                     Soft Limit           Hard Limit           Units\n' +
        'Max data size             1073741824           unlimited            bytes\n' +
        'Max address space         unlimited            unlimited            bytes\n',
      '/proc/self/status': 'VmSize:\t 1048576 kB\nVmRSS:\t   51200 kB\nVmData:\t  102400 kB\n',
    });
    expect(limits).toMatchObject({
      resident: { limit: Infinity, used: 50 * MB },
      data: { limit: 1024 * MB, used: 100 * MB },
      addresses: { limit: Infinity, used: 1024 * MB },
    });
  });
});

describe('threadsFor', () => {
  const none = { limit: Infinity, used: 0 };
  const unlimited = { processors: 32, resident: none, data: none, addresses: none };
  const container = (megabytes: number) => ({
    ...unlimited,
    resident: { limit: megabytes * MB, used: 100 * MB },
  });
  const need = { coordinator: 200 * MB, worker: 300 * MB, remedy: 'ask for less' };
  const refusal = (message: RegExp) =>
    expect.objectContaining({ code: 'system-memory', message: expect.stringMatching(message) });

  it('takes every processor, or as many as there is memory for', () => {
    expect([threadsFor(need, unlimited), threadsFor(need, unlimited, 100)]).toEqual([32, 100]);
    expect([threadsFor(need, container(1100)), threadsFor(need, container(1e6))]).toEqual([2, 32]);
    expect([usualThreads(container(50)), usualThreads(unlimited)]).toEqual([1, 32]);
  });

  it('refuses a number that does not fit, and names one that does', () => {
    expect(() => threadsFor(need, container(1100), 8)).toThrow(
      refusal(/8 threads.*1100 MB.*`workers` to 2,/),
    );
    expect(threadsFor(need, container(1100), 2)).toBe(2);
    expect(() => threadsFor(need, container(500))).toThrow(
      refusal(/one thread.*Raise the limit, or ask for less\./),
    );
  });

  it('names the flag when guards would take the addresses', () => {
    const cluster = { ...unlimited, addresses: { limit: 16_384 * MB, used: 1000 * MB } };
    expect(() => threadsFor(need, cluster, undefined, true)).toThrow(refusal(/--disable-wasm-trap-handler/));
    expect(threadsFor(need, cluster, undefined, false)).toBeGreaterThan(8);
  });
});

it.each([
  ['selectModel', (options: any) => selectModel(data, options)],
  [
    'trainClassifier',
    (options: any) => trainClassifier(data.sites, { ...options, years: 20, coordinates: data.coordinates }),
  ],
])('%s asks for room before its first task', async (_, call) => {
  const needs: any[] = [];
  const makeRoom = (need: unknown) => {
    needs.push(need);
    throw new Error('no room');
  };
  const executor = { concurrency: 1, makeRoom, run: () => expect.unreachable() };
  for (const trainingSize of [1000, 200_000])
    await expect(call({ trainingSize, executor })).rejects.toThrow('no room');
  expect(needs[1].worker).toBeGreaterThan(needs[0].worker);
  expect(needs[1].remedy).toMatch('trainingSize');
});
