import { describe, expect, it } from 'vitest';
import { readLayout } from '../../src/correlation/sites';
import { paperModels } from '../../src/models';
import { indices } from '../../src/numeric/sample';
import { createRandom } from '../../src/random';
import { simulate } from '../../src/simulate';
import { drawColumns, emptyColumns } from '../../src/simulate/draw';
import { benchmarkSites, drawPrior, paramsFor } from '../support/spatial';
import { expectCoefficients, expectUnitFrechet } from './laws';

it('100,000 prior draws give no error and no non-finite value', () => {
  const random = createRandom(1);
  const [layout, out] = [readLayout(benchmarkSites), emptyColumns(18, 24)];
  const models = paperModels();
  let bad = 0;
  for (let draw = 0; draw < 100_000; draw++) {
    const model = models[draw % 5];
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
