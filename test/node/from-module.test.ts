import { createRequire } from 'node:module';
import { relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { fromModule } from '../../src/node';
import { fingerprintModule } from '../../src/node/modules';
import { moduleLoader } from '../../src/node/module-loader';
import { createResolve } from '../../src/workers/serve';
import { InputError } from '../../src/validation/errors';
import { buildLibrary, type Build } from '../support/build';
import { runNode } from '../support/processes';

let build: Build;
let values: string;

beforeAll(async () => {
  build = await buildLibrary(['node/index']);
  values = build.write(
    'my models/values #1.cjs',
    `exports.plain = Object.freeze({ id: 'plain', twice(x) { return this.factor * x; }, factor: 2 });
     exports.correlation = Object.assign((distance) => Math.exp(-distance), { id: 'exponential' });
     exports.instance = new (class { #rate = 3; get rate() { return this.#rate; } mean() { return 1 / this.#rate; } })();
     exports.number = 4;
     exports.promise = Promise.resolve({});`,
  );
});
afterAll(() => build.remove());

describe('fromModule', () => {
  it('takes a path or a URL, and sets the source on a copy', async () => {
    const url = pathToFileURL(values);
    for (const location of [values, relative('.', values), url, url.href]) {
      const plain = await fromModule<any>(location, 'plain');
      expect(plain.source).toEqual({ module: url.href, export: 'plain' });
      expect(plain.twice(4)).toBe(8);
    }
    expect(createRequire(values)(values).plain).not.toHaveProperty('source');
  });

  it('gives an altered copy no source, since workers would not see the change', async () => {
    expect({ ...(await fromModule<any>(values, 'plain')), factor: 3 }).not.toHaveProperty('source');
  });

  it('keeps functions and instances working', async () => {
    const correlation = await fromModule<any>(values, 'correlation');
    expect([correlation(1), correlation.id]).toEqual([Math.exp(-1), 'exponential']);
    expect(createRequire(values)(values).correlation).not.toHaveProperty('source');
    const instance = await fromModule<any>(values, 'instance');
    expect([instance.rate, instance.mean()]).toEqual([3, 1 / 3]);
  });

  it.each([
    [
      () => fromModule('./absent.js', 'a'),
      /no module at .*absent\.js\. Paths start from the working directory/,
    ],
    [() => fromModule(build.folder, 'a'), /is a folder/],
    [() => fromModule(values, 'plian'), /no export "plian"\. It exports: plain, correlation/],
    [() => fromModule(values, 'toString'), /no export "toString"/],
    [() => fromModule(values, 'number'), /must be an object or a function, got 4/],
    [() => fromModule(values, 'promise'), /got a promise/],
    [() => fromModule(values, 1 as any), /exportName must be a string/],
    [() => fromModule(undefined as any), /location must be a path or a file: URL, got undefined/],
    [() => fromModule(new URL('data:text/javascript,')), /location must be a path or a file: URL/],
  ])('names what is wrong: %#', async (call, message) => {
    await expect(call()).rejects.toThrow(message);
    await expect(call()).rejects.toBeInstanceOf(InputError);
  });

  it('refuses the running script', async () => {
    const script = build.write(
      'self.mjs',
      `import { fromModule } from 'maxstable/node';
       export const problem = {};
       await fromModule(import.meta.url, 'problem');`,
    );
    expect((await runNode([script])).stderr).toMatch(
      /is the running script.*Move problem to a module of its own/,
    );
  });

  it('loads ESM, ESM with top-level await and CommonJS, here and on a thread', async () => {
    build.write('a.mjs', `export const job = { run: (x) => x + 1 };`);
    build.write('b.mjs', `const step = await 2; export default { run: (x) => x + step };`);
    build.write('c.cjs', `module.exports = { run: (x) => x + 3 };`);
    const script = build.write(
      'formats.mjs',
      `import { fromModule, threadPool } from 'maxstable/node';
       const pool = threadPool({ workers: 1 });
       for (const args of [['a.mjs', 'job'], ['b.mjs'], ['c.cjs']]) {
         const job = await fromModule(...args);
         console.log(job.run(10), await pool.run({ describe: () => job.source }, 20));
       }`,
    );
    const ended = await runNode([script], { cwd: build.folder, env: { ...process.env, FORCE_COLOR: '0' } });
    expect(ended).toMatchObject({ code: 0, stdout: '11 21\n12 22\n13 23\n', stderr: '' });
  });

  it('loads TypeScript and what it imports, in an ESM project without ts-node', async () => {
    build.write('typed/package.json', '{ "type": "module" }');
    build.write('typed/one.ts', 'export enum Step { One = 1 }');
    build.write('typed/ten.ts', 'export const ten: number = 10;');
    build.write('typed/hundred.ts', 'export default 100 as number;');
    build.write(
      'typed/job.ts',
      `import { Step } from './one'; import { ten } from './ten.js'; import hundred from './hundred.ts';
       export { threadPool } from 'maxstable/node';
       export default { run: (x: number): number => x + Step.One + ten + hundred };`,
    );
    const script = build.write(
      'typed/main.js',
      `import { fromModule, threadPool } from 'maxstable/node';
       const job = await fromModule('typed/job.ts');
       console.log(job.run(1000), await threadPool({ workers: 1 }).run({ describe: () => job.source }, 2000));
       await fromModule('typed/ten.ts').catch((error) => console.log(error.message.split('ten.ts ')[1]));`,
    );
    const ended = await runNode([script], { cwd: build.folder, env: { ...process.env, FORCE_COLOR: '0' } });
    expect(ended).toMatchObject({
      code: 0,
      stdout: '1111 2111\nhas no export "default". It exports: ten.\n',
      stderr: '',
    });
  });
});

describe('resolve', () => {
  const builders = {
    sum: async ({ parts }: any, resolve: any) => (await resolve(parts[0])).factor + (await resolve(parts[1])),
    constant: (value: number) => value,
  };
  const nested = (module: string) => ({
    builtin: 'sum',
    args: {
      parts: [
        { module, export: 'plain' },
        { builtin: 'constant', args: 5 },
      ],
    },
  });

  it('lets builders resolve further sources', async () => {
    expect(await createResolve(builders, moduleLoader())(nested(pathToFileURL(values).href))).toBe(7);
  });

  it('loads only listed modules once there is a list', async () => {
    const fingerprint = fingerprintModule(values);
    const resolve = createResolve(
      builders,
      moduleLoader(
        new Map([
          [fingerprint, values],
          ['older', values],
        ]),
      ),
    );
    expect(await resolve(nested(`values.cjs#${fingerprint}`))).toBe(7);
    await expect(resolve(nested('values.cjs#older'))).rejects.toThrow(/has changed since its worker started/);
    await expect(resolve(nested(pathToFileURL(values).href))).rejects.toThrow(
      /no module with the same content/,
    );
  });
});
