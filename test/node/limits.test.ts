import { describe, expect, it } from 'vitest';
import { readLimits } from '../../src/node/limits';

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
