import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sisonGlaz } from '../../src/abc';
import { modelProbabilities } from '../../src/abc/results/intervals';
import { posteriorTable } from '../../src/abc/results/posterior';
import reference from '../fixtures/reference/sison-glaz.json';

test.each(reference.cases)(
  'Sison-Glaz intervals match the reference for $counts',
  ({ counts, level, lower, upper }) => {
    sisonGlaz(counts, { level }).forEach((interval, index) => {
      expect(interval.lower).toBeCloseTo(lower[index], 10);
      expect(interval.upper).toBeCloseTo(upper[index], 10);
    });
  },
);

test('Sison-Glaz intervals hold their proportions, for any counts', () => {
  const count = fc.oneof(fc.nat(3), fc.nat(500));
  fc.assert(
    fc.property(fc.array(count, { minLength: 2, maxLength: 6 }), (counts) => {
      const total = counts.reduce((sum, value) => sum + value);
      fc.pre(total > 0);
      sisonGlaz(counts).forEach(({ lower, upper }, index) => {
        expect(
          0 <= lower && lower <= counts[index] / total && counts[index] / total <= upper && upper <= 1,
        ).toBe(true);
        expect(upper).toBeGreaterThan(lower);
      });
    }),
    { seed: 1 },
  );
  expect(() => sisonGlaz([0, 0])).toThrow(/sum of counts/);
  expect(() => sisonGlaz([1.5, 2])).toThrow(/counts\[0\]/);
});

test("independent particles get Wilson's interval, and copying them does not narrow it", () => {
  const particles = (copies) =>
    Array.from({ length: 263 * copies }, (_, index) => ({
      model: index % 263 < 81 ? 'a' : 'b',
      params: {},
      distance: 0,
      weight: 1 / (263 * copies),
      origin: index % 263,
    }));
  for (const copies of [1, 5]) {
    const { intervals, effectiveSize } = modelProbabilities(particles(copies), ['a', 'b'], 0.95);
    expect(effectiveSize).toBeCloseTo(263, 8);
    // The ends solve the score equation, at the jackknife's sample size of (n - 1)² / (n + 2).
    const score = (end) => (81 / 263 - end) / Math.sqrt((end * (1 - end)) / (262 ** 2 / 265));
    expect(score(intervals.a.lower)).toBeCloseTo(1.959964, 5);
    expect(score(intervals.a.upper)).toBeCloseTo(-1.959964, 5);
  }
});

test('the posterior table respects weights, within each model', () => {
  const particles = [
    [4, 0.1],
    [1, 0.05],
    [2, 0.35],
  ].map(([x, weight]) => ({ model: 'a', params: { x }, weight, distance: 0 }));
  const { a, b } = posteriorTable(
    particles,
    [
      { id: 'a', names: ['x'] },
      { id: 'b', names: ['y'] },
    ],
    0.9,
  );
  expect(a.x).toEqual({
    mean: expect.closeTo(2.3, 12),
    sd: expect.closeTo(0.9, 12),
    median: 2,
    lower: 1,
    upper: 4,
  });
  expect(b).toEqual({});
});
