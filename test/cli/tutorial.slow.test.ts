import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { buildLibrary } from '../support/build';

const read = (path) => readFileSync(join(__dirname, '../..', path), 'utf8');
const squeeze = (text) => text.trim().replace(/ +/g, ' ');

let build;
beforeAll(async () => {
  build = await buildLibrary(['index', 'cli/main']);
});
afterAll(() => build.remove());

function run(...args) {
  const { status, stdout, stderr } = spawnSync('node', args, { cwd: build.folder, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  return squeeze(stdout + stderr);
}

it("each of the tutorial's commands prints the lines that are quoted after it", () => {
  run(build.write('make.js', read('examples/data/invented-heat/make.js')));
  let output;
  let quoted = 0;
  for (const [, language, block] of read('docs/tutorial.md').matchAll(/```(\w+)\n([^]*?)```/g)) {
    if (block.startsWith('npx maxstable ')) {
      const words = block.match(/"[^"]*"|\S+/g)!.map((word) => word.replaceAll('"', ''));
      output = run(build.path('cli/main'), ...words.slice(2));
    } else if (language === 'text' && output) {
      for (const line of block.split('\n')) expect(output).toContain(squeeze(line));
      quoted++;
    }
  }
  expect(quoted).toBe(4);
});
