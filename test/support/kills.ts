import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { createRandom } from '../../src/random/generator';
import type { Build } from './build';
import { writeCounts } from './counts';
import { runNode, start, until } from './processes';

/**
 * Kills a run on threads `kills` times, each at a random moment of a fresh run, and expects the same command to
 * finish with the uninterrupted result. Returns the checksum of what each kill had left saved.
 */
export async function killAndResume(build: Build, kills: number, settings: object): Promise<string[]> {
  writeCounts(build, 'counts.cjs');
  const script = build.write(
    'run.mjs',
    `import { semiAutomaticAbc } from 'maxstable/abc';
     import { fileCheckpoint, fromModule, threadPool } from 'maxstable/node';
     const [folder, mode] = process.argv.slice(2);
     const began = performance.now();
     const result = await semiAutomaticAbc(await fromModule('counts.cjs', 'problem'), {
       ...${JSON.stringify(settings)},
       executor: threadPool({ workers: 2 }),
       checkpoint: fileCheckpoint(folder + '/checkpoint.json'),
     });
     if (mode === 'linger') setInterval(() => {}, 1000);
     else console.log(JSON.stringify({ result, milliseconds: performance.now() - began }));`,
  );
  const options = { cwd: build.folder };
  async function finish(folder: string) {
    const { code, stdout, stderr } = await runNode([script, folder], options);
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    return JSON.parse(stdout);
  }

  const whole = await finish('whole');
  const random = createRandom('kills');
  const saved = [];
  for (let kill = 0; kill < kills; kill++) {
    const folder = join(build.folder, `killed-${kill}`);
    const run = start(process.execPath, [script, folder, 'linger'], options);
    await until(() => existsSync(folder), { every: 1 });
    await sleep((0.9 * whole.milliseconds * (kill + random())) / kills);
    expect((await run.kill()).signal).toBe('SIGKILL');

    const checkpoint = join(folder, 'checkpoint.json');
    saved.push(existsSync(checkpoint) ? JSON.parse(readFileSync(checkpoint, 'utf8')).checksum : 'nothing');
    expect((await finish(folder)).result).toEqual(whole.result);
    expect(readdirSync(folder)).toEqual(['checkpoint.json']);
  }
  return saved;
}
