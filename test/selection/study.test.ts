import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import {
  brownResnick,
  logNormal,
  paperSettings,
  poweredExponential,
  simulationStudy,
  tCopula,
  uniform,
} from '../../src';
import { plotStudy } from '../../src/plot';
import { readCandidates } from '../../src/selection/candidates';
import { readRecords } from '../../src/selection/records';
import { drawDataSet } from '../../src/selection/study/data-set';
import { readStudy } from '../../src/selection/study/stored';
import { scoreClic, scoreIntervals, scoreProbabilities } from '../../src/selection/study/scoring';
import { benchmarkSites, columnOf } from '../support/spatial';

const sites = benchmarkSites.slice(0, 6);
const models = [brownResnick, tCopula(poweredExponential)];
const small = { years: 12, models, dataSets: 3, trainingSize: 300, particles: 40, maxRounds: 2, seed: 1 };

describe('scores, against sums done by hand', () => {
  const stored: any = [
    { id: 'a', family: 'x' },
    { id: 'b', family: 'x' },
    { id: 'c', family: 'y' },
  ];
  const run = (model, [a, b, c], clic) => ({ model, probabilities: { a, b, c }, clic, effectiveSize: 100 });
  const runs: any = [
    run('a', [0.3, 0.3, 0.4], { a: 1, b: 2, c: 3 }),
    run('a', [0.5, 0.25, 0.25], { b: 2, c: 1 }),
    run('b', [0.1, 0.8, 0.1], { a: 1, b: 2, c: 3 }),
    run('c', [1, 0, 0], { c: 3 }),
  ];

  it('of probabilities: a family is chosen by its total, and a probability of 0 counts as half a particle', () => {
    const scores = scoreProbabilities(runs, stored, 'probabilities');
    expect(scores.misclassification).toEqual([
      [0.5, 0, 0.5],
      [0, 1, 0],
      [1, 0, 0],
    ]);
    expect(scores.averageProbabilities[0]).toEqual([0.4, 0.275, 0.325]);
    expect([scores.rightModel.value, scores.rightFamily.value, scores.rightFamily.standardError]).toEqual([
      0.5, 0.75, 0.25,
    ]);
    expect(scores.logLoss.value).toBeCloseTo(-Math.log(0.3 * 0.5 * 0.8 * 0.005) / 4, 12);
  });

  it('of CLIC: the lowest of those that exist', () => {
    expect(scoreClic(runs, stored)).toMatchObject({
      rightModel: { value: 0.5 },
      rightFamily: { value: 0.75 },
    });
    expect(scoreClic([...runs, run('a', [1, 0, 0], {})], stored)).toBeNull();
  });

  it("of intervals: widths are on the prior's scale", () => {
    const candidates: any = [{ model: { id: 'a' }, prior: { u: uniform(0, 10), v: logNormal(0, 1) } }];
    const posterior = { u: { lower: 1, upper: 2.9 }, v: { lower: 1, upper: Math.exp(1.959964) } };
    const own: any = [2, 5].map((value) => ({ model: 'a', params: { u: value, v: value }, posterior }));
    expect(scoreIntervals(own, candidates, 0.95)).toMatchObject({
      u: { count: 2, coverage: { value: 0.5 }, relativeWidth: expect.closeTo(0.2, 9) },
      v: { coverage: { value: 1 }, relativeWidth: expect.closeTo(0.5, 6) },
    });
  });
});

it("a data set like yours has each station's own values and gaps; minima are maxima negated", () => {
  const like = Array.from({ length: 12 }, (_, year) =>
    sites.map((_, site) => (year === site ? NaN : site + year)),
  );
  const draw = (options, margins) =>
    drawDataSet(readRecords(sites, options), readCandidates({ models }, 2), margins, 1, 0).data.maxima;
  const maxima = draw({ like, tail: 'lower' }, 'own');
  expect(maxima).not.toEqual(like);
  sites.forEach((_, site) => {
    expect(maxima[site][site]).toBeNaN();
    expect(columnOf(maxima, site).sort()).toEqual(columnOf(like, site).sort());
  });
  expect(draw({ years: 12, tail: 'lower' }, 'gumbel')).toEqual(
    draw({ years: 12 }, 'gumbel').map((row) => row.map((value) => -value)),
  );
});

describe('simulationStudy', () => {
  it('imitates rounded records by rounding, and trains for each', async () => {
    const like = Array.from({ length: 12 }, (_, year) =>
      sites.map((_, site) => (year === site ? NaN : year % 7)),
    );
    const learning = new Set();
    const onProgress = ({ done, selection }: any) => selection?.stage === 'learning' && learning.add(done);
    await simulationStudy(sites, { ...small, like, dataSets: 2, trainingSize: 100, onProgress });
    expect([...learning]).toEqual([0, 1]);
  });

  it('trains once, resumes to the same result, and refuses the checkpoint of another study', async () => {
    const saves = [];
    const store = (text) => ({
      name: 'memory',
      load: async () => text,
      save: async (next) => void saves.push(next),
    });
    const learning = new Set();
    const onProgress = ({ done, selection }: any) => selection?.stage === 'learning' && learning.add(done);
    const study = await simulationStudy(sites, { ...small, checkpoint: store(undefined), onProgress });
    expect([...learning]).toEqual([0]);
    expect(study.runs.map(({ model }) => model)).toEqual([
      'brown-resnick',
      't-copula-powexp',
      'brown-resnick',
    ]);
    expect(study.warnings).toContain('In 3 of 3 data sets, a budget stopped the sampler early.');
    const saved = saves.at(-2);
    learning.clear();
    expect(await simulationStudy(sites, { ...small, checkpoint: store(saved), onProgress })).toEqual(study);
    expect(learning.size).toBe(0);
    await expect(simulationStudy(sites, { ...small, years: 13, checkpoint: store(saved) })).rejects.toThrow(
      /other data or settings/,
    );
  });

  it("runs the paper's procedure on each data set", async () => {
    const { settings, runs } = await simulationStudy(sites, { ...paperSettings, ...small, dataSets: 2 });
    expect(settings).toMatchObject({ margins: 'gev', statistics: 'paper', learner: 'stepwise' });
    for (const { clic } of runs) expect(Object.keys(clic)).toEqual(models.map(({ id }) => id));
  });

  it.each([
    [{ dataSets: 1 }, /dataSets must be an integer from 2/],
    [{ years: undefined }, /years must be an integer/],
    [{ weights: {} }, /unknown key "weights"/],
    [{ margins: 'frechet', tail: 'lower' }, /neither like nor tail/],
  ])('refuses bad options %#', async (options: any, message) => {
    await expect(simulationStudy(sites, { ...small, ...options })).rejects.toThrow(message);
  });
});

it('a stored study of format 1 opens', () => {
  const text = readFileSync(join(__dirname, '../fixtures/study-1.json'), 'utf8');
  const [stored, study] = [JSON.parse(text), readStudy(text)];
  expect(study).toMatchObject({ ...stored, format: { version: 2 }, sampler: null });
  expect(study.notices.map(({ message }) => message)).toEqual(stored.warnings);
  for (const field of Object.keys(stored).filter((name) => !['format', 'version'].includes(name)))
    expect(() => readStudy({ ...stored, [field]: undefined })).toThrow(`study.${field}`);
  expect(scoreProbabilities(study.runs, study.models, 'probabilities')).toEqual(study.abc);
  expect(plotStudy(study)).toContain('Brown-Resnick');
});

it('a stored study of format 2 opens as it is', () => {
  const text = readFileSync(join(__dirname, '../fixtures/study-2.json'), 'utf8');
  expect(readStudy(text)).toEqual({ ...JSON.parse(text), sampler: 'importance' });
});
