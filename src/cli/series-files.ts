import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { glob, isDynamicPattern } from 'tinyglobby';
import type { ByteSource } from '../io/netcdf/source';
import { isNetcdf } from '../io/text/decode';
import { fileError } from '../node/file-errors';
import { InputError } from '../validation/errors';

/** Expands `*` and `?`, which the shells of Windows leave to the program. A file of that very name comes first. */
export async function expandPaths(paths: string[]): Promise<string[]> {
  const expanded: string[] = [];
  for (const path of paths) {
    const pattern = process.platform === 'win32' ? path.replaceAll('\\', '/') : path;
    if (existsSync(path) || !/[*?]/.test(path) || !isDynamicPattern(pattern)) {
      expanded.push(path);
      continue;
    }
    // Brackets are common in the names of folders, and are meant as they stand.
    const literal = pattern.replace(/[()[\]{}!]/g, '\\$&');
    const found = await glob(literal, {
      expandDirectories: false,
      absolute: /^(\/|[A-Za-z]:)/.test(pattern),
    });
    if (found.length === 0) throw new InputError(`No file matches ${path}.`, { code: 'unusable-path' });
    for (const match of found.sort()) expanded.push(match);
  }
  return expanded;
}

/** Reads files piece by piece, with one of them open at a time. */
export class FileSlicer {
  private open?: { path: string; descriptor: number };

  private attempt<Result>(path: string, step: () => Result): Result {
    try {
      return step();
    } catch (error) {
      throw error instanceof InputError ? error : fileError('read', path, error);
    }
  }

  source(path: string): ByteSource {
    const read = (target: Uint8Array, position: number): void => {
      if (this.open?.path !== path) this.close();
      this.open ??= { path, descriptor: openSync(path, 'r') };
      for (let done = 0; done < target.length;) {
        const count = readSync(this.open.descriptor, target, done, target.length - done, position + done);
        if (count === 0)
          throw new InputError(`${path} became shorter while it was read.`, { code: 'damaged-file' });
        done += count;
      }
    };
    const { size } = this.attempt(path, () => statSync(path));
    return { name: path, size, read: (target, position) => this.attempt(path, () => read(target, position)) };
  }

  /** By its first bytes. A pipe has no size, and is left for the reader of text. */
  isNetcdf(path: string): boolean {
    const source = this.source(path);
    const start = new Uint8Array(Math.min(4, source.size));
    if (start.length > 0) source.read(start, 0);
    return isNetcdf(start);
  }

  close(): void {
    if (this.open) closeSync(this.open.descriptor);
    this.open = undefined;
  }
}
