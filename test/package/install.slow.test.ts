import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';

const root = resolve(__dirname, '../..');
const scratch = mkdtempSync(join(tmpdir(), 'maxstable-install-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });
const DATA = 'node_modules/maxstable/examples/data/irish-wind';

/** The Irish wind analysis on threads, and a figure; `load` is import or require. */
const analysis = (load) => `(async () => {
  const { readFileSync } = await ${load}('node:fs');
  const { selectModel, quickSettings } = await ${load}('maxstable');
  const { readStationData } = await ${load}('maxstable/io');
  const { threadPool } = await ${load}('maxstable/node');
  const { createReport } = await ${load}('maxstable/plot');
  const { data } = await readStationData({ maxima: readFileSync('${DATA}/maxima.csv'), sites: readFileSync('${DATA}/sites.csv') });
  const executor = threadPool();
  const result = await selectModel(data, { ...quickSettings, seed: 1, executor });
  const html = await createReport(result, { executor });
  console.log(JSON.stringify({ probabilities: result.probabilities, figures: html.split('<svg').length - 1 }));
})();`;

describe.each([
  [
    'a packed tarball',
    () =>
      join(
        scratch,
        JSON.parse(
          run(root, 'npm', 'pack', '--json', '--ignore-scripts', '--pack-destination', scratch).replace(
            /^[^]*?(?=^[[{])/m,
            '',
          ),
        )[0].filename,
      ),
  ],
  ['a git URL', () => `git+${pathToFileURL(root)}`],
])('installed from %s', (name, locate) => {
  const project = join(scratch, name.replaceAll(' ', '-'));

  beforeAll(() => {
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{ "private": true }');
    run(project, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', locate());
  });

  it('gives one answer from ESM, CommonJS and the command', () => {
    writeFileSync(join(project, 'main.mjs'), analysis('import'));
    writeFileSync(join(project, 'main.cjs'), analysis('require'));
    const [fromEsm, fromCommonJs] = ['main.mjs', 'main.cjs'].map((file) =>
      JSON.parse(run(project, 'node', file)),
    );
    const command = ['select', `${DATA}/maxima.csv`, '--sites', `${DATA}/sites.csv`, '--quick', '--json'];
    expect(Object.keys(fromEsm.probabilities)).toHaveLength(5);
    expect(fromEsm.figures).toBeGreaterThan(8);
    expect(fromCommonJs).toEqual(fromEsm);
    expect(JSON.parse(run(project, 'node_modules/.bin/maxstable', ...command)).probabilities).toEqual(
      fromEsm.probabilities,
    );
  });
});
