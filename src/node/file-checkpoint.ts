import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { CheckpointStore } from '../execution/checkpoint-store';
import { refuse } from '../validation/errors';
import { fileError } from './file-errors';
import { writeFileAtomically } from './write-atomically';

/**
 * Keeps a run's checkpoint in a file, so that the same call resumes after a crash or Ctrl-C.
 *
 * Each save writes a temporary file, waits for the disk and renames it, so the checkpoint is always whole.
 * The folder is created if it is missing, and temporary files left by killed runs are removed.
 *
 * @param path - A path from the working directory, or a `file:` URL.
 * @throws {@link InputError} if `path` is neither. A load or save that fails, as on a full disk, rejects
 * with one and leaves the last checkpoint as it was.
 *
 * @example
 * ```ts
 * import { selectModel } from 'maxstable';
 * import { fileCheckpoint } from 'maxstable/node';
 *
 * declare const sites: [number, number][];
 * declare const maxima: number[][];
 *
 * const checkpoint = fileCheckpoint('out/checkpoint.json');
 * const result = await selectModel({ sites, maxima }, { seed: 1, checkpoint });
 * ```
 */
export function fileCheckpoint(path: string | URL): CheckpointStore {
  const name = path instanceof URL && path.protocol === 'file:' ? fileURLToPath(path) : path;
  if (typeof name !== 'string' || name === '') return refuse('path', 'a path or a file: URL', path);
  const file = resolve(name); // fixed now, in case the working directory changes

  async function load(): Promise<string | undefined> {
    try {
      return await readFile(file, 'utf8');
    } catch (cause) {
      if ((cause as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
      throw fileError('read', String(name), cause);
    }
  }
  return { name, load, save: (text) => writeFileAtomically(file, text) };
}
