import { describe, expect, it } from 'vitest';
import { matern, poweredExponential, scaledDistance } from '../../src/correlation';
import { readParams } from '../../src/correlation/parameters';
import { readLayout } from '../../src/correlation/sites';
import { pairwiseScore } from '../../src/likelihood';
import { brownResnick, extremalT, paperModels, schlather, smith, tCopula } from '../../src/models';
import { indices, mean, standardDeviation } from '../../src/numeric/sample';
import { createRandom } from '../../src/random';
import { simulate } from '../../src/simulate';
import { drawColumns, drawPlainly, emptyColumns } from '../../src/simulate/draw';
import { toRows } from '../../src/validation/table';
import { benchmarkSites, drawPrior, expectClose, paramsFor } from '../support/spatial';
import { ERRORS, expectCoefficients, expectTau, expectUnitFrechet } from './laws';

const sites = benchmarkSites.slice(0, 11);
const subsets = [
  [0, 1],
  [3, 5],
  [4, 10],
  [2, 4],
  [0, 1, 8],
  [3, 5, 6],
  [2, 7, 10],
];
const plainly = (model, params, years) => {
  const out = emptyColumns(years, sites.length);
  drawPlainly(model, readParams(model, params), readLayout(sites), createRandom(2), out);
  return toRows(out);
};

describe('max-stable simulators match the closed forms', () => {
  it.each([
    ['Brown-Resnick', brownResnick, {}],
    ['Brown-Resnick, rough', brownResnick, { smooth: 0.1, range: 0.1 }],
    ['Smith, of rank 2', smith, { range: 1.5 }],
    ['extremal-t', extremalT(matern), {}],
    ['extremal-t, few dof', extremalT(matern), { dof: 0.083, range: 1 }],
    ['extremal-t, many dof', extremalT(poweredExponential), { dof: 200, range: 300 }],
    ['extremal-t, singular', extremalT(poweredExponential), { smooth: 2, range: 40, dof: 12 }],
    ['Schlather', schlather(poweredExponential), {}],
    [
      'a correlation that goes negative',
      extremalT({ id: 'wave', value: (h) => Math.sin(h) / h }),
      { range: 0.5 },
    ],
  ])('%s, in either order of sites', (_, model: any, changes) => {
    const params = paramsFor(model, changes);
    const forwards = simulate(model, params, sites, { years: 20_000, seed: 1 });
    const backwards = simulate(model, params, sites.toReversed(), { years: 20_000, seed: 2 }).map((row) =>
      row.reverse(),
    );
    for (const rows of [forwards, backwards]) {
      expectUnitFrechet(rows);
      expectCoefficients(model, params, sites, rows, subsets);
    }
  });

  it('below the dof that the kernels take', () => {
    const model = extremalT(matern);
    const params = paramsFor(model, { dof: 0.02 });
    const rows = simulate(model, params, sites, { years: 3000, seed: 1 });
    expectUnitFrechet(rows);
    expectCoefficients(model, params, sites, rows, subsets);
  });
});

it.each([0.02, 0.083, 2.3, 50])(
  'the t copula at dof %d has Frechet margins and tau = 2 asin(rho) / pi',
  (dof) => {
    const model = tCopula(matern);
    const params = paramsFor(model, { dof, range: 1 });
    const rows = simulate(model, params, sites, { years: 8000, seed: 3 });
    expectUnitFrechet(rows);
    for (const [a, b] of subsets.slice(0, 4)) {
      const correlation = matern.value(scaledDistance(params, [sites[a], sites[b]]).value, params.smooth);
      expectTau(rows, a, b, (2 * Math.asin(correlation)) / Math.PI);
    }
  },
);

describe.each(paperModels())('$id', (model) => {
  const params = paramsFor(model);

  it('has scores of mean zero at the true parameters', () => {
    const scores = indices(200).map((seed) =>
      pairwiseScore(model, params, sites, simulate(model, params, sites, { years: 50, seed })),
    );
    for (const name in params) {
      const values = scores.map((score) => score[name]);
      expectClose(mean(values), 0, 0, (ERRORS * standardDeviation(values)) / Math.sqrt(values.length), name);
    }
  });

  it('agrees with the plain simulator on laws of all sites at once', () => {
    const [tuned, plain] = [
      simulate(model, params, sites, { years: 4000, seed: 4 }),
      plainly(model, params, 4000),
    ];
    const highest = (row) => Math.log(Math.max(...row));
    const spread = (row) => highest(row) - Math.log(Math.min(...row));
    for (const statistic of [highest, spread]) {
      const [a, b] = [tuned.map(statistic), plain.map(statistic)];
      expectClose(
        mean(a),
        mean(b),
        0,
        (ERRORS * Math.hypot(standardDeviation(a), standardDeviation(b))) / Math.sqrt(4000),
      );
    }
  });

  it('gives finite, positive values over the prior', () => {
    const random = createRandom(5);
    const [layout, out] = [readLayout(benchmarkSites), emptyColumns(18, 24)];
    for (let draw = 0; draw < 2000; draw++) {
      const { values } = drawColumns(model, drawPrior(model, random), layout, random, out);
      expect(values.every((z) => z > 0 && z < Infinity)).toBe(true);
    }
  });

  it('repeats with its seed, whatever ran before, and keeps the order of years when asked for ranks only', () => {
    const draw = (ranksOnly) =>
      drawColumns(model, params, readLayout(sites), createRandom(9), emptyColumns(19, 11), ranksOnly).values;
    const first = draw(false);
    simulate(model, params, benchmarkSites, { years: 300 });
    expect(draw(false)).toEqual(first);
    const order = (values) => indices(19).sort((a, b) => values[a] - values[b]);
    expect(order(draw(true))).toEqual(order(first));
  });
});

describe('simulate', () => {
  const params = { range: 1, smooth: 1 };

  it('takes a single site', () => {
    for (const model of paperModels())
      expectUnitFrechet(simulate(model, paramsFor(model), [[0, 0]], { years: 2000, seed: 1 }));
  });

  it.each([
    [{ range: NaN, smooth: 1 }, sites, { years: 2 }, /params.range must be .*above 0, got NaN/],
    [{ range: 1, smooth: 2.1 }, sites, { years: 2 }, /params.smooth must be .*at most 2, got 2.1/],
    [{ ...params, dof: 2 }, sites, { years: 2 }, /params has an unknown key "dof"/],
    [
      params,
      [
        [0, 0],
        [1, NaN],
      ],
      { years: 2 },
      /sites\[1\]\[1\] must be a finite number, got NaN/,
    ],
    [
      params,
      [
        [0, 0],
        [1, 1],
        [0, 0],
      ],
      { years: 2 },
      /sites\[0\] and sites\[2\] coincide/,
    ],
    [params, [[0, 0], [1]], { years: 2 }, /sites\[1\] must be a pair/],
    [params, sites, { years: 2.5 }, /years must be an integer/],
    [params, sites, { years: 1e9 }, /years must be an integer from 1 to 4545454/],
    [params, sites, { years: 2, sed: 1 }, /unknown key "sed"/],
  ])('refuses bad input %#', (params: any, sites, options: any, message) => {
    expect(() => simulate(brownResnick, params, sites, options)).toThrow(message);
  });

  it('refuses a correlation function that is not one', () => {
    const run = (value) => () =>
      simulate(tCopula({ id: 'own', value }), { ...params, dof: 2 }, benchmarkSites, { years: 2 });
    expect(run((h) => (h < 1.5 ? 0.95 : 0))).toThrow(/must be positive definite/);
    expect(run(() => NaN)).toThrow(/must be from -1 to 1, got NaN/);
  });

  it("checks what a user's simulator returns", () => {
    const own = (rows) => () =>
      simulate(
        { id: 'own', simulate: () => rows },
        {},
        [
          [0, 0],
          [1, 0],
        ],
        { years: 1 },
      );
    expect(own([[1, 2]])()).toEqual([[1, 2]]);
    expect(own([[1, NaN]])).toThrow(/simulation of "own" has no value at \[0\]\[1\]/);
    expect(own([[1, -2]])).toThrow(/positive/);
  });
});
