import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { brownResnick, simulate } from '../../src';
import { formatCsv, formatMaxima } from '../../src/io';
import { irishResult, shuffleStation } from '../selection/checks/results';
import { buildLibrary } from '../support/build';

const select = [
  'select',
  'maxima.csv',
  '--sites',
  'sites.csv',
  '--models',
  'brown-resnick',
  '--workers',
  '1',
];
const small = ['--paper', '--training-size', '500', '--particles', '50', '--max-simulations', '1000'];
const suggestion = /Warning: Station BIR agrees with its neighbours less.*--exclude BIR\./;

let build;
beforeAll(async () => {
  build = await buildLibrary(['cli/main']);
  const { planarSites, data } = irishResult();
  const [sites, ids] = [planarSites.slice(0, 8), data.ids.slice(0, 8)];
  const sound = simulate(brownResnick, { range: 1500, smooth: 1 }, sites, { years: 25, seed: 1 });
  const maxima = shuffleStation(sound, 5, 1).map((row) => row.map((value) => 20 + Math.log(value)));
  build.write('maxima.csv', formatMaxima({ ids, maxima, years: maxima.map((_, year) => 1990 + year) }));
  build.write(
    'sites.csv',
    formatCsv([['id', 'x', 'y'], ...sites.map((site, index) => [ids[index], ...site])]),
  );
  build.write('cut/result.json', '{"format":');
});
afterAll(() => build.remove());

const command = (...args) =>
  spawnSync('node', [build.path('cli/main'), ...args], { cwd: build.folder, encoding: 'utf8' });
const read = (path) => readFileSync(join(build.folder, path), 'utf8');

it('select suggests --exclude without --out', () => {
  expect(command(...select, ...small)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(suggestion),
  });
});

it('report rebuilds what select --out wrote, on another number of threads', () => {
  expect(command(...select, ...small, '--out', 'run').stderr).toMatch(suggestion);
  expect(read('run/particles.csv')).toMatch(
    /^model,weight,distance,range,smooth,angle,ratio\nbrown-resnick,/,
  );
  const rebuilt = command('report', 'run/result.json', '--out', 'again', '--workers', '2');
  expect(rebuilt).toMatchObject({ status: 0, stdout: '', stderr: expect.stringMatching(suggestion) });
  expect(read('again/report.html')).toBe(read('run/report.html'));
});

it('report writes beside the result, with the title and return period asked for', () => {
  build.write('old/result.json', JSON.stringify(irishResult()));
  command(
    'report',
    'old/result.json',
    '--title',
    'Wind & <gusts>',
    '--return-period',
    '20',
    '--draws',
    '200',
    '--workers',
    '1',
  );
  expect(read('old/report.html')).toMatch(
    /<h1>Wind &amp; &lt;gusts&gt;<[^]*beside 200 data sets[^]*20-year level/,
  );
});

it.each([
  [['nowhere.json'], /Cannot read nowhere.json/],
  [['cut/result.json'], /not a result of maxstable select/],
  [['cut/result.json', '--return-period', '1'], /--return-period must be/],
])('report refuses %j', (args, message) => {
  expect(command('report', ...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(existsSync(join(build.folder, 'cut/report.html'))).toBe(false);
});
