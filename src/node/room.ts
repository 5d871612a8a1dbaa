// How many threads fit within the limits of this process. `npm run bench -- memory` checks the sizes.
import type { MemoryNeed } from '../execution/executor';
import { SHARED_BYTES } from '../kernels/arena';
import { InputError, systemFault } from '../validation/errors';
import { option } from '../validation/notices';
import { readLimits, type Limits } from './limits';

const MB = 2 ** 20;
const KINDS = ['resident', 'data', 'addresses'] as const;
type Kind = (typeof KINDS)[number];

/** Under a limit, a thread reserves this much for compiled code in place of 512 MB. */
export const CODE_MEGABYTES = 64;
/** A thread that has loaded the library, before any work. */
export const THREAD: Record<Kind, number> = {
  resident: 45 * MB,
  data: (80 + CODE_MEGABYTES) * MB,
  addresses: 400 * MB,
};
/** Stands in until a run gives its own forecast. */
const USUAL_WORKER = 50 * MB;
const NAMES: Record<Kind, string> = {
  resident: "its container's or job's limit on memory",
  data: 'its limit on data (ulimit -d)',
  addresses: 'its limit on addresses (ulimit -v)',
};

/** The flag with which Node checks WebAssembly's bounds itself, and reserves no addresses for that. */
export const NO_GUARDS = '--disable-wasm-trap-handler';
/** At most, the addresses that guard one WebAssembly memory. */
const GUARD = 10 * 2 ** 30;

let isGuarded: boolean | undefined;

/** Versions of Node differ, so this makes a memory and looks at what it took. */
function findGuards(): boolean {
  const before = readLimits().addresses.used;
  try {
    new WebAssembly.Memory({ initial: 1, maximum: 1 });
  } catch {
    return true;
  }
  return readLimits().addresses.used - before > GUARD / 4;
}

/** Whether addresses are limited, and each WebAssembly memory takes gigabytes of them. */
export function hasCostlyMemories({ addresses }: Limits): boolean {
  return addresses.limit < Infinity && (isGuarded ??= findGuards());
}

/** What a run takes under one kind of limit: on the calling thread, and for each worker. */
function costs(
  kind: Kind,
  { coordinator, worker }: Omit<MemoryNeed, 'remedy'>,
  areCostly: boolean,
): [number, number] {
  const guards = (bytes: number): number =>
    kind === 'addresses' && areCostly ? GUARD * (1 + Math.ceil(bytes / SHARED_BYTES)) : 0;
  return [coordinator + guards(coordinator), THREAD[kind] + worker + guards(worker)];
}

/** The tightest limit, and the threads that it leaves room for. */
function tightest(
  limits: Limits,
  need: Omit<MemoryNeed, 'remedy'>,
  areCostly: boolean,
): { kind: Kind; threads: number } {
  const rooms = KINDS.map((kind) => {
    const [once, each] = costs(kind, need, areCostly);
    return { kind, threads: Math.floor((limits[kind].limit - limits[kind].used - once) / each) };
  });
  return rooms.reduce((least, room) => (room.threads < least.threads ? room : least));
}

/** One thread for each processor, or as many as there is memory for. */
export function usualThreads(limits: Limits): number {
  const { threads } = tightest(limits, { coordinator: 0, worker: USUAL_WORKER }, false);
  return Math.max(1, Math.min(limits.processors, threads));
}

function formatBytes(bytes: number): string {
  return bytes < 2048 * MB ? `${Math.ceil(bytes / MB)} MB` : `${(bytes / 2 ** 30).toFixed(1)} GB`;
}

/**
 * The threads to use for a run: those `asked` for, or else one a processor as far as they fit.
 * @throws {@link InputError} with the way out, if they do not fit.
 */
export function threadsFor(
  need: MemoryNeed,
  limits: Limits,
  asked?: number,
  areCostly = hasCostlyMemories(limits),
): number {
  const { kind, threads } = tightest(limits, need, areCostly);
  const fewest = asked ?? 1;
  if (threads >= fewest) return asked ?? Math.min(limits.processors, threads);

  const [once, each] = costs(kind, need, areCostly);
  const remedy =
    kind === 'addresses' && areCostly
      ? `Most of that only guards WebAssembly: set NODE_OPTIONS=${NO_GUARDS}, and Node does without it.`
      : threads >= 1
        ? `Set ${option('workers')} to ${threads}, or leave it out.`
        : `Raise the limit${need.remedy ? `, or ${need.remedy}` : ''}.`;
  const message =
    `This run needs about ${formatBytes(limits[kind].used + once + fewest * each)} on ` +
    `${fewest === 1 ? 'one thread' : `${fewest} threads`}, ` +
    `but the process has ${formatBytes(limits[kind].limit)} under ${NAMES[kind]}. ${remedy}`;
  throw systemFault('memory', new InputError(message));
}
