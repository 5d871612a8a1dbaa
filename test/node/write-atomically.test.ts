import { chmodSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, expect, it, vi } from 'vitest';
import { writeFileAtomically } from '../../src/node/write-atomically';

vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof import('node:fs/promises')>();
  return { ...real, rename: vi.fn(real.rename) };
});
vi.mock('node:timers/promises', () => ({ setTimeout: async () => {} }));

const folder = mkdtempSync(join(tmpdir(), 'maxstable-'));
const path = join(folder, 'result.json');
const failure = (code: string) => Object.assign(new Error(code), { code });
afterEach(() => void vi.mocked(rename).mockReset());
afterAll(() => rmSync(folder, { recursive: true }));

it.skipIf(process.platform === 'win32').each([0o600, 0o666, 0o755])('keeps the mode %i', async (mode) => {
  writeFileSync(path, 'old');
  chmodSync(path, mode);
  await writeFileAtomically(path, 'new');
  expect([readFileSync(path, 'utf8'), statSync(path).mode & 0o777]).toEqual(['new', mode]);
});

it.each(['EPERM', 'EACCES', 'EBUSY'])('waits out a brief lock that shows as %s', async (code) => {
  vi.mocked(rename).mockRejectedValueOnce(failure(code)).mockRejectedValueOnce(failure(code));
  await writeFileAtomically(path, code);
  expect(readFileSync(path, 'utf8')).toBe(code);
});

it.each([
  ['EBUSY', 'system-storage', /keeps it locked/, 11],
  ['ENOSPC', 'system-storage', /disk is full/, 1],
  ['EISDIR', 'unusable-path', /is a folder/, 1],
])('gives up on a lasting %s, and leaves the old file', async (reason, code, message, tries) => {
  writeFileSync(path, 'old');
  vi.mocked(rename).mockRejectedValue(failure(reason));
  await expect(writeFileAtomically(path, 'new')).rejects.toMatchObject({
    name: 'InputError',
    code,
    message: expect.stringMatching(message),
  });
  expect(rename).toHaveBeenCalledTimes(tries);
  expect([readFileSync(path, 'utf8'), readdirSync(folder)]).toEqual(['old', ['result.json']]);
});
