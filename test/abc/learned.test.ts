import { describe, expect, test } from 'vitest';
import {
  averageProbabilities,
  learnSummaries,
  semiAutomaticAbc,
  simulateTrainingSet,
  stepwiseLearner,
  withLearnedSummaries,
} from '../../src/abc';
import { createDistance } from '../../src/abc/summaries/discrepancy';
import { createSummarizer } from '../../src/abc/summaries/summarizer';
import { summarizeSet } from '../../src/abc/summaries/set-summaries';
import { median, standardDeviation } from '../../src/numeric/sample';
import { logNormal, normal } from '../../src/random';
import { expectPosterior, expectProbability, memoryStore, portable, rebuildingExecutor } from './helpers';

/** The signal is N(-1, 2) or N(1, 2), so the log odds are the signal itself and each parameter's mean is linear in it. */
const problem = {
  models: [
    {
      id: 'low',
      prior: { mu: normal(-1, 1) },
      simulate: ({ mu }, random) => [random.normal(mu), random.normal(0, 1000)],
    },
    {
      id: 'high',
      prior: { size: logNormal(1, 1) },
      simulate: ({ size }, random) => [random.normal(Math.log(size)), random.normal(0, 1000)],
    },
  ],
  observed: [0.5, 0],
};
const names = ['signal', 'noise'];
const logistic = (logit) => 1 / (1 + Math.exp(-logit));
const weighted = { ...problem, models: [{ ...problem.models[0], weight: 3 }, problem.models[1]] };

describe('learnSummaries', () => {
  test("estimates the posterior probabilities, and the means on the priors' scales", async () => {
    for (const [variant, logPriorOdds] of [
      [problem, 0],
      [weighted, -Math.log(3)],
    ] as const) {
      const learned = await learnSummaries(await simulateTrainingSet(variant, { seed: 1, size: 20_000 }), {
        names,
      });
      expect(learned.classifier.terms).toContain('signal');
      expect(JSON.parse(JSON.stringify(learned))).toStrictEqual(learned);
      const [, high, mu, logSize] = createSummarizer(learned)([0.5, 0]);
      expect(Math.abs(high - logistic(0.5 + logPriorOdds))).toBeLessThan(4 * 0.005);
      expect(Math.abs(mu + 0.25)).toBeLessThan(4 * 0.0105);
      expect(Math.abs(logSize - 0.75)).toBeLessThan(4 * 0.0075);
    }
  });

  test('gives the matrix of average probabilities on a test set', async () => {
    const learned = await learnSummaries(await simulateTrainingSet(problem, { seed: 1 }));
    const matrix = averageProbabilities(
      learned,
      await simulateTrainingSet(problem, { seed: 1, label: 'test' }),
    );
    let right = 0;
    for (let signal = -12; signal < 12; signal += 0.01)
      right += 0.01 * logistic(signal) * Math.exp(normal(1, Math.SQRT2).logDensity(signal));
    expect(Math.abs(matrix[0][0] - right)).toBeLessThan(4 * 0.009);
    expect(Math.abs(matrix[1][1] - right)).toBeLessThan(4 * 0.009);
    expect(matrix[0][0] + matrix[0][1]).toBeCloseTo(1, 12);
  });

  test('both discrepancies follow their formulae', async () => {
    const training = await simulateTrainingSet(problem, { seed: 1, size: 1000 });
    for (const discrepancy of ['sum', 'paper'] as const) {
      const learned = await learnSummaries(training, { discrepancy });
      const all = summarizeSet(learned, training).flat();
      const observed = Array.from(createSummarizer(learned)(problem.observed));
      const sds = [2, 3].map(
        (entry) => standardDeviation(all.map((summary) => summary[entry])) * Math.sqrt(0.999),
      );
      const model = (summary) => (discrepancy === 'sum' ? 2 : 1) * (summary[1] - observed[1]) ** 2;
      const params = (summary) =>
        ((summary[2] - observed[2]) / sds[0]) ** 2 + ((summary[3] - observed[3]) / sds[1]) ** 2;
      const [draw] = all;
      const distance = createDistance(learned)(draw, observed);
      if (discrepancy === 'paper') expect(distance).toBeCloseTo(Math.log(model(draw) * params(draw)), 10);
      else
        expect(
          distance / (model(draw) / median(all.map(model)) + params(draw) / median(all.map(params))),
        ).toBeCloseTo(1, 1.5);
    }
  });

  test('drops bad statistics and failed simulations with a warning', async () => {
    const summarize = ([signal, noise]) =>
      noise > 1500
        ? new Array(5).fill(NaN)
        : [7, signal > 2 ? Infinity : signal, 1 / noise, signal, noise < -3000 ? NaN : noise];
    const training = await simulateTrainingSet({ ...problem, summarize }, { seed: 1 });
    const learned = await learnSummaries(training, {
      names: ['seven', 'fragile', 'inverse', 'signal', 'noise'],
    });
    expect(learned.columns).toEqual([3, 4]);
    expect(learned.warnings).toEqual([
      'Dropped a statistic that is constant in the simulated data: seven.',
      'Dropped a statistic that is often not finite in the simulated data: fragile.',
      'Dropped a statistic that is not finite in the observed data: inverse.',
      expect.stringMatching(/Left out \d+ of 4000 training sets/),
    ]);
    const { summarize: apply, distance } = withLearnedSummaries(problem, learned);
    const observed = Array.from(apply([7, 0, NaN, 0.5, 0]));
    expect(distance(apply([NaN, NaN, NaN, 0.5, 0]), observed)).toBe(0);
    expect(distance(apply([7, 0, 0, Infinity, 0]), observed)).toBeNaN();
    await expect(
      learnSummaries(await simulateTrainingSet({ ...problem, summarize: () => [1] })),
    ).rejects.toThrow(/No statistic is left/);
  });

  test('uses a learner of the user', async () => {
    const predictor = {
      kind: 'linear' as const,
      terms: ['x1'],
      columns: [0],
      intercepts: [0, 0],
      coefficients: [[0], [1]],
    };
    const learner = {
      name: 'known',
      classify: () => ({ predictor, warnings: ['Not fitted.'] }),
      regress: stepwiseLearner.regress,
    };
    const learned = await learnSummaries(await simulateTrainingSet(problem, { seed: 1, size: 100 }), {
      learner,
    });
    expect(createSummarizer(learned)([2, 0])[1]).toBeCloseTo(logistic(2), 12);
    expect(learned.warnings).toEqual(['Classifier: Not fitted.']);
  });
});

describe('semiAutomaticAbc', () => {
  const options = { seed: 1, particles: 800, minAcceptance: 0.05, names };

  test.each(['sum', 'paper'] as const)(
    'finds the posterior through a loud useless statistic (%s)',
    async (discrepancy) => {
      const result = await semiAutomaticAbc(weighted, { ...options, discrepancy });
      expectProbability(result, 'high', logistic(0.5 - Math.log(3)));
      expectPosterior(result, 'low', 'mu', { mean: -0.25, sd: Math.SQRT1_2 });

      const alone = await semiAutomaticAbc(
        { ...problem, models: [problem.models[0]] },
        { ...options, discrepancy },
      );
      expect(alone).toMatchObject({ probabilities: { low: 1 }, learned: { classifier: null }, warnings: [] });
      expectPosterior(alone, 'low', 'mu', { mean: -0.25, sd: Math.SQRT1_2 });
    },
  );

  test('gives one result on any executor and from any checkpoint, training included', async () => {
    const small = { ...options, particles: 100, trainingSize: 500 };
    const checkpoint = memoryStore();
    const expected = await semiAutomaticAbc(problem, { ...small, checkpoint });
    const executor = rebuildingExecutor(3, { problem });
    expect(await semiAutomaticAbc(portable(problem, 'problem'), { ...small, executor })).toEqual(expected);
    expect(
      checkpoint.history.slice(0, 4).map((text) => Object.keys(JSON.parse(text).contents.stages)),
    ).toEqual([[], ['training'], ['learned'], ['learned', 'sampler']]);
    for (const text of checkpoint.history) {
      expect(await semiAutomaticAbc(problem, { ...small, checkpoint: memoryStore(text) })).toEqual(expected);
    }
    await expect(semiAutomaticAbc(problem, { ...small, checkpoint, discrepancy: 'paper' })).rejects.toThrow(
      /discrepancy/,
    );
  });
});
