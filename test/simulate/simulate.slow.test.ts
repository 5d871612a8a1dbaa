import { describe, expect, it } from 'vitest';
import { matern } from '../../src/correlation';
import { readLayout } from '../../src/correlation/sites';
import { brownResnick, extremalT, paperModels, tCopula, wideModels, withNugget } from '../../src/models';
import { indices } from '../../src/numeric/sample';
import { createRandom } from '../../src/random';
import { simulate } from '../../src/simulate';
import { drawColumns, emptyColumns } from '../../src/simulate/draw';
import { benchmarkSites, drawPrior, paramsFor } from '../support/spatial';
import { expectCoefficients, expectUnitFrechet } from './laws';

it('100,000 prior draws give no error and no non-finite value', () => {
  const random = createRandom(1);
  const [layout, out] = [readLayout(benchmarkSites), emptyColumns(18, 24)];
  const models = [...paperModels(), ...wideModels()];
  let bad = 0;
  for (let draw = 0; draw < 100_000; draw++) {
    const model = models[draw % models.length];
    if (
      !drawColumns(model, drawPrior(model, random), layout, random, out).values.every(
        (z) => z > 0 && z < Infinity,
      )
    )
      bad++;
  }
  expect(bad).toBe(0);
});

describe.each(paperModels().slice(0, 3))('$id', (model) => {
  const random = createRandom(2, model.id);
  const subsets = indices(8).flatMap((index) => [
    [index, index + 8],
    [index, 23 - index, 8 + index],
  ]);

  it('matches the closed forms to 0.8%', () => {
    const rows = simulate(model, paramsFor(model), benchmarkSites, { years: 400_000, seed: 1 });
    expectUnitFrechet(rows);
    expectCoefficients(model, paramsFor(model), benchmarkSites, rows, subsets);
  });

  it('matches them over the prior, with the sites shuffled', () => {
    for (let draw = 0; draw < 15; draw++) {
      const sites = benchmarkSites
        .map((site) => ({ site, key: random() }))
        .sort((a, b) => a.key - b.key)
        .map(({ site }) => site);
      const params = drawPrior(model, random);
      const rows = simulate(model, params, sites, { years: 10_000, seed: draw });
      expectUnitFrechet(rows);
      expectCoefficients(model, params, sites, rows, subsets);
    }
  });
});

// Here the factor has several blocks, screens have their full size, and functions are checked panel by panel.
it.each([brownResnick, withNugget(extremalT(matern))])(
  '$id matches the closed forms at 300 sites',
  (model: any) => {
    const random = createRandom(3);
    const sites = indices(300).map(() => [4 * random(), 4 * random()]);
    const params = paramsFor(model, { nugget: 0.01 });
    const rows = simulate(model, params, sites, { years: 6000, seed: 1 });
    expectUnitFrechet(rows);
    expectCoefficients(
      model,
      params,
      sites,
      rows,
      indices(100).map((site) => [site, site + 100, site + 200]),
    );
  },
);

// A Student value is a normal over a chi, so its margin tests the kernels' chi-square.
it.each([0.07, 1.9, 2, 3.3, 10_000])('the t copula at dof %d has its margin to 0.3%', (dof) => {
  expectUnitFrechet(
    simulate(tCopula(matern), { range: 1, smooth: 1, dof }, [[0, 0]], { years: 1_000_000, seed: 1 }),
  );
});
