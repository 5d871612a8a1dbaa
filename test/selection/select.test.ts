import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import {
  brownResnick,
  extremalT,
  matern,
  paperSettings,
  selectModel,
  simulate,
  tCopula,
  uniform,
  logNormal,
} from '../../src';
import { checkResult } from '../../src/selection/open-result';
import { modelsOf } from '../../src/selection/result';
import { disagreementNotices } from '../../src/selection/summaries';
import { buildLibrary } from '../support/build';
import { benchmarkSites } from '../support/spatial';

const sites = benchmarkSites.slice(0, 8);
const frechet = simulate(brownResnick, { range: 3, smooth: 1 }, sites, { years: 15, seed: 1 });
const maxima = frechet.map((row) => row.map((z) => 30 + 2 * Math.log(z)));
const data = { sites, maxima };
const tiny = {
  statistics: 'paper',
  trainingSize: 1000,
  particles: 100,
  minAcceptance: 0.1,
  seed: 1,
} as const;
/** The default statistics, learner and sampler, as small as they go. */
const two = {
  models: [brownResnick, extremalT(matern)],
  trainingSize: 600,
  particles: 50,
  maxRounds: 3,
  seed: 1,
};

describe('selectModel', () => {
  it.each([
    ['the defaults', { statistics: undefined, maxRounds: 2 }, false],
    ["the paper's settings", paperSettings, true],
  ])(
    'gives a whole result on %s, with gaps and ties, and leaves its input alone',
    async (_, settings, warnsOfTies) => {
      const untidy = maxima.map((row, year) =>
        Object.freeze(row.map((value, site) => ((year + site) % 9 ? Math.round(value) : NaN))),
      );
      const result = await selectModel(
        { sites, maxima: untidy },
        { ...tiny, ...settings, trainingSize: 600 },
      );
      checkResult(result);
      expect(Object.values(result.probabilities).reduce((a, b) => a + b)).toBeCloseTo(1, 12);
      expect(Object.keys(result.fits)).toEqual(modelsOf(result).map(({ id }) => id));
      expect(result.data.maxima[0][0]).toBeNull();
      expect(/rounded enough for ties to matter/.test(result.warnings.join())).toBe(warnsOfTies);
      expect(
        JSON.stringify([result.particles, result.posterior, result.classifier.test, result.probabilities]),
      ).not.toContain('null');
    },
  );

  it('takes minima as negated maxima', async () => {
    const upper = await selectModel(data, two);
    const lower = await selectModel(
      { sites, maxima: maxima.map((row) => row.map((value) => -value)), tail: 'lower' },
      two,
    );
    expect(lower.settings.statistics).not.toBe('paper');
    expect(lower.particles).toEqual(upper.particles);
    expect(lower.data.maxima[0][0]).toBe(-maxima[0][0]);
  });

  it('estimates parameters with one model, under a prior of your own', async () => {
    const priors = { ratio: logNormal(0, 0.01), 'brown-resnick': { smooth: uniform(0.9, 1.1) } };
    const result = await selectModel(data, { ...tiny, models: [brownResnick], priors });
    expect([result.probabilities, result.classifier]).toEqual([{ 'brown-resnick': 1 }, null]);
    expect(
      result.particles.every(
        ({ params }) => Math.abs(params.smooth - 1) <= 0.1 && Math.abs(params.ratio - 1) < 0.06,
      ),
    ).toBe(true);
    expect(result.models[0].prior.smooth).toEqual({ name: 'uniform', args: [0.9, 1.1] });
  });

  it('splits two copies of one model by their weights', async () => {
    const models = [brownResnick, { ...brownResnick, id: 'copy' }];
    const result = await selectModel(data, {
      ...tiny,
      models,
      weights: { copy: 3 },
      particles: 400,
      level: 0.999,
    });
    expect(result.intervals.copy.lower).toBeGreaterThan(0.5);
    expect(result.intervals.copy.lower).toBeLessThan(0.75);
    expect(result.intervals.copy.upper).toBeGreaterThan(0.75);
  });

  it('resumes from its first, middle and last saves to the same result, and refuses other data', async () => {
    const saves = [];
    const store = (text) => ({
      name: 'memory',
      load: async () => text,
      save: async (next) => void saves.push(next),
    });
    const whole = await selectModel(data, { ...two, checkpoint: store(undefined) });
    for (const text of [saves[0], saves[saves.length >> 1], ...saves.slice(-2)])
      expect(await selectModel(data, { ...two, checkpoint: store(text) })).toEqual(whole);
    await expect(
      selectModel({ sites, maxima: maxima.slice(1) }, { ...two, checkpoint: store(saves[0]) }),
    ).rejects.toThrow(/other data or settings.*maxima/);
  });

  const change = (year, site, value) => maxima.with(year, maxima[year].with(site, value));
  it.each([
    [{ sites, maxima: change(2, 3, Infinity) }, {}, /maxima\[2\]\[3\] must be a finite number.*got Infinity/],
    [{ sites, maxima: maxima.with(4, [1, 2]) }, {}, /maxima\[4\] must have 8 values/],
    [{ sites, maxima: maxima.map((row) => row.with(1, 7)), ids: [...'abcdefgh'] }, {}, /Station b/],
    [{ sites: sites.with(5, sites[2]), maxima, ids: [...'abcdefgh'] }, {}, /Stations c and f coincide/],
    [{ sites: sites.with(5, [NaN, 1]), maxima }, {}, /sites\[5\]\[0\] must be a finite number/],
    [{ sites: sites.slice(0, 2), maxima }, {}, /from 3 to 1000 sites, got 2/],
    [{ sites, maxima: maxima.slice(0, 4) }, {}, /at least 5 years/],
    [{ ...data, ids: [...'abcdefga'] }, {}, /ids must be distinct, got "a" twice/],
    [{ ...data, lonlat: true }, {}, /data has an unknown key "lonlat"/],
    [{ sites, maxima: change(0, 0, -1) }, { margins: 'frechet' }, /positive/],
    [data, { particle: 10 }, /unknown key "particle"/],
    [data, { particles: 1e9 }, /particles must be an integer from 2 to 1000000/],
    [data, { models: [extremalT] }, /models\[0\] must be a model/],
    [data, { weights: { smith: 2 } }, /weights has an unknown key "smith"/],
    [
      data,
      { priors: { smooth: uniform(0, 3) } },
      /prior of smooth in "extremal-t-powexp" must keep to .*at most 2/,
    ],
  ])('refuses bad input before any work %#', async (input: any, options: any, message) => {
    const stages = [];
    await expect(
      selectModel(input, { ...options, onProgress: ({ stage }) => stages.push(stage) }),
    ).rejects.toThrow(message);
    expect(stages).toEqual([]);
  });
});

describe('on threads', () => {
  let build, library, node;
  beforeAll(async () => {
    build = await buildLibrary(['index', 'node/index']);
    [library, node] = [build.load('index'), build.load('node/index')];
  });
  afterAll(() => build.remove());

  async function onThreads(workers, options) {
    const executor = node.threadPool({ workers });
    return library.selectModel(data, { ...options, executor }).finally(() => executor.close());
  }

  it('one seed gives one result with no executor and 1, 2 and 4 workers', async () => {
    const options = { ...tiny, statistics: undefined, trainingSize: 250, maxRounds: 3 };
    const here = await library.selectModel(data, options);
    for (const workers of [1, 2, 4]) expect(await onThreads(workers, options)).toEqual(here);
  });

  it("runs a user's model and correlation function, and shows how if they are closures", async () => {
    const file = build.write(
      'own.mjs',
      `import { uniform } from 'maxstable';
      export const cauchy = { id: 'cauchy', value: (h, smooth) => (1 + h * h) ** -smooth };
      export const independent = {
        id: 'independent',
        prior: { unused: uniform(0, 1) },
        simulate: (_, sites, { years, random }) => Array.from({ length: years }, () => sites.map(() => 1 / random.exponential())),
      };`,
    );
    const models = [
      library.extremalT(await node.fromModule(file, 'cauchy')),
      await node.fromModule(file, 'independent'),
    ];
    const result = await onThreads(2, { ...tiny, models });
    expect(result).toEqual(await library.selectModel(data, { ...tiny, models }));
    expect(result.probabilities['extremal-t-cauchy']).toBeGreaterThan(0.9);
    expect(() => modelsOf(result)).toThrow(/your own model "extremal-t-cauchy"/);
    const altered = { ...library.brownResnick, fixed: { smooth: 1 } };
    await expect(onThreads(1, { ...tiny, models: [altered] })).rejects.toThrow(/holds closures/);
    const closure = library.tCopula({ id: 'own', value: (h) => Math.exp(-h) });
    await expect(onThreads(1, { ...tiny, models: [closure] })).rejects.toThrow(
      /"t-copula-own" holds closures[^]*fromModule/,
    );
  });
});

it('a stored result of format 1 opens', () => {
  const result = JSON.parse(readFileSync(join(__dirname, '../fixtures/result-1.json'), 'utf8'));
  checkResult(result);
  expect(modelsOf(result).map(({ id }) => id)).toEqual(Object.keys(result.probabilities));
  expect(() => checkResult({ ...result, format: { ...result.format, version: 99 } })).toThrow(
    /format version 99/,
  );
  expect(() => checkResult({ ...result, particles: undefined })).toThrow(/result.particles must be an array/);
});

it('warns when the sampler and the classifier disagree, naming the widest gap', () => {
  const warnings = (a, b) =>
    disagreementNotices({ a, b, c: 1 - a - b }, { probabilities: { a: 0.3, b: 0.5, c: 0.2 } } as any).map(
      ({ message }) => message,
    );
  expect(warnings(0.4, 0.4)).toEqual([]);
  expect(warnings(0.5, 0.2)).toEqual([
    expect.stringMatching(/gives "b" 0.20, but the classifier alone gives it 0.50/),
  ]);
});

it('a stored checkpoint of format 1 resumes from its last round', async () => {
  const stored = JSON.parse(readFileSync(join(__dirname, '../fixtures/selection-checkpoint-1.json'), 'utf8'));
  const checkpoint = {
    name: 'fixture',
    load: async () => JSON.stringify(stored.checkpoint),
    save: async () => {},
  };
  const stages = new Set();
  const options = { ...stored.options, models: [brownResnick, tCopula(matern)], checkpoint };
  const { rounds } = await selectModel(stored.data, {
    ...options,
    onProgress: ({ stage }) => stages.add(stage),
  });
  expect([...stages]).toEqual(['fitting', 'sampling']);
  expect([rounds.length, rounds.slice(0, 2)]).toEqual([3, stored.rounds]);
});
