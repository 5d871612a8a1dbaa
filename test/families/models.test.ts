import { describe, expect, it } from 'vitest';
import {
  brownResnick,
  cauchy,
  copulaLogLik,
  extremalCoefficient,
  extremalT,
  fitPairwise,
  gaussianCopula,
  huserWadsworth,
  inverted,
  matern,
  maxMixture,
  pairwiseLogLik,
  simulate,
  smith,
  tCopula,
  wideModels,
  withNugget,
} from '../../src';
import { readParams } from '../../src/correlation/parameters';
import { familyOf } from '../../src/families/look-up';
import { builtinModels, modelBuilders } from '../../src/models/catalogue';
import { sum } from '../../src/numeric/sample';
import { createRandom } from '../../src/random';
import { readCandidates } from '../../src/selection/candidates';
import { storeModels } from '../../src/selection/result';
import { benchmarkSites, drawPrior, expectClose, paramsFor } from '../support/spatial';

const pair = benchmarkSites.slice(0, 2);
const params = { range: 3, smooth: 1 };
const draw = (model, changes = {}) => simulate(model, paramsFor(model, changes), pair, { years: 3, seed: 1 });

describe('a model copied and changed', () => {
  it("runs the user's simulator, and none of the family's formulae", () => {
    const mine: any = {
      ...brownResnick,
      id: 'mine',
      simulate: (_, sites, { years }) => Array(years).fill(sites.map(() => 7)),
    };
    expect(draw(mine)).toEqual(Array(3).fill([7, 7]));
    const data = draw(brownResnick);
    for (const call of [
      () => extremalCoefficient(mine, params, pair),
      () => pairwiseLogLik(mine, params, pair, data),
      () => copulaLogLik(mine, params, pair, data),
      () => fitPairwise(mine, pair, data),
      () => withNugget(mine),
      () => inverted(mine),
    ])
      expect(call).toThrow(/"mine" has its own simulator/);
    expect(storeModels(readCandidates({ models: [mine] }, 2))).toMatchObject([
      { family: 'mine', custom: true },
    ]);
  });

  it.each<[any, RegExp]>([
    [{ ...brownResnick, correlation: matern }, /has a correlation, but the Brown-Resnick family/],
    [{ ...extremalT(matern), correlation: undefined }, /needs a correlation/],
    [{ ...gaussianCopula(matern), family: 't-copula' }, /must have dof/],
    [{ ...tCopula(matern), family: 'gaussian-copula' }, /plain data can name only/],
    [{ ...brownResnick, parameters: [...brownResnick.parameters, 'delta'] }, /lists "delta"/],
  ])('is refused if it no longer fits its family %#', (model, message) => {
    expect(() => draw(model)).toThrow(message);
    expect(() => extremalCoefficient(model, paramsFor(model), pair)).toThrow(message);
    expect(() => readCandidates({ models: [model] }, 2)).toThrow(message);
  });

  it('is otherwise the same model', () => {
    const written = {
      id: 'plain',
      family: 'extremal-t',
      parameters: ['range', 'smooth', 'angle', 'ratio', 'dof'],
      correlation: matern,
    };
    expect(draw(written)).toEqual(draw(extremalT(matern)));
    expect(draw({ ...huserWadsworth(matern), id: 'copy' })).toEqual(draw(huserWadsworth(matern)));
  });
});

it.each<[() => unknown, RegExp]>([
  [() => draw(withNugget(smith), { nugget: 1 }), /params.nugget must be .* at least 0 and below 1, got 1/],
  [() => draw(withNugget(smith), { nugget: -0.1 }), /params.nugget/],
  [() => draw(withNugget(smith), { nugget: undefined }), /params.nugget/],
  [
    () => simulate(brownResnick, { ...params, nugget: 0.1 } as any, pair, { years: 1 }),
    /unknown key "nugget"/,
  ],
  [() => draw(huserWadsworth(matern), { delta: 0 }), /params.delta must be .* above 0 and below 1, got 0/],
  [() => draw(maxMixture(matern), { share: 1 }), /params.share/],
  [() => draw(maxMixture(matern), { smooth: 3 }), /params.smooth must be .* at most 2/],
  [() => draw(gaussianCopula(cauchy), { smooth: 0 }), /params.smooth/],
  [() => inverted(tCopula(matern)), /must be max-stable/],
  [() => inverted(inverted(smith)), /must be max-stable/],
  [() => withNugget(withNugget(smith)), /has a nugget already/],
  [() => gaussianCopula(undefined as any), /correlation must be/],
  [() => extremalCoefficient(inverted(brownResnick), params, pair), /must be max-stable/],
  [() => fitPairwise(maxMixture(matern), pair, draw(smith)), /has no pairwise likelihood/],
])('refuses bad input %#', (call, message) => expect(call).toThrow(message));

it('a nugget of 0 changes nothing, and any other keeps the closest sites apart', () => {
  for (const model of [brownResnick, tCopula(matern), maxMixture(cauchy), inverted(smith)])
    expect(draw(withNugget<any>(model), { nugget: 0 })).toEqual(draw(model));
  const close = [
    [0, 0],
    [1e-14, 0],
  ];
  // 2 Phi(sqrt(-log(0.8) / 2))
  expectClose(
    extremalCoefficient(withNugget(brownResnick), { ...params, nugget: 0.2 }, close),
    1.26164,
    1e-5,
  );
});

it('every built-in model has its own id, is rebuilt from its source, and simulates over its prior', async () => {
  const resolve: any = async ({ builtin, args }) => modelBuilders[builtin](args as never, resolve);
  const models = builtinModels();
  expect(new Set(models.map(({ id }) => id)).size).toBe(models.length);
  const random = createRandom(1);
  for (const model of models) {
    expect(draw(await resolve(model.source))).toEqual(draw(model));
    for (let count = 0; count < 10; count++) {
      const values = simulate(model, drawPrior(model, random), benchmarkSites.slice(0, 5), {
        years: 9,
        seed: count,
      });
      expect(values.flat().every((z) => z > 0 && z < Infinity)).toBe(true);
    }
  }
  const [one, other] = [inverted(withNugget(brownResnick)), withNugget(inverted(brownResnick))];
  expect([one.id, one.label, one.source]).toEqual([other.id, other.label, other.source]);
});

it('the wide set starts at even odds that dependence lasts, and weights overrule it', () => {
  const candidates = readCandidates({ models: wideModels() }, 2);
  expect(new Set(candidates.map(({ model }: any) => model.family)).size).toBe(7);
  expect(storeModels(candidates).some(({ custom }) => custom)).toBe(false);
  const lasting = candidates.flatMap(({ model, weight }: any) =>
    [0.25, 0.75].map((delta) =>
      familyOf(model).lasts(readParams(model, paramsFor(model, { delta }))) ? weight / 2 : 0,
    ),
  );
  expect([sum(lasting), sum(candidates.map(({ weight }) => weight))]).toEqual([3.5, 7]);
  expect(readCandidates({ models: wideModels(), weights: { 'brown-resnick-nugget': 4 } }, 2)[0].weight).toBe(
    4,
  );
});
