import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createRandom } from '../src/random';
import layout from '../test/fixtures/reference/benchmark-sites.json';

export const benchmarkSites: number[][] = layout;

/** Sites at random in the 4 x 4 square of the benchmark sites. */
export function randomSites(count: number): number[][] {
  const random = createRandom('sites');
  return Array.from({ length: count }, () => [4 * random(), 4 * random()]);
}

const BATCHES = 10;
const BATCH_SECONDS = 0.1;
const TURNS = 3;

/** Seconds a call: the fastest of ten batches, since other work only ever adds time. bench/peer.R does the same. */
export function time(work: (call: number) => unknown): number {
  let call = 0;
  const batches = Array.from({ length: BATCHES }, () => {
    const [first, started] = [call, performance.now()];
    do work(call++);
    while (performance.now() - started < 1000 * BATCH_SECONDS);
    return (performance.now() - started) / 1000 / (call - first);
  });
  return Math.min(...batches);
}

/** Times both sides in turn, so that a slow spell of the machine favours neither. */
export function timeInTurns(ours: () => number, peer?: () => number): [number, number | undefined] {
  const turns = Array.from({ length: TURNS }, () => [ours(), peer?.() ?? NaN]);
  const [own, other] = [0, 1].map((side) => Math.min(...turns.map((turn) => turn[side])));
  return [own, peer && other];
}

export async function timeOnce(work: () => unknown): Promise<number> {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

export function formatTime(seconds: number): string {
  const [scale, unit] = seconds < 1e-3 ? [1e6, 'µs'] : seconds < 1 ? [1e3, 'ms'] : [1, 's'];
  return `${Number((seconds * scale).toPrecision(3))} ${unit}`;
}

export function hasPeer(): boolean {
  return spawnSync('Rscript', ['-e', 'library(SpatialExtremes); library(nnet)']).status === 0;
}

/** Runs one task of bench/peer.R on a table. It answers with seconds, then any further numbers. */
export function runPeer(task: string, table: readonly ArrayLike<number>[]): number[] {
  const folder = mkdtempSync(join(tmpdir(), 'maxstable-bench-'));
  try {
    const file = join(folder, 'table.txt');
    writeFileSync(file, table.map((row) => `${Array.from(row).join(' ')}\n`).join(''));
    const env = { ...process.env, OPENBLAS_NUM_THREADS: '1' };
    const output = execFileSync('Rscript', [join(__dirname, 'peer.R'), task, file], {
      encoding: 'utf8',
      env,
    });
    return output.trim().split('\n').at(-1)!.trim().split(' ').map(Number);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
