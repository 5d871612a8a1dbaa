/* What the experiments on joint risk share: the sizes of their selections, and a file of finished cases. */
import { appendFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { paperModels, wideModels, type Model } from '../src';

export const MODEL_SETS: Record<string, () => Model[]> = { five: paperModels, wide: wideModels };

/** For `parseArgs`. Far below the library's defaults, so that a hundred selections take minutes. */
export const SIZE_FLAGS = {
  'training-size': { type: 'string', default: '14000' },
  particles: { type: 'string', default: '300' },
  out: { type: 'string', default: 'out' },
} as const;

/** Runs each case once, and keeps it as a line of JSON, so that an experiment resumes. Delete the file to start anew. */
export function caseFile<Case>(
  folder: string,
  name: string,
): (key: string, run: () => Promise<Case>) => Promise<Case> {
  mkdirSync(folder, { recursive: true });
  const path = join(folder, `${name}.jsonl`);
  const lines = existsSync(path) ? readFileSync(path, 'utf8').split('\n').filter(Boolean) : [];
  const done = new Map<string, Case>(lines.map((line) => JSON.parse(line)));
  return async (key, run) => {
    if (done.has(key)) return done.get(key)!;
    const outcome = await run();
    appendFileSync(path, `${JSON.stringify([key, outcome])}\n`);
    console.error(`${key} done, at ${Math.round(process.cpuUsage().user / 1e6)} s of processor time`);
    return outcome;
  };
}
