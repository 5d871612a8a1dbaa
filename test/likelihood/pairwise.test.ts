import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { matern, poweredExponential } from '../../src/correlation';
import { pairDissimilarities } from '../../src/correlation/dissimilarity';
import { readParams } from '../../src/correlation/parameters';
import { readLayout } from '../../src/correlation/sites';
import { copulaLogLik, copulaScore, pairwiseLogLik, pairwiseScore } from '../../src/likelihood';
import { createComposite, nameScore, sumPairs } from '../../src/likelihood/composite';
import { bindDensity, bindPlainly, pairDensity } from '../../src/likelihood/density';
import {
  brownResnick,
  extremalT,
  gaussianCopula,
  inverted,
  paperModels,
  schlather,
  smith,
  tCopula,
} from '../../src/models';
import { simulate } from '../../src/simulate';
import { readTable } from '../../src/validation/table';
import { benchmarkSites, expectClose, modelOf, paramsFor, referenceCases } from '../support/spatial';

const sites = benchmarkSites.slice(0, 4);
const sample = (model, years = 5) => simulate(model, paramsFor(model), sites, { years, seed: 1 });

describe.each(referenceCases('pairwise'))(
  '$model, $note',
  ({ model: id, params, sites, data, ...expected }) => {
    const model = modelOf(id);
    const check = (logLik, score) => {
      expectClose(logLik, expected.logLik, 1e-9);
      expect(Object.keys(score)).toEqual(Object.keys(expected.score));
      for (const name in score)
        expectClose(score[name], expected.score[name], 0, 1e-6 * expected.scoreAbsSum[name] + 1e-300, name);
    };

    it('matches the 200-digit values', () => {
      check(pairwiseLogLik(model, params, sites, data), pairwiseScore(model, params, sites, data));
    });

    it('does so in plain code too', () => {
      const composite = createComposite(readLayout(sites), readTable('data', data));
      const full = readParams(model, params);
      const evaluator = bindPlainly(pairDensity(model, full), composite.data);
      const { logLik, score } = sumPairs(
        evaluator,
        composite,
        pairDissimilarities(model, full, composite.layout, composite.pairs),
      );
      check(logLik, nameScore(model, score));
    });
  },
);

it.each([
  brownResnick,
  extremalT(matern),
  tCopula(matern),
  gaussianCopula(matern),
  inverted(extremalT(matern)),
])('the $family kernel agrees with plain code', (model) => {
  const logUniform = (min, max) =>
    fc.integer({ min: 0, max: 1e6 }).map((step) => min * (max / min) ** (step / 1e6));
  const cell = fc.option(logUniform(0.05, 1e6), { freq: 12 });
  const rows = fc.array(fc.tuple(cell, cell), { minLength: 1, maxLength: 7 });
  fc.assert(
    fc.property(rows, logUniform(1e-8, 1.9), logUniform(0.06, 13), (data, dissimilarity, dof) => {
      const [density, columns] = [pairDensity(model, { dof } as any), readTable('data', data)];
      const [tuned, plain] = [bindDensity(density, columns), bindPlainly(density, columns)];
      for (const evaluator of [tuned, plain]) evaluator.evaluate(0, 1, dissimilarity);
      for (let part = 0; part < density.parts; part++) {
        data.forEach((_, year) => {
          const scale = part === 1 ? 1 / dissimilarity : 1;
          expectClose(
            tuned.terms[part * tuned.stride + year],
            plain.terms[part * plain.stride + year],
            1e-9,
            1e-9 * scale,
          );
        });
      }
    }),
    { seed: 3, numRuns: 400 },
  );
});

describe('cases that defeat the printed formulae in double precision', () => {
  it('Brown-Resnick at a = 0.01', () => {
    expectClose(
      pairwiseLogLik(
        brownResnick,
        { range: 2e4, smooth: 1 },
        [
          [0, 0],
          [1, 0],
        ],
        [[1, 2]],
      ),
      -2400.618,
      0,
      1e-3,
    );
  });

  it('extremal-t where v = 0', () => {
    const params = { range: 1 / Math.LN2, smooth: 1, dof: 1 };
    const { range } = pairwiseScore(
      extremalT(poweredExponential),
      params,
      [
        [0, 0],
        [1, 0],
      ],
      [[2, 1]],
    );
    expectClose(range / (0.5 * Math.LN2 ** 2), -0.16979, 0, 1e-5);
  });

  it.each([0.01, 0.083, 500])(
    'scores match differences at dof %d, with values whose Student squares overflow',
    (dof) => {
      for (const model of [extremalT(matern), tCopula(matern)]) {
        const data = [
          [0.02, 0.03, 1e7, 1.1],
          [2, 3, 0.4, 0.41],
        ];
        const params = paramsFor(model, { dof: dof * 1.01 });
        const score = pairwiseScore(model, params, sites, data, { margins: 'frechet' });
        for (const name of ['range', 'dof']) {
          const at = (factor) =>
            pairwiseLogLik(model, { ...params, [name]: params[name] * factor }, sites, data, {
              margins: 'frechet',
            });
          expectClose(score[name] * params[name], (at(1 + 1e-4) - at(1 - 1e-4)) / 2e-4, 1e-5, 1e-6);
        }
      }
    },
  );
});

describe('pairs', () => {
  it.each(paperModels())('$id counts each pair by its weight, in the years that both sites have', (model) => {
    const data: any = sample(model);
    data[1][2] = null;
    data[3][0] = NaN;
    const weights = [1, 0, 2.5, 0.5, 3, 1];
    const pairs = [
      [0, 1],
      [0, 2],
      [0, 3],
      [1, 2],
      [1, 3],
      [2, 3],
    ];
    const expected = pairs.reduce((total, [a, b], pair) => {
      const rows = data.map((row) => [row[a], row[b]]).filter((row) => row.every((z) => z > 0));
      return total + weights[pair] * pairwiseLogLik(model, paramsFor(model), [sites[a], sites[b]], rows);
    }, 0);
    expectClose(pairwiseLogLik(model, paramsFor(model), sites, data, { weights }), expected, 1e-13);
  });

  it('special cases are their parent models', () => {
    const data = sample(brownResnick);
    expect(pairwiseLogLik(smith, { range: 2 }, sites, data)).toBe(
      pairwiseLogLik(brownResnick, { range: 2, smooth: 2 }, sites, data),
    );
    expect(pairwiseLogLik(schlather(matern), { range: 2, smooth: 1 }, sites, data)).toBe(
      pairwiseLogLik(extremalT(matern), { range: 2, smooth: 1, dof: 1 }, sites, data),
    );
  });

  it("a user's correlation function gives the built-in one's scores", () => {
    const own = extremalT({ id: 'own', value: (h, smooth) => Math.exp(-(h ** smooth)) });
    const [params, data] = [paramsFor(own), sample(own)];
    const expected = pairwiseScore(extremalT(poweredExponential), params, sites, data);
    for (const [name, value] of Object.entries(pairwiseScore(own, params, sites, data)))
      expectClose(value, expected[name], 1e-8);
  });

  it.each([
    [[[1, 0, 1, 1]], {}, /data\[0\]\[1\] must be a positive unit Frechet value, got 0.*margins/],
    [[[1, 1, Infinity, 1]], {}, /data\[0\]\[2\].*got Infinity/],
    [
      [
        [1, 1, 1, 1],
        [1, 1],
      ],
      {},
      /data\[1\] must have 4 values/,
    ],
    [[[1, 1, 1, 1]], { weights: [1, 2] }, /one weight for each of the 6 pairs/],
    [[[1, 1, 1, 1]], { weights: () => -1 }, /weight of sites 0 and 1 must be .*got -1/],
    [[[1, 1, 1, 1]], { weight: 1 }, /unknown key "weight"/],
  ])('refuses bad input %#', (data, options: any, message) => {
    expect(() => pairwiseLogLik(brownResnick, { range: 1, smooth: 1 }, sites, data, options)).toThrow(
      message,
    );
  });
});

describe('the full t-copula likelihood', () => {
  it.each(referenceCases('tcopula-full'))(
    'matches the 90-digit values %#',
    ({ model, params, sites, data, logLik, score }) => {
      expectClose(copulaLogLik(modelOf(model), params, sites, data), logLik, 1e-9);
      const actual = copulaScore(modelOf(model), params, sites, data);
      for (const name in score) expectClose(actual[name], score[name], 1e-6, 0, name);
    },
  );

  it('leaves missing sites out of their year', () => {
    const model = tCopula(matern);
    const [[a, b, c, d]] = sample(model, 1);
    const pair = (first, second, row) =>
      pairwiseLogLik(model, paramsFor(model), [sites[first], sites[second]], [row]);
    const actual = copulaLogLik(model, paramsFor(model), sites, [
      [a, null, c, null],
      [null, b, NaN, d],
    ]);
    expectClose(actual, pair(0, 2, [a, c]) + pair(1, 3, [b, d]), 1e-12);
  });

  it('refuses a max-stable model', () => {
    expect(() => copulaLogLik(brownResnick, { range: 1, smooth: 1 }, sites, sample(brownResnick))).toThrow(
      /must be a t copula/,
    );
  });
});
