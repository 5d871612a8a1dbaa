import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { methodOptions } from '../../src/cli/method';

const folder = mkdtempSync(join(tmpdir(), 'maxstable-'));
afterAll(() => rmSync(folder, { recursive: true }));

const model = (id: string) => `{ id: '${id}', prior: {}, simulate() {} }`;
let count = 0;

/** The ids of the models that the flags choose, with a star on those of the module. */
async function chosen(code: string, models?: string[]) {
  const path = join(folder, `models-${count++}.cjs`);
  writeFileSync(path, code);
  const options = await methodOptions({ seed: 1, module: [path, path], models });
  return options.models!.map(({ id, source }) => ('module' in source! ? `*${id}` : id));
}

it("adds each model of a module once to the paper's five, in the order of their ids", async () => {
  const ids = await chosen(
    `exports.z = exports.default = ${model('b')}; exports.y = ${model('a')}; exports.n = 3;`,
  );
  expect([ids.length, ...ids.slice(5)]).toEqual([7, '*a', '*b']);
});

it("lets --models name them, and lets one replace the library's", async () => {
  expect(await chosen(`module.exports = ${model('a')};`, ['a', 'smith'])).toEqual(['*a', 'smith']);
  const ids = await chosen(`exports.own = ${model('brown-resnick')};`);
  expect([ids.length, ids[2]]).toEqual([5, '*brown-resnick']);
});

it.each([
  [`exports.all = [${model('a')}];`, undefined, /exports no model.*It exports: all/],
  [`exports.a = ${model('a')}; exports.b = ${model('a')};`, undefined, /distinct ids, got "a" twice/],
  [`exports.a = ${model('a')};`, ['b'], /one of yours \(a\).*got "b"/],
])('names what is wrong: %#', (code, models, message) =>
  expect(chosen(code, models)).rejects.toThrow(message),
);
