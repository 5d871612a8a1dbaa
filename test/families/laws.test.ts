import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  brownResnick,
  cauchy,
  extremalT,
  gaussianCopula,
  huserWadsworth,
  inverted,
  maxMixture,
  matern,
  poweredExponential,
  scaledDistance,
  simulate,
  tCopula,
  wideModels,
} from '../../src';
import { readParams } from '../../src/correlation/parameters';
import { readLayout } from '../../src/correlation/sites';
import { familyOf } from '../../src/families/look-up';
import { integrateMadogram } from '../../src/families/madogram';
import {
  frechetToNormal,
  huserWadsworthLevel,
  huserWadsworthTail,
  huserWadsworthToFrechet,
  invert,
  normalToFrechet,
} from '../../src/families/margins';
import { integrate } from '../../src/numeric/quadrature';
import { indices, mean, standardDeviation } from '../../src/numeric/sample';
import { createRandom } from '../../src/random';
import { drawColumns, drawPlainly, emptyColumns } from '../../src/simulate/draw';
import { column, toRows } from '../../src/validation/table';
import { ERRORS, expectUnitFrechet } from '../simulate/laws';
import { benchmarkSites, expectClose, modelOf, paramsFor, referenceCases } from '../support/spatial';

function plainly(model, params, sites, years) {
  const out = emptyColumns(years, sites.length);
  drawPlainly(model, readParams(model, params), readLayout(sites), createRandom(2), out);
  return toRows(out);
}

function expectBothExceed(rows, period, chance, pair = [0, 1]) {
  const level = -1 / Math.log1p(-1 / period);
  const count = rows.filter((row) => row[pair[0]] > level && row[pair[1]] > level).length;
  expectClose(
    count,
    rows.length * chance,
    0,
    ERRORS * Math.sqrt(rows.length * chance * (1 - chance)),
    `T = ${period}`,
  );
}

describe.each(referenceCases('weak-tails'))('$model at $params', ({ model: id, params, sites, both }) => {
  const model = modelOf(id);

  it('has the reference pair probabilities by formula', () => {
    const h = scaledDistance(params, sites).value;
    for (const period in both)
      expectClose(
        familyOf(model).bothExceed(model, readParams(model, params), 1 / +period)(h),
        both[period],
        1e-5,
      );
  });

  it('has them, and unit Frechet margins, by both simulators', () => {
    for (const rows of [
      simulate(model, params, sites, { years: 40_000, seed: 1 }),
      plainly(model, params, sites, 5000),
    ]) {
      expectUnitFrechet(rows);
      for (const period of [2, 50]) expectBothExceed(rows, period, both[period]);
    }
  });
});

describe.each([...wideModels(), maxMixture(matern), inverted(extremalT(cauchy))])(
  '$id on a network',
  (model) => {
    const params = paramsFor(model);
    const sites = benchmarkSites.slice(0, 11);
    const family = familyOf(model);
    const full = readParams(model, params);

    it('gives each pair its chances and its madogram', () => {
      const rows = simulate(model, params, sites, { years: 10_001, seed: 2 });
      const integrated = integrateMadogram((chance) => family.bothExceed(model, full, chance));
      for (const pair of [
        [0, 1],
        [3, 10],
        [8, 9],
      ]) {
        const h = scaledDistance(
          params,
          pair.map((site) => sites[site]),
        ).value;
        for (const period of [1.2, 10])
          expectBothExceed(rows, period, family.bothExceed(model, full, 1 / period)(h), pair);
        const gaps = rows.map(
          (row) => Math.abs(Math.exp(-1 / row[pair[0]]) - Math.exp(-1 / row[pair[1]])) / 2,
        );
        expectClose(
          integrated(h),
          mean(gaps),
          0,
          (ERRORS * standardDeviation(gaps)) / Math.sqrt(gaps.length),
        );
        if (family.madogram) expectClose(family.madogram(model, full)(h), integrated(h), 0, 1e-4);
      }
    });

    it('ranks the years alike when only ranks are asked for', () => {
      const [whole, ranked] = [false, true].map((ranksOnly) => {
        const out = drawColumns(
          model,
          params,
          readLayout(sites),
          createRandom(3),
          emptyColumns(131, 11),
          ranksOnly,
        );
        return indices(11).map((site) =>
          indices(131).sort((a, b) => column(out, site)[a] - column(out, site)[b]),
        );
      });
      expect(ranked).toEqual(whole);
    });
  },
);

it.each([
  [huserWadsworth(poweredExponential), { delta: 0.5 }],
  [huserWadsworth(poweredExponential), { delta: 1e-12 }],
  [huserWadsworth(poweredExponential), { delta: 1 - 1e-12 }],
  [maxMixture(poweredExponential), { share: 1e-12, smooth: 2 }],
  [gaussianCopula(matern), { range: 1e9 }],
  [inverted(brownResnick), { range: 1e-6, smooth: 2 }],
  [inverted(extremalT(matern)), { dof: 0.03 }],
])('$id keeps its margins at the edge %#', (model: any, changes) => {
  expectUnitFrechet(
    simulate(model, paramsFor(model, changes), benchmarkSites.slice(0, 5), { years: 3000, seed: 4 }),
  );
});

it('the t copula has its pair probabilities at few degrees of freedom', () => {
  const model = tCopula(poweredExponential);
  const params = { range: 1, smooth: 1, dof: 0.09 };
  const rows = simulate(
    model,
    params,
    [
      [0, 0],
      [1, 0],
    ],
    { years: 20_000, seed: 5 },
  );
  for (const period of [1.5, 2, 20])
    expectBothExceed(
      rows,
      period,
      familyOf(model).bothExceed(model, readParams(model, params), 1 / period)(1),
    );
});

describe('the margins', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });

  it('lead back to where they started', () => {
    const roundTrips = (logZ, delta) => {
      const z = Math.exp(logZ);
      expectClose(invert(invert(z)), z, 1e-12);
      expectClose(normalToFrechet(frechetToNormal(z / 100)), z / 100, 1e-11);
      if (z > 0.1)
        expectClose(huserWadsworthToFrechet(huserWadsworthLevel(-Math.expm1(-1 / z), delta), delta), z, 1e-9);
    };
    fc.assert(fc.property(between(-6, 40), between(1e-6, 1 - 1e-6), roundTrips), { seed: 1 });
  });

  it.each([0.2, 0.5 - 1e-9, 0.5, 0.9])('give the Huser-Wadsworth convolution at delta %d', (delta) => {
    const x = 1.7;
    const rest = integrate((shock) => Math.exp(-shock - (x - delta * shock) / (1 - delta)), x / delta, 32);
    expectClose(huserWadsworthTail(x, delta), Math.exp(-x / delta) + rest, 1e-12);
  });
});
