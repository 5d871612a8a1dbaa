import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import {
  brownResnick,
  classify,
  createRandom,
  poweredExponential,
  selectModel,
  simulate,
  tCopula,
  trainClassifier,
  uniform,
} from '../../src';
import { indices, mean, standardDeviation } from '../../src/numeric/sample';
import { medianDistance } from '../../src/correlation/pairs';
import { readLayout } from '../../src/correlation/sites';
import { benchmarkSites, expectClose } from '../support/spatial';

const sites = benchmarkSites.slice(0, 10);
const models = [brownResnick, tCopula(poweredExponential)];
const years = 20;

function drawData(model, seed) {
  const random = createRandom('fresh', seed);
  const priors = Object.entries<any>(model.prior(medianDistance(readLayout(sites))));
  const params: any = Object.fromEntries(priors.map(([name, prior]) => [name, prior.sample(random)]));
  return simulate(model, params, sites, { years, seed });
}

const maxima = drawData(brownResnick, 1000);
let classifier;
beforeAll(
  async () =>
    void (classifier = await trainClassifier(sites, { years, models, trainingSize: 5000, seed: 1 })),
);

describe('classify', () => {
  it('is usually right on fresh data, and as often as it claims', () => {
    const trials = indices(600).map((seed) => {
      const { probabilities } = classify(classifier, drawData(models[seed % 2], seed));
      const right = probabilities[models[seed % 2].id];
      return { isRight: Number(right > 0.5), claim: Math.max(right, 1 - right) };
    });
    expect(mean(trials.map(({ isRight }) => isRight))).toBeGreaterThan(0.8);
    // The temperature was set on 500 held-out sets, which adds an error of about the same size.
    const gaps = trials.map(({ isRight, claim }) => isRight - claim);
    expectClose(mean(gaps), 0, 0, 3 * standardDeviation(gaps) * Math.sqrt(1 / 600 + 1 / 500));
  });

  it('gives one answer in any unit, after JSON, and for negated minima', () => {
    const expected = classify(classifier, maxima);
    expect(
      classify(
        JSON.parse(JSON.stringify(classifier)),
        maxima.map((row) => row.map(Math.log)),
      ),
    ).toEqual(expected);
    expect(
      classify(
        { ...classifier, tail: 'lower' },
        maxima.map((row) => row.map((value) => -value)),
      ),
    ).toEqual(expected);
  });

  it('gives intervals around its probabilities', () => {
    const { probabilities, intervals, notices } = classify(classifier, maxima);
    for (const id in probabilities) {
      expect(intervals[id].lower).toBeLessThan(probabilities[id]);
      expect(intervals[id].upper).toBeGreaterThan(probabilities[id]);
    }
    expect(notices).toEqual([]);
  });

  it.each([
    ...['sites', 'coordinates', 'planarSites', 'tail', 'pattern', 'models', 'priorQuantiles', 'statistics'],
    ...['anchors', 'trainingSize', 'averages', 'warnings', 'learned'],
    ...['names', 'columns', 'models', 'sds', 'medians', 'discrepancy', 'classifier'].map(
      (field) => `learned.${field}`,
    ),
    ...['network', 'network.weights', 'network.inputs', 'replicates.others', 'replicates.temperature'].map(
      (field) => `learned.classifier.${field}`,
    ),
  ])('names the field %s if it is missing', (path) => {
    const damaged = structuredClone(classifier);
    const keys = path.split('.');
    delete keys.slice(0, -1).reduce((part, key) => part[key], damaged)[keys.at(-1)];
    expect(() => classify(damaged, maxima)).toThrow(`classifier.${path}`);
  });

  it('seldom takes data of its models for unlike them, and holds data to its stored ranges', () => {
    const isUnlike = (own, rows) =>
      Number(classify(own, rows).notices.some(({ code }) => code === 'unlike-every-model'));
    expect(
      mean(indices(300).map((seed) => isUnlike(classifier, drawData(models[seed % 2], seed)))),
    ).toBeLessThan(0.04);
    const moved = structuredClone(classifier);
    for (const { lower, upper } of moved.learned.familiarity.strata) [lower[0], upper[0]] = [100, 101];
    expect(isUnlike(moved, maxima)).toBe(1);
  });

  it('refuses a classifier whose network is null', () => {
    const damaged = { ...classifier, learned: { ...classifier.learned, classifier: null } };
    expect(() => classify(damaged, maxima)).toThrow(
      'classifier.learned.classifier must be a predictor, got null',
    );
  });

  const change = (year, site, value) => maxima.with(year, maxima[year].with(site, value));
  it.each([
    [maxima.slice(1), /trained for 20 years \(rows\) at 10 sites, got 19 years/],
    [maxima.map((row) => row.slice(1)), /got 20 years at 9 sites/],
    [change(3, 2, NaN), /maxima\[3\]\[2\] is missing.*like: maxima/],
    [change(3, 2, maxima[4][2]), /Column 2 of maxima has other ties.*1 repeated value, not 0/],
    [change(3, 2, Infinity), /maxima\[3\]\[2\] must be a finite number/],
  ])('refuses data that it was not trained for %#', (rows, message) => {
    expect(() => classify(classifier, rows)).toThrow(message);
  });

  it('takes the gaps and ties that it was trained for, and keeps nothing else of that data', async () => {
    const like = change(3, 2, NaN).map((row) => row.map((value) => Math.round(3 * Math.log(value))));
    const train = (rows) =>
      trainClassifier(sites, { like: rows, models, statistics: 'paper', trainingSize: 400, seed: 1 });
    const own = await train(like);
    expect(await train(like.map((row, year) => row.with(0, like[years - 1 - year][0])))).toEqual(own);
    expect(own.notices.map(({ code }) => code)).toContain('ties');
    expectClose(
      classify(own, like).probabilities['brown-resnick'] +
        classify(own, like).probabilities['t-copula-powexp'],
      1,
      1e-12,
    );
    expect(() => classify(own, maxima)).toThrow(/maxima\[3\]\[2\] has a value/);
  });
});

describe('selectModel with a classifier', () => {
  const small = { models, particles: 50, maxRounds: 1, seed: 1 };

  it('trains nothing, and reports its probabilities under the weights given', async () => {
    const stages = new Set();
    const options = {
      ...small,
      classifier,
      weights: { 'brown-resnick': 0.01 },
      onProgress: ({ stage }) => stages.add(stage),
    };
    const result = await selectModel({ sites, maxima }, options);
    expect(stages).not.toContain('learning');
    const odds = (probabilities) => probabilities['brown-resnick'] / probabilities['t-copula-powexp'];
    expectClose(
      odds(result.classifier.probabilities),
      0.01 * odds(classify(classifier, maxima).probabilities),
      1e-6,
    );
  });

  it.each([
    [{ sites: sites.with(1, [9, 9]), maxima }, {}, /trained with sites\[1\] at/],
    [{ sites, maxima }, { models: [brownResnick] }, /t-copula-powexp/],
    [{ sites, maxima }, { priors: { smooth: uniform(0, 1) } }, /another prior of smooth/],
    [{ sites, maxima }, { margins: 'gev' }, /trained with margins "ranks", got "gev"/],
  ])('refuses one that was trained for another question %#', async (data, options: any, message) => {
    await expect(selectModel(data, { ...small, ...options, classifier })).rejects.toThrow(message);
  });
});

it.each([
  [{}, /years must be an integer from 5 to 1000, got undefined/],
  [{ years: 19, like: maxima }, /years must be left out or be 20/],
  [{ years, year: 3 }, /unknown key "year"/],
])('trainClassifier refuses bad options %#', async (options, message) => {
  await expect(trainClassifier(sites, options)).rejects.toThrow(message);
});

// A stored classifier is only as good as the statistics that it reads, so this also pins those.
it.each(['extended', 'paper'])(
  'a stored classifier of format 1, on the %s statistics, gives the answer that it gave',
  (set) => {
    const stored = JSON.parse(readFileSync(join(__dirname, `../fixtures/classifier-1-${set}.json`), 'utf8'));
    const { probabilities } = classify(stored.classifier, stored.maxima);
    for (const id in stored.probabilities) expectClose(probabilities[id], stored.probabilities[id], 1e-4);
    expect(classify(stored.classifier, stored.maxima)).toMatchObject({
      intervals: null,
      notices: expect.arrayContaining([expect.objectContaining({ code: 'no-replicates' })]),
    });
    const later = { ...stored.classifier, format: { name: 'maxstable-classifier', version: 3 } };
    expect(() => classify(later, stored.maxima)).toThrow(/format version 3/);
  },
);

it('a stored classifier of format 2 gives the answer and the intervals that it gave', () => {
  const stored = JSON.parse(
    readFileSync(join(__dirname, '../fixtures/classifier-2-multiscale.json'), 'utf8'),
  );
  const { probabilities, intervals } = classify(stored.classifier, stored.maxima);
  for (const id in stored.probabilities) {
    expectClose(probabilities[id], stored.probabilities[id], 1e-4);
    expectClose(intervals[id].lower, stored.intervals[id].lower, 1e-3);
  }
});
