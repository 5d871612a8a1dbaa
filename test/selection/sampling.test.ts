import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createRandom } from '../../src/random';
import { correctionFactors } from '../../src/abc/adjustment/probabilities';
import { modelProbabilities, wilson, withOuterNoise } from '../../src/abc/results/intervals';
import { softmax } from '../../src/regression/softmax';
import {
  formatMoments,
  formatParameter,
  formatProbability,
  formatTotal,
  formatTotalAsPercent,
} from '../../src/selection/digits';
import { outerNoise, trainingNoiseOf } from '../../src/selection/sampling/training-noise';

test('intervals from six noisy replicates and a noisy sampler hold the truth 95% of the time', () => {
  const random = createRandom(1);
  const truth = [0.6, 0.37, 0.03];
  const [trials, size] = [3000, 500];
  const held = truth.map(() => 0);
  for (let trial = 0; trial < trials; trial++) {
    const logarithms = Array.from({ length: 6 }, () =>
      truth.map((share) => random.normal(Math.log(share), 0.35)),
    );
    const pooled = softmax(truth.map((_, model) => logarithms.reduce((sum, own) => sum + own[model] / 6, 0)));
    const counts = pooled.map((share) => random.poisson(size * share));
    const sampled = counts.map((count) => count / counts.reduce((sum, other) => sum + other));
    const { variances, dof } = outerNoise(
      trainingNoiseOf(
        sampled,
        logarithms.map((own) => softmax(own)),
      ),
    );
    sampled.forEach((share, model) => {
      const { lower, upper } = wilson(share, withOuterNoise(share, size, variances[model], dof, 0.95), 0.95);
      held[model] += Number(lower <= truth[model] && truth[model] <= upper) / trials;
    });
  }
  for (const share of held)
    expect(Math.abs(share - 0.95)).toBeLessThan(4 * Math.sqrt((0.95 * 0.05) / trials));
});

test('a model without particles keeps the interval that its correction would have given it', () => {
  // Near the data the classifier gives "b" 0.0005, so 1,000 particles often lack it. At the data it gives 0.01.
  const particles = Array.from({ length: 1000 }, () => ({
    model: 'a',
    params: {},
    distance: 0,
    weight: 0.001,
    summary: [0.9995, 0.0005],
  }));
  const factors = correctionFactors(particles, ['a', 'b'], [0.99, 0.01]);
  expect(factors.get('b')).toBeCloseTo(0.01 / 0.99 / (0.0005 / 0.9995), 9);
  const { intervals } = modelProbabilities(particles, ['a', 'b'], 0.95, undefined, factors);
  const pull = (1.959964 ** 2 * factors.get('b')!) / 1000;
  expect(intervals.b.upper).toBeCloseTo(pull / (1 + pull), 6);
  expect(intervals.a.lower).toBeCloseTo(1 - intervals.b.upper, 9);
});

describe('digits', () => {
  const resultOf = (share, lower, upper, trainingNoise = {}): any => ({
    models: [{ id: 'a' }, { id: 'b' }],
    probabilities: { a: share, b: 1 - share },
    intervals: { a: { lower, upper }, b: { lower: 1 - upper, upper: 1 - lower } },
    trainingNoise,
  });

  test.each([
    [[0.627, 0.49, 0.74], '0.6', '0.5 to 0.7', 'about 60%'],
    [[0.627, 0.56, 0.69], '0.63', '0.56 to 0.69', '63%'],
    [[0.0042, 0.002, 0.009], '0.004', '0.002 to 0.009', '0.4%'],
    [[0.0042, 0.002, 0.0049, null], '<0.01', '0.00 to 0.01', '<1%'],
    [[0.999, 0.96, 1], '>0.99', '0.96 to 1.00', '>99%'],
  ])('of the probability %o', ([share, lower, upper, noise], estimate, interval, percent) => {
    const result = resultOf(share, lower, upper, noise);
    expect(formatProbability(result, 'a')).toEqual({ estimate, interval });
    expect([formatTotal(result, ['a']), formatTotalAsPercent(result, ['a'])]).toEqual([estimate, percent]);
  });

  test('of a parameter follow its posterior', () => {
    const moments = { mean: 0, sd: 1 };
    expect(formatParameter({ ...moments, median: 1.0712, lower: 0.8034, upper: 1.3461 })).toEqual({
      estimate: '1.07',
      interval: '0.80 to 1.35',
    });
    expect(formatParameter({ ...moments, logSd: 1, median: 312.4, lower: 95.3, upper: 1023 })).toEqual({
      estimate: '310',
      interval: '100 to 1,000',
    });
    expect(formatMoments(1.0712, 0.1437)).toBe('1.07 (0.14)');
  });

  test('never move a median by more than a twentieth of its interval', () => {
    const within = (min, max) => fc.double({ min, max, noNaN: true });
    const close = fc.property(within(-1e6, 1e6), within(1e-6, 1e6), (median, width) => {
      const { estimate } = formatParameter({
        mean: 0,
        sd: 1,
        median,
        lower: median - width / 2,
        upper: median + width / 2,
      });
      expect(Math.abs(Number(estimate.replaceAll(',', '')) - median)).toBeLessThanOrEqual(width / 20);
    });
    fc.assert(close, { seed: 1 });
  });
});
