import fc from 'fast-check';
import { expect, it } from 'vitest';
import { beta, gamma } from '../../src/random';
import reference from '../fixtures/reference/quantiles.json';

const cases = [
  ...reference.gamma.map(({ shape, quantiles }) => [gamma(shape, 2), quantiles] as const),
  ...reference.beta.map(({ shapes: [a, b], quantiles }) => [beta(a, b), quantiles] as const),
];

it.each(cases)('has the quantiles of R, far into both tails: %#', (distribution, quantiles) => {
  reference.probabilities.forEach((probability, index) => {
    const error = Math.abs(distribution.quantile(probability) - quantiles[index]);
    expect(error, `${probability}`).toBeLessThanOrEqual(1e-11 * quantiles[index] + Number.MIN_VALUE);
  });
});

it('ends where the support does', () => {
  expect([0, 1].map(gamma(2, 3).quantile)).toEqual([0, Infinity]);
  expect([0, 1].map(beta(2, 3).quantile)).toEqual([0, 1]);
});

it('inverts the distribution function at any shapes', () => {
  const shape = fc.integer({ min: -300, max: 500 }).map((power) => 10 ** (power / 100));
  const property = fc.property(shape, shape, fc.integer({ min: 1, max: 999 }), (a, b, thousandths) =>
    [gamma(a, b), beta(a, b)].every(({ cdf, quantile }) => {
      const [probability, value] = [thousandths / 1000, quantile(thousandths / 1000)];
      const slack = 1e-10 * value + 1e-300;
      return cdf(value - slack) <= probability + 1e-12 && cdf(value + slack) >= probability - 1e-12;
    }),
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

// From pgamma of R.
it.each([
  [3000, 3000, 0.50242789],
  [3000, 3001, 0.50970973],
  [1e5, 1e5 - 1, 0.49915895],
  [1e5, 1e5 + 2 * Math.sqrt(1e5), 0.9770794],
])('has the distribution function at a shape of %d and %d', (shape, value, expected) => {
  expect(Math.abs(gamma(shape, 1).cdf(value) - expected)).toBeLessThan(1e-8);
});
