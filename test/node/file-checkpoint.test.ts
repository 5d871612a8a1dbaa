import { spawnSync } from 'node:child_process';
import {
  lstatSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { open } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { fileCheckpoint } from '../../src/node';
import { InputError } from '../../src/validation/errors';

let folder: string;
let path: string;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'maxstable-'));
  path = join(folder, 'run.json');
});
afterEach(() => {
  vi.restoreAllMocks();
  rmSync(folder, { recursive: true });
});

describe('fileCheckpoint', () => {
  it('holds nothing at first, then the last text, in a folder that it creates', async () => {
    const nested = join(folder, 'a', 'b', 'run.json');
    const store = fileCheckpoint(pathToFileURL(nested));
    expect([store.name, await store.load()]).toEqual([nested, undefined]);
    await store.save('one');
    await store.save('twö');
    expect(await fileCheckpoint(nested).load()).toBe('twö');
    expect(readdirSync(join(folder, 'a', 'b'))).toEqual(['run.json']);
  });

  it('applies overlapping saves in order, and never shows part of one', async () => {
    const store = fileCheckpoint(path);
    const texts = [...'abcdef'].map((letter, index) => letter.repeat(3_000_000 >> index));
    await store.save(texts[0]);
    let isDone = false;
    const saved = Promise.all(texts.map(store.save)).finally(() => (isDone = true));
    while (!isDone) expect(texts.includes((await store.load())!)).toBe(true);
    await saved;
    expect((await store.load()) === texts.at(-1)).toBe(true);
  });

  it.each(['writeFile', 'sync'])('reports a disk that is full at %s, and destroys nothing', async (step) => {
    const store = fileCheckpoint(path);
    await store.save('old');
    const handle = await open(path);
    await handle.close();
    const full = Object.assign(new Error('ENOSPC: no space left on device'), { code: 'ENOSPC' });
    vi.spyOn(Object.getPrototypeOf(handle), step).mockRejectedValueOnce(full);

    await expect(store.save('new')).rejects.toThrow(`Cannot write ${path}: the disk is full.`);
    expect([await store.load(), readdirSync(folder)]).toEqual(['old', ['run.json']]);
    await store.save('newer');
    expect(await store.load()).toBe('newer');
  });

  it('removes the temporary files of dead writers only', async () => {
    const dead = spawnSync(process.execPath, ['--version']).pid;
    const stale = [`run.json.${dead}-0123abcd.tmp`, `run.json.${process.pid}-0123abcd.tmp`];
    const kept = [`other.json.${dead}-0123abcd.tmp`, `run.json.${process.ppid}-0123abcd.tmp`, 'run.json.tmp'];
    for (const name of [...stale, ...kept]) writeFileSync(join(folder, name), 'part');
    await fileCheckpoint(path).save('text');
    expect(readdirSync(folder).sort()).toEqual([...kept, 'run.json'].sort());
  });

  it('writes through a symbolic link', async () => {
    writeFileSync(path, 'old');
    const link = join(folder, 'link.json');
    symlinkSync(path, link);
    await fileCheckpoint(link).save('new');
    expect([lstatSync(link).isSymbolicLink(), readFileSync(path, 'utf8')]).toEqual([true, 'new']);
  });

  it('explains a path that cannot be used', async () => {
    expect(() => fileCheckpoint('')).toThrow(InputError);
    expect(() => fileCheckpoint(undefined as any)).toThrow(/path must be a path or a file: URL/);
    await expect(fileCheckpoint(folder).load()).rejects.toThrow(/it is a folder/);
    writeFileSync(path, '');
    await expect(fileCheckpoint(join(path, 'inner')).save('')).rejects.toThrow(/is a file, not a folder/);
  });
});
