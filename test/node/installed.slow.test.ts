// The published layout: tsup's ESM and CommonJS builds inside another project.
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { runNode } from '../support/processes';

const root = resolve(__dirname, '../..');
const project = mkdtempSync(join(tmpdir(), 'maxstable project '));
const installed = join(project, 'node_modules', 'maxstable');
const write = (name: string, text: string) => writeFileSync(join(project, name), text);
const run = (...args: string[]) => runNode(args, { cwd: project });
const main = (module: string) => `
  async function main() {
    const job = await fromModule('./${module}', 'job');
    const pool = threadPool({ workers: 1 });
    console.log(String(await pool.run({ run: (x) => x, describe: () => job.source }, 20)));
  }
  main();`;
const success = { code: 0, stdout: '21\n', stderr: '' };

beforeAll(async () => {
  mkdirSync(installed, { recursive: true });
  cpSync(join(root, 'package.json'), join(installed, 'package.json'));
  symlinkSync(join(root, 'node_modules'), join(installed, 'node_modules'));
  const tsup = [join(root, 'node_modules/tsup/dist/cli-default.js'), '--no-dts', '--outDir'];
  expect(await runNode([...tsup, join(installed, 'dist')], { cwd: root })).toMatchObject({ code: 0 });

  write('package.json', '{}');
  write('job.mjs', 'export const job = { run: (x) => x + 1 };');
  write('awaits.mjs', 'const step = await 1; export const job = { run: (x) => x + step };');
  write('job.cjs', 'exports.job = { run: (x) => x + 1 };');
  write('job.ts', 'enum Step { One = 1 }\nexport const job = { run: (x: number): number => x + Step.One };');
});
afterAll(() => rmSync(project, { recursive: true }));

it.each(['job.mjs', 'awaits.mjs', 'job.cjs'])('runs %s on threads from ESM and CommonJS', async (module) => {
  write('main.mjs', `import { fromModule, threadPool } from 'maxstable/node'; ${main(module)}`);
  write('main.cjs', `const { fromModule, threadPool } = require('maxstable/node'); ${main(module)}`);
  expect(await run('main.mjs')).toMatchObject(success);
  expect(await run('main.cjs')).toMatchObject(success);
});

it('runs a TypeScript module under a ts-node that the project cannot resolve', async () => {
  write('tsconfig.json', '{ "compilerOptions": { "module": "NodeNext", "target": "ES2022" } }');
  write('main.ts', `import { fromModule, threadPool } from 'maxstable/node'; ${main('job.ts')}`);
  const tsNode = join(root, 'node_modules/ts-node/dist/bin.js');
  expect(await run(tsNode, '--transpile-only', 'main.ts')).toMatchObject(success);
});

it('finds the worker from an application that bundles the library', async () => {
  write('app.mjs', `import { fromModule, threadPool } from 'maxstable/node'; ${main('job.cjs')}`);
  const outfile = join(project, 'out', 'app.cjs');
  await build({ entryPoints: [join(project, 'app.mjs')], outfile, bundle: true, platform: 'node' });
  expect(await run(outfile)).toMatchObject(success);
});
