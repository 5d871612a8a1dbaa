import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { CheckpointStore } from '../execution/checkpoint-store';
import { fileCheckpoint } from '../node/file-checkpoint';
import { writeFileAtomically } from '../node/write-atomically';
import { InputError } from '../validation/errors';

/** A result or a study. */
interface Finished {
  version: string;
  seed: number | string;
  models: { id: string }[];
}

/** Another release lays the same run out differently, so only its seed and models can be compared. */
function isSameRun(text: string, result: Finished): boolean {
  const identity = ({ seed, models }: Finished): string => JSON.stringify([seed, models.map(({ id }) => id)]);
  try {
    const stored: Finished = JSON.parse(text);
    return stored.version === result.version
      ? text.trim() === JSON.stringify(result)
      : identity(stored) === identity(result);
  } catch {
    return false;
  }
}

/** The folder of `--out`: a checkpoint while the run lasts, and then its result, which is never replaced by another. */
export interface OutputFolder {
  checkpoint: CheckpointStore;
  save(result: Finished): Promise<void>;
}

export function openOutputFolder(folder: string, resultName: string): OutputFolder {
  const resultPath = join(folder, resultName);
  const checkpointPath = join(folder, 'checkpoint.json');
  const occupied = (): InputError =>
    new InputError(
      `${resultPath} holds the result of another run. It was left as it is: delete it, or choose another --out.`,
    );
  // Only the checkpoint can show that the result is this run's own.
  if (existsSync(resultPath) && !existsSync(checkpointPath)) throw occupied();
  if (existsSync(resultPath)) console.error(`${resultPath} is finished already, and stays as it is.`);
  else if (existsSync(checkpointPath)) console.error(`Resuming from ${checkpointPath}.`);

  return {
    checkpoint: fileCheckpoint(checkpointPath),
    async save(result) {
      if (!existsSync(resultPath)) return writeFileAtomically(resultPath, `${JSON.stringify(result)}\n`);
      if (!isSameRun(await readFile(resultPath, 'utf8'), result)) throw occupied();
    },
  };
}
