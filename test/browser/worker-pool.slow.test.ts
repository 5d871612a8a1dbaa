import { afterAll, beforeAll, expect, it } from 'vitest';
import { bundleScript, launchChromium, libraryScripts, serveScripts } from '../../bench/chromium';
import { brownResnick, matern, selectModel, simulate, tCopula } from '../../src';
import { workerPool } from '../../src/browser';
import { benchmarkSites } from '../support/spatial';

const sites = benchmarkSites.slice(0, 8);
const data = {
  sites,
  maxima: simulate(brownResnick, { range: 1, smooth: 1 }, sites, { years: 20, seed: 1 }),
};
const small = { trainingSize: 1000, particles: 100, maxSimulations: 3000, seed: 1 };

const OWN_WORKER = `import { serveTasks } from './src/browser';
  serveTasks({
    double: { run: (x) => 2 * x },
    forever: { run: () => { for (;;); } },
    broken: { run: () => { throw new RangeError('no good'); } },
  });`;

let browser, server;
beforeAll(async () => {
  server = await serveScripts({ ...(await libraryScripts()), '/own.mjs': await bundleScript(OWN_WORKER) });
  browser = await launchChromium();
});
afterAll(async () => {
  await browser?.close();
  server?.close();
});

/** Runs the body of an asynchronous function in a fresh page, with `library`, `data` and `small` in scope. */
async function inPage(body: string, path = '/') {
  const page = await browser.newPage();
  await page.goto(server.url + path);
  const run = `(async ({ data, small }) => { ${body} })(${JSON.stringify({ data, small })})`;
  return page.evaluate(run).finally(() => page.close());
}

it('gives the result of Node on any number of workers, with and without shared memory', async () => {
  const select = (workers: number) => `
    const executor = library.workerPool({ workers: ${workers} });
    const models = [library.brownResnick, library.tCopula(library.matern)];
    const result = await library.selectModel(data, { ...small, models, executor });
    return { result, sharesMemory: executor.sharesMemory };`;
  const [alone, together] = [await inPage(select(1)), await inPage(select(3), '/isolated')];
  expect([alone.sharesMemory, together.sharesMemory]).toEqual([false, true]);
  expect(together.result).toEqual(alone.result);

  // Engines may round a power or a logarithm differently in its last bit.
  const here = await selectModel(data, { ...small, models: [brownResnick, tCopula(matern)] });
  expect(alone.result.simulations).toBe(here.simulations);
  expect(alone.result.probabilities['brown-resnick']).toBeCloseTo(here.probabilities['brown-resnick'], 9);
});

it("serves a page's own values, reports their errors, and replaces a worker whose task was aborted", async () => {
  const found = await inPage(`
    const pool = library.workerPool({ workers: 1, createWorker: () => new Worker('/own.mjs', { type: 'module' }) });
    const job = (name) => ({ describe: () => library.fromWorker(name, {}).source });
    const failure = (promise) => promise.catch((error) => [error.name, error.message]);
    return {
      broken: await failure(pool.run(job('broken'), 0)),
      absent: await failure(pool.run(job('triple'), 0)),
      aborted: await failure(pool.run(job('forever'), 0, AbortSignal.timeout(200))),
      doubled: await Promise.all([1, 2, 3].map((x) => pool.run(job('double'), x))),
    };`);
  expect(found).toEqual({
    broken: ['RangeError', 'no good'],
    absent: ['InputError', expect.stringMatching(/no value named "triple".*They have: double/)],
    aborted: ['TimeoutError', expect.any(String)],
    doubled: [2, 4, 6],
  });
});

it('says so when the script of the workers is missing', async () => {
  const run = inPage(`
    const executor = library.workerPool({ createWorker: () => new Worker('/absent.mjs', { type: 'module' }) });
    await library.selectModel(data, { ...small, executor });`);
  await expect(run).rejects.toThrow(/script did not load.*createWorker/);
});

it('holds 100 classifiers in one page', async () => {
  const answers = await inPage(`
    const models = [library.brownResnick, library.tCopula(library.matern)];
    const classifier = await library.trainClassifier(data.sites, { years: 20, models, trainingSize: 200, seed: 1 });
    globalThis.held = Array.from({ length: 100 }, () => structuredClone(classifier));
    return held.map((each) => JSON.stringify(library.classify(each, data.maxima)));`);
  expect(answers).toHaveLength(100);
  expect(new Set(answers).size).toBe(1);
});

it('points to threads in Node', () => {
  expect(() => workerPool()).toThrow(/no Web Workers here.*threadPool/);
  expect(() => workerPool({ workers: 0 })).toThrow(/workers must be an integer/);
});
