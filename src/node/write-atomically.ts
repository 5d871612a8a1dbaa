import { randomBytes } from 'node:crypto';
import { mkdir, open, readdir, realpath, rename, rm } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../validation/errors';

const REASONS: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  EACCES: 'permission was denied',
  EPERM: 'permission was denied',
  EROFS: 'the disk is read-only',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of its path is a file, not a folder',
  EEXIST: 'part of its path is a file, not a folder',
};

/** Why a file could not be read or written, in words. */
export function explainFileError(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0); // signal 0 only asks
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Removes what killed writers left. Our own id counts as dead: a container gives each run the same one. */
async function removeStaleTemporaries(path: string): Promise<void> {
  for (const name of await readdir(dirname(path))) {
    const [, target, writer] = /^(.*)\.(\d+)-[0-9a-f]{8}\.tmp$/.exec(name) ?? [];
    if (target !== basename(path)) continue;
    if (Number(writer) === process.pid || !isRunning(Number(writer))) await rm(join(dirname(path), name));
  }
}

/** Opens a file or folder, writes to it if there is content, and waits for the disk. */
async function flush(path: string, content?: string | Uint8Array): Promise<void> {
  const handle = await open(path, content === undefined ? 'r' : 'wx');
  try {
    if (content !== undefined) await handle.writeFile(content);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

function ignore(): void {}

async function replace(given: string, content: string | Uint8Array): Promise<void> {
  const path = await realpath(given).catch(() => given); // write through a symbolic link
  const temporary = `${path}.${process.pid}-${randomBytes(4).toString('hex')}.tmp`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await removeStaleTemporaries(path).catch(ignore);
    await flush(temporary, content);
    await rename(temporary, path);
  } catch (cause) {
    await rm(temporary).catch(ignore);
    throw new InputError(`Cannot write ${given}: ${explainFileError(cause)}.`, { cause });
  }
  // Makes the new name survive a power cut. Windows cannot do this for a folder.
  await flush(dirname(path)).catch(ignore);
}

const latestWrites = /* @__PURE__ */ new Map<string, Promise<void>>();

/**
 * Replaces a file, creating its folder if need be. Whenever the process dies, the file holds its old content
 * or the new. Writes to one path happen in the order of the calls.
 *
 * @throws {@link InputError} if the file cannot be written, as on a full disk.
 */
export async function writeFileAtomically(path: string, content: string | Uint8Array): Promise<void> {
  const absolute = resolve(path);
  const write = (): Promise<void> => replace(absolute, content);
  const written = latestWrites.get(absolute)?.then(write, write) ?? write();
  latestWrites.set(absolute, written);
  try {
    await written;
  } finally {
    if (latestWrites.get(absolute) === written) latestWrites.delete(absolute);
  }
}
