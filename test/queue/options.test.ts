import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { build } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { queueExecutor, startWorker } from '../../src/queue';
import { decode, encode } from '../../src/queue/protocol';
import { readServer } from '../../src/queue/server';
import { InputError } from '../../src/validation/errors';
import { awkwardValue, job } from '../support/jobs';
import { runNode } from '../support/processes';
import { closedPort } from '../support/redis';

const everything = (value: unknown) => inspect(value, { depth: null, showHidden: true });

describe('options', () => {
  it('are checked before any connection', async () => {
    const redis = `redis://127.0.0.1:${await closedPort()}`;
    expect(() => queueExecutor({} as any)).toThrow(/redis must be a URL of the form/);
    expect(() => queueExecutor({ redis, wait: 1 } as any)).toThrow(/unknown key "wait"/);
    expect(() => queueExecutor({ redis, waitSeconds: 0 })).toThrow(/waitSeconds must be/);
    expect(() => queueExecutor({ redis, queue: 'a:b' })).toThrow(/queue must be a name/);
    await expect(startWorker({ redis, workers: 0 })).rejects.toThrow(/workers must be/);
    await expect(startWorker({ redis, lockSeconds: 0 })).rejects.toThrow(/lockSeconds must be/);
    await expect(startWorker({ redis, modules: 'a.js' as any })).rejects.toThrow(/modules must be an array/);
    await expect(startWorker({ redis, modules: ['absent.js'] })).rejects.toThrow(/no module at/);
  });
});

describe('the password', () => {
  it('is in neither the name of the server nor the complaint about its URL, whatever it holds', () => {
    const unit = fc.constantFrom(...'/?#%@:[] 1a');
    const property = fc.property(fc.string({ unit }), fc.string({ unit }), (before, after) => {
      let shown;
      try {
        shown = everything(readServer(`redis://user:${before}hunter${after}@127.0.0.1:1/2`));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        shown = everything(error);
      }
      expect(shown).not.toContain('hunter');
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  it('is not quoted when the URL is given in place of the options', () => {
    expect(() => queueExecutor('redis://:hunter@127.0.0.1:1' as any)).toThrow(/not the URL alone\.$/);
  });

  it('is not in the executor, nor in the error for an unreachable server', async () => {
    const port = await closedPort();
    const redis = `redis://user:hunter@127.0.0.1:${port}/3`;
    const executor = queueExecutor({ redis });
    const errors = await Promise.all(
      [executor.run(job('echo'), 1), startWorker({ redis })].map((call) => call.catch((error) => error)),
    );
    for (const error of errors) {
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toContain(
        `Cannot connect to Redis at redis://127.0.0.1:${port}/3: connect ECONNREFUSED`,
      );
    }
    expect(everything([executor, errors])).not.toContain('hunter');
  });
});

it('encodes what JSON would damage, with each typed array on its own buffer', () => {
  const copy = decode<typeof awkwardValue>(encode(awkwardValue));
  expect(copy).toEqual(awkwardValue);
  expect(copy.doubles.buffer.byteLength).toBe(24);
});

it('loads without its optional packages, and then says how to get them', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'maxstable-'));
  try {
    const entryPoints = [join(__dirname, '../../src/queue/index.ts')];
    await build({ entryPoints, outfile: join(folder, 'queue.cjs'), bundle: true, platform: 'node' });
    const code = `require('./queue.cjs').queueExecutor({ redis: 'redis://127.0.0.1:${await closedPort()}' })`;
    const { stderr } = await runNode(['--eval', code], { cwd: folder, env: {} });
    expect(stderr).toContain('InputError: The queue needs bullmq, which is not installed. Run: npm install');
  } finally {
    rmSync(folder, { recursive: true });
  }
});
