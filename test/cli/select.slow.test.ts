import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { buildLibrary } from '../support/build';

const data = resolve(__dirname, '../../examples/data/irish-wind');
const files = [join(data, 'maxima.csv'), '--sites', join(data, 'sites.csv')];
const small = [
  '--models',
  'brown-resnick,t-copula-powexp',
  '--training-size',
  '1000',
  '--particles',
  '100',
  '--max-simulations',
  '6000',
];

let build;
beforeAll(async () => void (build = await buildLibrary(['cli/main'])));
afterAll(() => build.remove());

const command = (...args) =>
  spawnSync('node', [build.path('cli/main'), ...args], { cwd: build.folder, encoding: 'utf8' });
const read = (path) => readFileSync(join(build.folder, path), 'utf8');

describe('maxstable select', () => {
  let first;
  beforeAll(() => void (first = command('select', ...files, ...small, '--out', 'first')));

  it('prints tables of the result that it saves, with progress apart', () => {
    expect(first.status, first.stderr).toBe(0);
    const { probabilities, data } = JSON.parse(read('first/result.json'));
    const [, printed, decimals] = /Brown-Resnick +(0\.(\d{1,2})) /.exec(first.stdout);
    expect(printed).toBe(probabilities['brown-resnick'].toFixed(decimals.length));
    expect(first.stdout).toContain('range (km)');
    expect(first.stderr).toMatch(/12 stations[^]*Sampling/);
    expect(data.names[0]).toBe("Roche's Point");
    expect(read('first/report.html')).toContain('<svg');
  });

  it('resumes to the same result after Ctrl-C, on another number of workers', async () => {
    const args = ['select', ...files, ...small, '--out', 'second', '--json'];
    const child = spawn('node', [build.path('cli/main'), ...args], { cwd: build.folder });
    child.stderr.on(
      'data',
      (text) => String(text).includes('Learning') && !child.killed && child.kill('SIGINT'),
    );
    expect((await once(child, 'exit'))[0]).toBe(130);
    expect(existsSync(join(build.folder, 'second/result.json'))).toBe(false);
    const resumed = command(...args, '--workers', '1');
    expect(resumed.stderr).toContain('Resuming');
    expect(resumed.stdout).toBe(read('first/result.json'));
  });

  it('never replaces a finished result', () => {
    const before = read('first/result.json');
    const other = () => command('select', ...files, ...small, '--out', 'first', '--seed', '2');
    expect(other()).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/other data or settings.*seed/),
    });
    rmSync(join(build.folder, 'first/checkpoint.json'));
    expect(other()).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/holds the result of another run/),
    });
    expect(read('first/result.json')).toBe(before);
  });

  it.each([
    [['nowhere.csv', ...files.slice(1)], /Cannot read nowhere.csv/],
    [[...files, '--particles', 'many'], /--particles.*positive integer/],
    [[...files, '--models', 'gauss'], /--models must be 'wide'.*got "gauss"/],
    [[...files, '--exclude', 'XYZ'], /XYZ/],
    [
      [...files, '--reddis=redis://:secret@localhost'],
      /unknown option '--reddis=redis:\/\/\*\*\*@localhost'/,
    ],
  ])('exits with status 2 and no stack trace %#', (args, message) => {
    const { status, stdout, stderr } = command('select', ...args);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

describe('maxstable study', () => {
  const tiny = [
    ...small.slice(0, 2),
    '--training-size',
    '200',
    '--particles',
    '30',
    '--max-simulations',
    '600',
    '--data-sets',
    '2',
  ];

  it('prints the scores that it saves, and draws the box plots', () => {
    const { status, stdout, stderr } = command(
      'study',
      ...files.slice(1),
      '--record-length',
      '10',
      ...tiny,
      '--out',
      'study',
    );
    expect(status, stderr).toBe(0);
    const { abc, years } = JSON.parse(read('study/study.json'));
    expect(years).toBe(10);
    expect(stdout).toMatch(
      new RegExp(`ABC +${abc.rightModel.value.toFixed(2)} .* ${abc.logLoss.value.toFixed(2)} ±`),
    );
    expect(read('study/study.svg')).toContain('Brown-Resnick');
  });

  it.each([
    [files.slice(1), /Give --record-length/],
    [[...files, '--record-length', '10'], /not both/],
    [
      [...files.slice(1), '--record-length', '10', '--exclude', 'VAL'],
      /--exclude applies to a table of maxima/,
    ],
  ])('exits with status 2 %#', (args, message) => {
    expect(command('study', ...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });
});
