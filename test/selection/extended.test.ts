import fc from 'fast-check';
import { determinant, inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { brownResnick, createRandom, paperModels, simulate } from '../../src';
import { readLayout } from '../../src/correlation/sites';
import { frechetColumns } from '../../src/margins/columns';
import { indices, mean, sum } from '../../src/numeric/sample';
import { groupSites } from '../../src/selection/statistics/extended/geometry';
import { precisionWeights } from '../../src/selection/statistics/extended/variograms';
import { extendedStatistics } from '../../src/selection/statistics/statistics';
import { readTable } from '../../src/validation/table';
import { benchmarkSites, drawPrior, expectClose } from '../support/spatial';

function statisticsOf(sites, maxima) {
  const template = frechetColumns(readTable('maxima', maxima), 'ranks').frechet;
  const { names, compute } = extendedStatistics({ layout: readLayout(sites), template, margins: 'ranks' });
  return (rows = maxima) => {
    const values = compute(readTable('rows', rows));
    expect(new Set(names).size).toBe(values.length);
    return Object.fromEntries(names.map((name, index) => [name, values[index]]));
  };
}

it('weighted squared differences are the quadratic form of the Gaussian likelihood of contrasts', () => {
  const sites = benchmarkSites.slice(0, 7);
  const groups = groupSites(readLayout(sites));
  const variogram = (a, b) => Math.hypot(sites[a][0] - sites[b][0], sites[a][1] - sites[b][1]) ** 1.3;
  const { first, second } = groups.pairs;
  const weights = precisionWeights(
    groups,
    Float64Array.from(first, (site, pair) => variogram(site, second[pair])),
  );
  const values = [0.3, -1, 2, 0.1, 0.7, -0.4, 1.1];

  const others = [0, 1, 2, 3, 4, 5];
  const covariance = new Matrix(
    others.map((a) => others.map((b) => variogram(a, 6) + variogram(b, 6) - variogram(a, b))),
  );
  const contrasts = Matrix.columnVector(others.map((site) => values[site] - values[6]));
  const form = contrasts.transpose().mmul(inverse(covariance)).mmul(contrasts).get(0, 0);
  const scale = (determinant(covariance) / 7) ** (1 / 6) / 6;
  expectClose(
    sum(weights.map((weight, pair) => weight * (values[first[pair]] - values[second[pair]]) ** 2)),
    form * scale,
    1e-10,
  );
});

describe('the extended statistics', () => {
  const draw = (params, seed) =>
    simulate(brownResnick, { range: 3, smooth: 1.3, ...params }, benchmarkSites, { years: 18, seed });
  const compute = statisticsOf(benchmarkSites, draw({}, 0));

  it.each([
    [0.4, 4],
    [1.2, 0.25],
  ])('find an angle of %f and a ratio of %f', (angle, ratio) => {
    const found = indices(40).map((seed) => compute(draw({ angle, ratio }, seed)));
    // The statistics shrink the angle's distance from π/4 by tanh(|log ratio|). One data set has an sd of 0.1 and 0.3.
    expectClose(
      mean(found.map((values) => values['refined anisotropy angle'])),
      0.88 * (angle - Math.PI / 4),
      0,
      0.08,
    );
    expectClose(
      mean(found.map((values) => values['refined anisotropy log ratio'])),
      Math.log(ratio),
      0,
      0.25,
    );
  });

  it('depend on no unit, no earlier call and no order of years', () => {
    const rows = draw({ ratio: 2 }, 1);
    const expected = compute(rows);
    const inMetres = statisticsOf(
      benchmarkSites.map(([x, y]) => [1000 * x + 5e5, 1000 * y]),
      rows,
    );
    inMetres(draw({ ratio: 30 }, 2));
    const actual = inMetres(rows.toReversed().map((row) => row.map(Math.log)));
    for (const name in expected) expectClose(actual[name], expected[name], 2e-4, 2e-4, name);
  });

  it('are finite for any network, model, gaps and ties', () => {
    const shape = fc.record({
      seed: fc.nat(),
      count: fc.constantFrom(3, 4, 9, 34),
      years: fc.integer({ min: 7, max: 21 }),
      isLine: fc.boolean(),
    });
    fc.assert(
      fc.property(shape, ({ seed, count, years, isLine }) => {
        const random = createRandom(seed);
        const sites = indices(count).map(() => [4 * random(), isLine ? 0 : 4 * random()]);
        const untidy = indices(years).map((year) =>
          sites.map((_, site) => ((year + site) % 6 ? Math.floor(year / 2) : NaN)),
        );
        const own = statisticsOf(sites, untidy);
        const sets = paperModels().map((model) =>
          simulate(model, drawPrior(model, random), sites, { years, seed }),
        );
        for (const rows of [untidy, ...sets])
          expect(Object.entries(own(rows)).filter(([, value]) => !Number.isFinite(value))).toEqual([]);
      }),
      { seed: 1, numRuns: 8 },
    );
  });
});
