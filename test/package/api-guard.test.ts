import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { breaksBetween } from '../../scripts/api/breaks.mjs';
import { openDeclarations, shapesOf } from '../../scripts/api/surface.mjs';

const RELEASED = `
  export interface Options { size?: number; kind?: 'a' | 'b' }
  export interface Answer { value: number; notes: string[] }
  export declare function run(data: number[] | string, options?: Options): Promise<Answer>;
  export declare function show(answer: Answer): string;`;

const CHANGES: [string, string, RegExp?][] = [
  ['size?: number;', 'size?: number | string; extra?: boolean;'],
  ['value: number;', 'value: number; more: number;'],
  ["'a' | 'b'", 'string'],
  ['data: number[]', 'data: readonly number[]'],
  ['function show', 'function display', /show is gone/],
  ['size?: number;', '', /\.size is gone/],
  ['size?:', 'size:', /\.size.* (is now required|no longer takes)/],
  ['size?: number;', 'size?: number; extra: boolean;', /\.extra is new and required/],
  ["'a' | 'b'", "'a'", /kind no longer takes or gives "b"/],
  [' | string', '', /\(data\) no longer takes or gives string/],
  ['options?:', 'options:', /\(options\) is now required/],
  ['answer: Answer', 'answer: Answer, digits: number', /\(digits\) is new and required/],
  ['value: number', 'value: number | null', /\.value may now be null/],
  ['notes: string[]', '', /\.notes is gone/],
];

test('the guard of the released API passes additions, and fails on each kind of narrowing', () => {
  const folder = mkdtempSync(join(tmpdir(), 'api-'));
  const texts = [RELEASED, ...CHANGES.map(([from, to]) => RELEASED.replace(from, to))];
  const exports = texts.map((text, index) => {
    mkdirSync(join(folder, `${index}`));
    writeFileSync(join(folder, `${index}/index.d.ts`), text);
    return [`./${index}`, { require: { types: `${index}/index.d.ts` } }];
  });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ exports: Object.fromEntries(exports) }));
  const declarations = openDeclarations(folder);
  rmSync(folder, { recursive: true });

  const [released, ...changed] = declarations.entries.map(([, symbols]) => ({
    ...shapesOf({ ...declarations, entries: [['library', symbols]] }),
    flags: {},
  }));
  CHANGES.forEach(([, to, expected], index) =>
    expect(breaksBetween(released, changed[index]).join('\n'), to).toMatch(expected ?? /^$/),
  );
});

test('it fails on a flag that is gone or narrowed', () => {
  const surface = (flags) => ({ exports: {}, shapes: [], flags });
  const released = surface({ 'run --kind': { value: 'required', choices: ['a', 'b'] } });
  const breaks = (flag) => breaksBetween(released, surface({ 'run --kind': flag }));
  expect(breaks({ value: 'required', choices: ['a', 'b', 'c'] })).toEqual([]);
  expect(breaks(undefined)).toEqual(['run --kind is gone']);
  expect(breaks({ value: 'required', choices: ['a'] })).toEqual(['run --kind no longer takes b']);
  expect(breaks({ value: 'none' })).toHaveLength(1);
});
