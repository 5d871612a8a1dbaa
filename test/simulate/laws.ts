import { expect } from 'vitest';
import { empiricalExtremalCoefficient, extremalCoefficient, kendallTau } from '../../src/dependence';
import { columnOf, expectClose } from '../support/spatial';

/** Each test makes hundreds of comparisons, and one in 1.7 million lies beyond five standard errors by chance. */
export const ERRORS = 5;

export function expectUnitFrechet(rows) {
  // Dvoretzky-Kiefer-Wolfowitz, at the same chance.
  const limit = Math.sqrt(Math.log(2 / 6e-7) / (2 * rows.length));
  rows[0].forEach((_, site) => {
    const sorted = Float64Array.from(columnOf(rows, site)).sort();
    const gap = sorted.reduce(
      (most, z, rank) => Math.max(most, Math.abs(Math.exp(-1 / z) - (rank + 0.5) / rows.length)),
      0,
    );
    expect(gap).toBeLessThan(limit);
    expectClose(
      sorted.reduce((total, z) => total + 1 / z, 0) / rows.length,
      1,
      ERRORS / Math.sqrt(rows.length),
    );
  });
}

/** 1 / max is exponential with rate theta, so the estimate's relative standard error is 1 / sqrt(years). */
export function expectCoefficients(model, params, sites, rows, subsets) {
  for (const subset of subsets) {
    const expected = extremalCoefficient(
      model,
      params,
      subset.map((site) => sites[site]),
    );
    const actual = empiricalExtremalCoefficient(subset.map((site) => columnOf(rows, site)));
    expectClose(actual, expected, ERRORS / Math.sqrt(rows.length), 0, `sites ${subset}`);
  }
}

/** Kendall's tau from independent pairs of years, each a variable of variance at most 1. */
export function expectTau(rows, first, second, expected) {
  const half = Math.floor(rows.length / 2);
  let total = 0;
  for (let year = 0; year < half; year++) {
    total += kendallTau(
      [rows[year][first], rows[half + year][first]],
      [rows[year][second], rows[half + year][second]],
    );
  }
  expectClose(total / half, expected, 0, ERRORS / Math.sqrt(half));
}
