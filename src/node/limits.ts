// What this process may use. Linux keeps a container's or a batch job's limits in control groups, of version 1 or 2, and
// those of `ulimit` with the process. Node 20 heeds none of them when it counts cores.
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { posix } from 'node:path';

/** A limit in bytes, `Infinity` if there is none, and how much of it this process has taken. */
export interface Allowance {
  limit: number;
  used: number;
}

export interface Limits {
  processors: number;
  /** Memory that has been written to: a control group's limit. */
  resident: Allowance;
  /** Memory that could be written to: `ulimit -d`. */
  data: Allowance;
  /** Addresses, with or without memory behind them: `ulimit -v`. */
  addresses: Allowance;
}

/** A file's text, or nothing where the system has no such file. */
type Read = (path: string) => string;

function readIfThere(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** No limit is written as "max", "unlimited", -1 or a number near 2^63. */
function toLimit(text: string | undefined): number {
  const value = Number(text);
  return value > 0 && value < 2 ** 62 ? value : Infinity;
}

/**
 * The folders of this process's group and all above it, since each may set a limit. `controller` is empty for
 * version 2. Inside a container only the last, its own root, may exist.
 */
function groupFolders(read: Read, controller: string): string[] {
  const memberships = [...read('/proc/self/cgroup').matchAll(/^\d+:([^:]*):(.*)$/gm)];
  const [, , path] = memberships.find(([, controllers]) => controllers.split(',').includes(controller)) ?? [];
  if (path === undefined) return [];
  const parts = path.split('/');
  return parts.map((_, depth) => posix.join('/sys/fs/cgroup', controller, ...parts.slice(0, depth + 1)));
}

function processorQuota(read: Read): number {
  const shares = [
    ...groupFolders(read, '').map((folder) => read(`${folder}/cpu.max`).split(' ')),
    ...groupFolders(read, 'cpu').map((folder) => [
      read(`${folder}/cpu.cfs_quota_us`),
      read(`${folder}/cpu.cfs_period_us`),
    ]),
  ];
  return Math.min(...shares.map(([quota, period]) => toLimit(quota) / (Number(period) || 1)));
}

function groupMemory(read: Read): number {
  const files = [
    ...groupFolders(read, '').map((folder) => `${folder}/memory.max`),
    ...groupFolders(read, 'memory').map((folder) => `${folder}/memory.limit_in_bytes`),
  ];
  return Math.min(...files.map((file) => toLimit(read(file))));
}

export function readLimits(read: Read = readIfThere, cores = availableParallelism()): Limits {
  const [limits, status] = [read('/proc/self/limits'), read('/proc/self/status')];
  const softLimit = (name: string): number =>
    toLimit(new RegExp(`^${name}\\s+(\\S+)`, 'm').exec(limits)?.[1]);
  const used = (name: string): number =>
    1024 * Number(new RegExp(`^${name}:\\s+(\\d+)`, 'm').exec(status)?.[1] ?? 0);
  return {
    processors: Math.min(cores, Math.ceil(processorQuota(read))),
    resident: { limit: groupMemory(read), used: used('VmRSS') },
    data: { limit: softLimit('Max data size'), used: used('VmData') },
    addresses: { limit: softLimit('Max address space'), used: used('VmSize') },
  };
}
