// The packed package, installed in another project: on each Node, under each runner, bundled, and within limits.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import manifest from '../../package.json';
import { start, until } from '../support/processes';

const root = resolve(__dirname, '../..');
const scratch = mkdtempSync(join(tmpdir(), 'maxstable-environments-'));
const project = join(scratch, 'project');
const VERSIONS = [20, 22, 24];
const nodeOf = (version: number) => join(scratch, `node-${version}/node_modules/node/bin/node`);
const installed = (path: string) => join(project, 'node_modules', path);

const COMMAND = installed('maxstable/dist/cli/main.js');
const DATA = installed('maxstable/examples/data/irish-wind');
const SELECT = [COMMAND, 'select', `${DATA}/maxima.csv`, '--sites', `${DATA}/sites.csv`, '--json'];
const SMALL = ['--training-size', '600', '--particles', '50', '--max-simulations', '1500'];
const RESULT = JSON.stringify(join(root, 'test/fixtures/result-1.json'));

function write(name: string, text: string): string {
  mkdirSync(dirname(join(project, name)), { recursive: true });
  writeFileSync(join(project, name), text);
  return join(project, name);
}

function npm(cwd: string, ...args: string[]): void {
  execFileSync('npm', [...args, '--no-audit', '--no-fund', '--prefer-offline'], { cwd, stdio: 'pipe' });
}

const launch = (program: string, args: string[], cwd = project, env = {}) =>
  start(program, args, { cwd, env: { ...process.env, FORCE_COLOR: '0', ...env } });

/** What a program prints, if it succeeds. */
async function output(...args: Parameters<typeof launch>): Promise<string> {
  const { code, stdout, stderr } = await launch(...args).ended;
  expect(code, stderr).toBe(0);
  return stdout;
}

beforeAll(() => {
  for (const version of VERSIONS) {
    const allowed = JSON.stringify({ private: true, allowScripts: { node: true } }); // its script picks the binary
    npm(dirname(write(`../node-${version}/package.json`, allowed)), 'install', `node@${version}`);
  }
  write('package.json', '{ "private": true }');
  npm(root, 'pack', '--ignore-scripts', '--pack-destination', scratch);
  npm(project, 'install', '--ignore-scripts', join(scratch, `maxstable-${manifest.version}.tgz`), 'jest@30');
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

describe.each(VERSIONS)("a user's TypeScript on Node %i", (version) => {
  const tool = (path: string) => join(root, 'node_modules', path);
  const runners = {
    'node, commonjs': ['main.js'],
    'node, module': ['main.js'],
    'ts-node, commonjs': [tool('ts-node/dist/bin.js'), 'main.ts'],
    'ts-node, module': ['--loader', tool('ts-node/esm.mjs'), 'main.ts'],
    'tsx, commonjs': [tool('tsx/dist/cli.mjs'), 'main.ts'],
    'tsx, module': [tool('tsx/dist/cli.mjs'), 'main.ts'],
  };

  it.each(Object.entries(runners))('loads with its imports under %s', async (name, args) => {
    const type = name.split(', ')[1];
    const folder = dirname(write(`${type}/package.json`, JSON.stringify({ type })));
    const config = {
      compilerOptions: { module: 'NodeNext', target: 'ES2022' },
      'ts-node': { transpileOnly: true },
    };
    write(`${type}/tsconfig.json`, JSON.stringify(config));
    write(`${type}/one.ts`, 'export enum Step { One = 1 }');
    write(
      `${type}/ten.ts`,
      `import { uniform } from 'maxstable/random'; export const ten: number = uniform(0, 20).quantile(0.5);`,
    );
    write(`${type}/hundred.ts`, 'export default 100 as number;');
    write(
      `${type}/job.ts`,
      `import { Step } from './one'; import { ten } from './ten.js'; import hundred from './hundred.ts';
       export const job = { run: (x: number): number => x + Step.One + ten + hundred };`,
    );
    const main = `fromModule('job.ts', 'job').then(async (job) =>
      console.log(job.run(1000), await threadPool({ workers: 1 }).run({ describe: () => job.source }, 2000)));`;
    const imports = `import { fromModule, threadPool } from 'maxstable/node';`;
    write(`${type}/main.ts`, imports + main);
    write(
      `${type}/main.js`,
      (type === 'module' ? imports : `const { fromModule, threadPool } = require('maxstable/node');`) + main,
    );
    expect(await output(nodeOf(version), args, folder)).toBe('1111 2111\n');
  });
});

it("selects a user's model to the same result on each Node, then reports it and gives its risk", async () => {
  // Outside the project, as when the command is run by npx.
  const module = write(
    '../elsewhere/shock.ts',
    `import { uniform, type CustomModel } from 'maxstable';
     export const shock: CustomModel = {
       id: 'common-shock',
       prior: { share: uniform(0, 1) },
       simulate: ({ share }, sites, { years, random }) =>
         Array.from({ length: years }, () => {
           const common = share / random.exponential();
           return sites.map(() => Math.max(common, (1 - share) / random.exponential()));
         }),
     };`,
  );
  const args = [...SELECT, ...SMALL, '--module', module, '--models', 'common-shock,brown-resnick'];
  const texts: string[] = [];
  for (const version of VERSIONS) texts.push(await output(nodeOf(version), args));
  const [first, ...others] = texts.map((text) => JSON.parse(text));
  expect(Object.keys(first.probabilities)).toEqual(['common-shock', 'brown-resnick']);
  for (const other of others) {
    expect(other.simulations).toBe(first.simulations);
    expect(other.probabilities['common-shock']).toBeCloseTo(first.probabilities['common-shock'], 9);
  }

  const [node, result] = [nodeOf(24), write('own/result.json', texts[0])];
  await output(node, [COMMAND, 'report', result, '--module', module, '--draws', '200']);
  expect(readFileSync(join(project, 'own/report.html'), 'utf8')).not.toMatch(/holds no code/);
  const risk = [COMMAND, 'risk', result, '--at-least', '6', '--no-network', '--json'];
  expect(JSON.parse(await output(node, [...risk, '--module', module])).joint.points).toHaveLength(1);
  expect(await launch(node, risk).ended).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/again in --module/),
  });
});

describe('bundlers and test runners', () => {
  const bundle = (entry: string, outfile: string, format: 'esm' | 'cjs') =>
    build({ entryPoints: [entry], outfile, format, bundle: true, platform: 'node', logLevel: 'error' });

  it('runs an ESM bundle that draws a report, away from any package', async () => {
    const entry = write(
      'draws.mjs',
      `import { readFileSync } from 'node:fs';
       import { gamma, readResult } from 'maxstable';
       import { createReport } from 'maxstable/plot';
       export * from 'maxstable/io';
       const html = await createReport(readResult(readFileSync(${RESULT}, 'utf8')), { draws: 200 });
       console.log(html.split('<svg').length > 8, gamma(1, 1).quantile(0.5).toFixed(4));`,
    );
    await bundle(entry, join(scratch, 'alone/draws.mjs'), 'esm');
    expect(await output(process.execPath, [join(scratch, 'alone/draws.mjs')])).toBe('true 0.6931\n');
  });

  it("never starts an application's own worker.js", async () => {
    write('job.cjs', 'exports.job = { run: (x) => x + 1 };');
    const entry = write(
      'threads.cjs',
      `const { fromModule, threadPool } = require('maxstable/node');
       fromModule('job.cjs', 'job').then((job) => threadPool({ workers: 1 }).run({ describe: () => job.source }, 20))
         .then(console.log, (error) => console.log(error.message));`,
    );
    const printed: string[] = [];
    for (const folder of ['out', '../apart']) {
      write(`${folder}/node/worker.js`, 'console.log("a stranger"); process.exit(1);');
      await bundle(entry, join(project, folder, 'app.js'), 'cjs');
      printed.push(await output(process.execPath, [join(project, folder, 'app.js')]));
    }
    expect(printed).toEqual(['21\n', expect.stringMatching(/^Threads load.*keep the package installed/)]);
  });

  it('knows an InputError of the other build', async () => {
    const code = `import { createRequire } from 'node:module';
      const [esm, cjs] = [await import('maxstable'), createRequire(import.meta.url)('maxstable')];
      class Narrower extends esm.InputError {}
      const thrown = (library) => { try { library.uniform(1, 0); } catch (error) { return error; } };
      console.log(esm.InputError === cjs.InputError, thrown(cjs) instanceof esm.InputError, thrown(esm) instanceof cjs.InputError,
        thrown(cjs) instanceof Narrower, Object.assign(new Error(), { name: 'InputError' }) instanceof esm.InputError);`;
    expect(await output(process.execPath, [write('both.mjs', code)])).toBe('false true true false false\n');
  });

  it('works in Jest, and draws there with the flag that the manual gives', async () => {
    const read = `require('maxstable').readResult(require('node:fs').readFileSync(${RESULT}, 'utf8'))`;
    write(
      'plain.test.js',
      `test('threads', async () => {
         const { jointExceedance } = require('maxstable');
         const executor = require('maxstable/node').threadPool({ workers: 1 });
         const question = { returnPeriod: 10, atLeast: 2, seed: 1, maxSimulations: 20000, executor };
         expect((await jointExceedance(${read}, question)).probability).toBeGreaterThan(0.05);
         expect(require('maxstable/io').readMaxima('year,a,b\\n2000,1,2\\n2001,3,4').ids).toEqual(['a', 'b']);
       }, 100000);`,
    );
    write(
      'plot.test.js',
      `test('plot', async () => expect((await import('maxstable/plot')).plotProbabilities(${read})).toMatch('<svg'), 100000);`,
    );
    const jest = installed('jest/bin/jest.js');
    await output(nodeOf(20), [jest, 'plain.test.js']);
    await output(nodeOf(20), [jest, 'plot.test.js'], project, { NODE_OPTIONS: '--experimental-vm-modules' });
  });
});

describe.skipIf(process.platform !== 'linux')('limits', () => {
  const [ADDRESSES, DATA_CAP] = [`--as=${16 * 2 ** 30}`, `--data=${2 ** 30}`];
  const few = [...SMALL, '--models', 'brown-resnick,t-copula-powexp'];

  it.each(VERSIONS)(
    'the command finishes within 16 GB of addresses and 1 GB of data on Node %i',
    async (version) => {
      const size = version === 20 ? ['--quick'] : few;
      const text = await output('prlimit', [ADDRESSES, DATA_CAP, nodeOf(version), ...SELECT, ...size]);
      expect(JSON.parse(text).simulations).toBeGreaterThan(0);
    },
  );

  it('the command still stops at SIGINT within those addresses', async () => {
    const run = launch('prlimit', [ADDRESSES, process.execPath, ...SELECT]);
    await until(() => /fitting|simulating/i.test(run.printed.stderr));
    expect((await run.kill('SIGINT')).code).toBe(130);
  });

  it('too many workers are refused at once, with a number that then works', async () => {
    const select = (workers: string) => [DATA_CAP, process.execPath, ...SELECT, ...few, '--workers', workers];
    const { stderr } = await launch('prlimit', select('64')).ended;
    expect(stderr).not.toMatch(/fitting|\n\s+at /i);
    const [, fitting] = /ulimit -d\)\. Set --workers to (\d+)/.exec(stderr)!;
    await output('prlimit', select(fitting));
  });

  it('a program short of addresses is refused at once, with a flag that then works', async () => {
    const program = write(
      'limited.mjs',
      `import { brownResnick, selectModel, smith } from 'maxstable';
       import { threadPool } from 'maxstable/node';
       const { data } = JSON.parse((await import('node:fs')).readFileSync(${RESULT}, 'utf8'));
       const options = { models: [brownResnick, smith], trainingSize: 600, particles: 50, maxSimulations: 1500, seed: 1 };
       await selectModel(data, { ...options, executor: threadPool() }).then(
         () => console.log('done'), (error) => console.log(error.code, error.message));`,
    );
    const args = [ADDRESSES, process.execPath, program];
    const [, flag] = /^system-memory .*NODE_OPTIONS=([\w-]+)/.exec(await output('prlimit', args))!;
    expect(await output('prlimit', args, project, { NODE_OPTIONS: flag })).toBe('done\n');
  });
});
