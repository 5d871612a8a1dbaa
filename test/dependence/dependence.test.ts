import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { matern } from '../../src/correlation';
import { readLayout } from '../../src/correlation/sites';
import * as dependence from '../../src/dependence';
import { pairBudget, samplePairs, sampleTriplets } from '../../src/dependence/sampling';
import { smith, tCopula } from '../../src/models';
import { indices } from '../../src/numeric/sample';
import { benchmarkSites, columnOf, expectClose, modelOf, referenceCases } from '../support/spatial';

const {
  distanceGroups,
  empiricalExtremalCoefficient,
  extremalCoefficient,
  kendallTau,
  madogram,
  pairDependence,
  tripletClusters,
} = dependence;

describe('theoretical coefficients', () => {
  it.each(referenceCases('extremal-coefficient'))('$kind of $model %#', ({ model, params, sites, theta }) => {
    expectClose(extremalCoefficient(modelOf(model), params, sites), theta, 0, 2e-12);
  });

  it("add along a line in Smith's model", () => {
    const theta = (...xs) =>
      extremalCoefficient(
        smith,
        { range: 1.3 },
        xs.map((x) => [x, 0]),
      );
    expectClose(theta(0, 1, 2.5), theta(0, 1) + theta(1, 2.5) - 1, 1e-7);
  });

  it('do not exist for the t copula', () => {
    expect(() =>
      extremalCoefficient(tCopula(matern), { range: 1, smooth: 1, dof: 2 }, [
        [0, 0],
        [1, 0],
      ]),
    ).toThrow(/max-stable/);
  });
});

describe('estimators', () => {
  it('match the 50-digit values on tied data', () => {
    const [{ data, pairs, triplets }] = referenceCases('indicators');
    const table = pairDependence(benchmarkSites.slice(0, 5), data);
    pairs.forEach((expected, pair) => {
      const [a, b] = expected.sites.map((site) => columnOf(data, site));
      expect(table[pair].sites).toEqual(expected.sites);
      const single = {
        madogram: madogram(a, b),
        extremalCoefficient: empiricalExtremalCoefficient([a, b]),
        kendallTau: kendallTau(a, b),
      };
      for (const name in single) {
        expectClose(single[name], expected[name], 1e-14);
        expect(table[pair][name]).toBe(single[name]);
      }
    });
    for (const { sites, extremalCoefficient } of triplets) {
      expectClose(
        empiricalExtremalCoefficient(sites.map((site) => columnOf(data, site))),
        extremalCoefficient,
        1e-14,
      );
    }
  });

  it('use the years that both series have', () => {
    const value = fc.double({ min: 0.1, max: 99, noNaN: true });
    fc.assert(
      fc.property(fc.array(fc.tuple(value, value), { minLength: 2 }), value, (rows, extra) => {
        const gappy = [[null, extra], ...rows, [extra, NaN]];
        for (const estimate of [(a, b) => madogram(a, b, { margins: 'frechet' }), kendallTau]) {
          expect(estimate(columnOf(gappy, 0), columnOf(gappy, 1))).toBe(
            estimate(columnOf(rows, 0), columnOf(rows, 1)),
          );
        }
      }),
      { seed: 1 },
    );
  });

  it('never answer NaN', () => {
    expect(() => madogram([1, null], [null, 1])).toThrow(/at least 1, got 0/);
    expect(() => kendallTau([1, 2], [1, 2, 3])).toThrow(/second must have 2 years/);
    expect(
      pairDependence(
        [
          [0, 0],
          [1, 0],
        ],
        [
          [1, null],
          [null, 1],
        ],
      )[0],
    ).toMatchObject({ years: 0, madogram: null, kendallTau: null });
  });
});

describe('groups', () => {
  it('split the pairs evenly by distance', () => {
    const groups = distanceGroups(benchmarkSites);
    expect(groups.map((group) => group.pairs.length)).toEqual([69, 69, 69, 69]);
    expect(new Set(groups.flatMap((group) => group.pairs.map(String))).size).toBe(276);
    groups
      .slice(1)
      .forEach((group, index) => expect(group.lower).toBeGreaterThanOrEqual(groups[index].upper));
  });

  it('find the shapes of triangle that there are', () => {
    const squareAndCentre = [
      [0, 0],
      [2, 0],
      [0, 2],
      [2, 2],
      [1, 1],
    ];
    const clusters = tripletClusters(squareAndCentre);
    expect(clusters.map((cluster) => cluster.triplets.length)).toEqual([4, 2, 4]);
    expect(clusters[2].sides).toEqual([2, 2, Math.sqrt(8)]);
  });

  it('hold every triplet once, whatever the unit', () => {
    const [kilometres, metres] = [1, 1000].map((unit) =>
      tripletClusters(benchmarkSites.map(([x, y]) => [unit * x, unit * y])).map(
        (cluster) => cluster.triplets,
      ),
    );
    expect([kilometres.length, new Set(kilometres.flat().map(String)).size]).toEqual([10, 2024]);
    expect(metres).toEqual(kilometres);
  });

  it('sample distinct pairs and triplets of a large network', () => {
    const layout = readLayout(indices(100).map((site) => [site % 10, Math.floor(site / 10)]));
    const { first, second } = samplePairs(layout, pairBudget(100));
    expect(new Set(Array.from(first, (site, pair) => `${site} ${second[pair]}`)).size).toBe(800);
    expect(new Set(sampleTriplets(100, 3000).map(String)).size).toBe(3000);
  });
});
