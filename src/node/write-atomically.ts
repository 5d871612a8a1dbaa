import { randomBytes } from 'node:crypto';
import type { Stats } from 'node:fs';
import { mkdir, open, readdir, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileError } from './file-errors';

/** What Windows and its network shares answer while a scanner, an indexer or a viewer holds a file open. */
const LOCKED = ['EPERM', 'EACCES', 'EBUSY'];
/** Milliseconds between tries at a locked file: five seconds in all. */
const WAITS = [10, 20, 50, 100, 200, 400, 700, 1000, 1000, 1500];
const PERMISSION_BITS = 0o777;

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

function ignore(): void {}

/** Writes a new file with the owner and mode of the one that it will replace, and waits for the disk. */
async function writeLike(old: Stats | undefined, path: string, content: string | Uint8Array): Promise<void> {
  const mode = old && old.mode & PERMISSION_BITS;
  const handle = await open(path, 'wx', mode);
  try {
    if (old) {
      // Only root may give a file away, and some disks know neither owners nor modes.
      await handle
        .chown(old.uid, old.gid)
        .catch(() => handle.chown(-1, old.gid))
        .catch(ignore);
      await handle.chmod(mode!).catch(ignore);
    }
    await handle.writeFile(content);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

async function renamePatiently(from: string, to: string): Promise<void> {
  for (const wait of WAITS) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!LOCKED.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      await sleep(wait);
    }
  }
  await rename(from, to);
}

async function syncFolder(path: string): Promise<void> {
  const handle = await open(path, 'r');
  await handle.sync().finally(() => handle.close());
}

async function replace(given: string, content: string | Uint8Array): Promise<void> {
  const path = await realpath(given).catch(() => given); // write through a symbolic link
  const temporary = `${path}.${process.pid}-${randomBytes(4).toString('hex')}.tmp`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await removeStaleTemporaries(path).catch(ignore);
    await writeLike(await stat(path).catch(() => undefined), temporary, content);
    await renamePatiently(temporary, path);
  } catch (cause) {
    await rm(temporary).catch(ignore);
    throw fileError('write', given, cause);
  }
  // Makes the new name survive a power cut. Windows cannot do this for a folder.
  await syncFolder(dirname(path)).catch(ignore);
}

const latestWrites = /* @__PURE__ */ new Map<string, Promise<void>>();

/**
 * Replaces a file, keeping its mode and creating its folder if need be. Whenever the process dies, the file holds its old content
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
