import { describe, expect, test } from 'vitest';
import { simulateTrainingSet } from '../../src/abc';
import { replicateIntervals } from '../../src/abc/summaries/replicate-intervals';
import { learnReplicates, planReplicates, replicateNetworks } from '../../src/abc/summaries/replicates';
import { createSummarizer, replicateCount, replicateSummaries } from '../../src/abc/summaries/summarizer';
import { openCheckpoint } from '../../src/execution/checkpoint';
import { indices, mean } from '../../src/numeric/sample';
import { createRandom, normal } from '../../src/random';
import { softmax } from '../../src/regression/softmax';
import { memoryStore, portable, rebuildingExecutor } from './helpers';

/** The signal is N(-1, 2) or N(1, 2): the log odds are the signal, and E(mu) is its mean with the prior's. */
const model = (id, centre) => ({
  id,
  prior: { mu: normal(centre, 1) },
  simulate: ({ mu }, random) => [random.normal(mu), random() < 0.004 ? NaN : random.normal(0, 1000), 7],
});
const problem = { models: [model('low', -1), model('high', 1)], observed: [0.5, 0, 7] };

async function learn(options, { store = undefined, own = problem } = {}) {
  const reference = await simulateTrainingSet(own, { seed: 1, size: 2000 });
  const { learned } = await learnReplicates(portable(own, 'problem'), reference, {
    count: 3,
    rowsPerModel: 40,
    names: ['signal', 'noise', 'seven'],
    targets: own.models.map(({ id }) => [{ name: id, of: ({ mu }) => mu }]),
    discrepancy: 'sum',
    secondsPerSet: 0,
    checkpoint: await openCheckpoint(store, {}, 1),
    ...options,
  });
  return learned;
}

describe('learnReplicates', () => {
  test('finds the exact log odds and posterior means, as the mean of its replicates', async () => {
    const learned = await learn({ count: 5, rowsPerModel: 1000 });
    expect(replicateCount(learned)).toBe(5);
    expect(learned.notices.map(({ code }) => code)).toEqual(['dropped-statistics', 'dropped-training-sets']);
    const [, high, ...means] = createSummarizer(learned)(problem.observed);
    // About four standard errors of a flexible fit to 10,000 sets.
    expect(Math.abs(Math.log(high / (1 - high)) - 0.5)).toBeLessThan(0.15);
    expect(Math.abs(means[0] + 0.25)).toBeLessThan(0.08);
    expect(Math.abs(means[1] - 0.75)).toBeLessThan(0.08);

    const each = replicateSummaries(learned, problem.observed);
    expect(new Set(each.map((summary) => summary[1])).size).toBe(5);
    expect(mean(each.map((summary) => Math.log(summary[1] / summary[0])))).toBeCloseTo(
      Math.log(high / (1 - high)),
      10,
    );
    expect(mean(each.map((summary) => summary[3]))).toBeCloseTo(means[1], 10);
  });

  test('gives one result however the work is split, from any checkpoint, and in two goes', async () => {
    const store = memoryStore();
    const expected = await learn({}, { store });
    for (const workers of [2, 5])
      expect(await learn({ executor: rebuildingExecutor(workers, { problem }) })).toEqual(expected);
    expect(await learn({ secondsPerSet: 1 })).toEqual(expected);
    expect(Object.keys(JSON.parse(store.history[2]).contents.stages)).toEqual(['replicate 0', 'replicate 1']);
    const events = [];
    const onProgress = (event) => events.push(event);
    expect(await learn({ onProgress }, { store: memoryStore(store.history[2]) })).toEqual(expected);
    expect(events).toEqual([
      { done: 0, total: 1 },
      { done: 1, total: 1 },
    ]);
    const extended = await learn({ earlier: replicateNetworks(await learn({ count: 2 })) });
    expect(extended.classifier).toEqual(expected.classifier);
  });

  test('learns the parameters of a single model', async () => {
    const learned = await learn({ rowsPerModel: 1000 }, { own: { ...problem, models: [problem.models[1]] } });
    const [probability, mu] = createSummarizer(learned)(problem.observed);
    expect(probability).toBe(1);
    expect(Math.abs(mu - 0.75)).toBeLessThan(0.1);
  });

  test('stops when the signal aborts', async () => {
    const stop = new AbortController();
    const options = { signal: stop.signal, onProgress: () => stop.abort(new Error('Stopped.')) };
    await expect(learn(options)).rejects.toThrow('Stopped.');
  });
});

test('more training data makes more replicates, and none larger than 50,000 sets', () => {
  expect(planReplicates(150_000, 5)).toEqual({ count: 6, rowsPerModel: 5000 });
  expect(planReplicates(3_000_000, 5)).toEqual({ count: 60, rowsPerModel: 10_000 });
});

describe('replicateIntervals', () => {
  test("is Student's interval on the log odds of two models", () => {
    const replicates = [0, 1, 2, 3, 4].map((odds) => softmax(Float64Array.of(odds, 0)));
    const halfWidth = 2.776445 * Math.sqrt(2.5 / 5);
    const [{ lower, upper }] = replicateIntervals(replicates, 0.95);
    expect(Math.log(lower / (1 - lower))).toBeCloseTo(2 - halfWidth, 5);
    expect(Math.log(upper / (1 - upper))).toBeCloseTo(2 + halfWidth, 5);
  });

  test('holds the limit of endless replicates 95% of the time', () => {
    const random = createRandom(1);
    const logits = [1, 0.5, -1];
    const [truth] = softmax([...logits]);
    const hits = indices(1000).map(() => {
      const replicates = indices(6).map(() =>
        softmax(Float64Array.from(logits, (logit) => random.normal(logit, 0.6))),
      );
      const [{ lower, upper }] = replicateIntervals(replicates, 0.95);
      return Number(lower < truth && truth < upper);
    });
    expect(Math.abs(mean(hits) - 0.95)).toBeLessThan(3 * Math.sqrt((0.95 * 0.05) / 1000));
  });
});
