import { describe, expect, it } from 'vitest';
import {
  brownResnick,
  cauchy,
  copulaLogLik,
  copulaScore,
  empiricalExtremalCoefficient,
  extremalT,
  fitPairwise,
  gaussianCopula,
  inverted,
  kendallTau,
  madogram,
  matern,
  pairDependence,
  pairwiseLogLik,
  pairwiseScore,
  poweredExponential,
  simulate,
  smith,
  tCopula,
  toUnitFrechet,
  withNugget,
} from '../../src';
import { tanhSinhRule } from '../../src/numeric/quadrature';
import nuggetFits from '../fixtures/reference/nugget-fits.json';
import {
  benchmarkSites,
  columnOf,
  expectClose,
  modelOf,
  paramsFor,
  referenceCases,
} from '../support/spatial';

const sites = benchmarkSites.slice(0, 5);

const fittable = referenceCases('weak-tails').filter(({ model }) => !/huser|mixture/.test(model));
it.each(fittable)(
  'the density of $model integrates to the reference chance',
  ({ model, params, sites, both }) => {
    // Over each site's chance of exceeding, from 0 to 1/2, where dz = z^2 / (1 - chance) dchance.
    const { nodes, weights } = tanhSinhRule(7);
    const levels = nodes.map((node, index) => {
      const z = -1 / Math.log1p(-node / 2);
      return { z, weight: (weights[index] * z * z) / (2 - node) };
    });
    let total = 0;
    for (const a of levels)
      for (const b of levels)
        total += a.weight * b.weight * Math.exp(pairwiseLogLik(modelOf(model), params, sites, [[a.z, b.z]]));
    expectClose(total, both[2], 1e-3);
  },
);

it.each<[any, any, any]>([
  [withNugget(gaussianCopula(matern)), pairwiseLogLik, pairwiseScore],
  [withNugget(inverted(brownResnick)), pairwiseLogLik, pairwiseScore],
  [withNugget(inverted(extremalT(cauchy))), pairwiseLogLik, pairwiseScore],
  [withNugget(smith), pairwiseLogLik, pairwiseScore],
  [withNugget(tCopula(poweredExponential)), pairwiseLogLik, pairwiseScore],
  [withNugget(tCopula(cauchy)), copulaLogLik, copulaScore],
  [withNugget(gaussianCopula(poweredExponential)), copulaLogLik, copulaScore],
])('the scores of $id match differences %#', (model, logLik, score) => {
  const params = paramsFor(model);
  const data: any = simulate(model, params, sites, { years: 9, seed: 1 });
  data[2][3] = null;
  const analytic = score(model, params, sites, data);
  for (const name in params) {
    const [before, after] = [-1e-5, 1e-5].map((step) =>
      logLik(model, { ...params, [name]: params[name] + step }, sites, data),
    );
    expectClose(analytic[name], (after - before) / 2e-5, 1e-6, 1e-6, name);
  }
});

it("the Gaussian copula's full likelihood is the pairwise one at two sites, and the t copula's limit", () => {
  const model = gaussianCopula(matern);
  const params = paramsFor(model);
  const data = simulate(model, params, sites, { years: 5, seed: 2 });
  const two = [sites.slice(0, 2), data.map((row) => row.slice(0, 2))] as const;
  expectClose(copulaLogLik(model, params, ...two), pairwiseLogLik(model, params, ...two), 1e-11);
  expectClose(
    copulaLogLik(model, params, sites, data),
    copulaLogLik(tCopula(matern), { ...params, dof: 1e4 }, sites, data),
    0,
    0.01,
  );
});

it.each(nuggetFits.cases)('$model reaches the likelihood of fitmaxstab', ({ model, params, logLik }) => {
  const { sites, data } = nuggetFits;
  expectClose(pairwiseLogLik(modelOf(model), params, sites, data), logLik, 1e-9);
  const fit = fitPairwise<any>(modelOf(model), sites, data, { fixed: { ratio: 1 }, starts: 2 });
  expect(fit.logLik).toBeGreaterThan(logLik - 1e-6);
});

it.each([withNugget(gaussianCopula(poweredExponential)), withNugget(inverted(brownResnick))])(
  'a fit recovers $id within four standard errors, and takes a nugget of 0',
  (model) => {
    const network = benchmarkSites.slice(0, 10);
    const truth = { range: 3, smooth: 1.5, nugget: 0.2 };
    const data = simulate(model, truth, network, { years: 200, seed: 3 });
    const { params, standardErrors, clic } = fitPairwise(model, network, data, {
      fixed: { ratio: 1 },
      starts: 1,
    });
    for (const name in truth) expectClose(params[name], truth[name], 0, 4 * standardErrors[name], name);
    expect(standardErrors.nugget).toBeLessThan(0.1);
    const without = fitPairwise(model, network, data, {
      fixed: { ratio: 1, smooth: 1.5, nugget: 0 },
      starts: 1,
    });
    expect(without.clic).toBeGreaterThan(clic);
  },
);

describe('raw maxima', () => {
  const model = tCopula(matern);
  const params = paramsFor(model);
  const raw = simulate(model, params, sites, { years: 18, seed: 4 }).map((row) =>
    row.map((z) => 30 + 2 * Math.log(z)),
  );
  const calls: Record<string, (data, options?) => unknown> = {
    pairDependence: (data, options) => pairDependence(sites, data, options),
    madogram: (data, options) => madogram(columnOf(data, 0), columnOf(data, 1), options),
    empiricalExtremalCoefficient: (data, options) =>
      empiricalExtremalCoefficient(
        [0, 1, 2].map((site) => columnOf(data, site)),
        options,
      ),
    pairwiseLogLik: (data, options) => pairwiseLogLik(model, params, sites, data, options),
    pairwiseScore: (data, options) => pairwiseScore(model, params, sites, data, options),
    copulaLogLik: (data, options) => copulaLogLik(model, params, sites, data, options),
    copulaScore: (data, options) => copulaScore(model, params, sites, data, options),
  };

  it.each(Object.entries(calls))('are refused by %s, unless margins says what to do', (_, call) => {
    expect(() => call(raw)).toThrow(/must be unit Frechet.*margins/);
    expect(() => call(raw.map((row) => row.map((x) => x - 31)))).toThrow(/positive unit Frechet.*margins/);
    for (const margins of ['ranks', 'gev'] as const)
      expect(call(raw, { margins })).toEqual(call(toUnitFrechet(raw, { margins }).frechet));
    expect(() => call(raw, { margins: 'frechet' })).not.toThrow();
    expect(() => call(raw.slice(0, 1))).not.toThrow();
    expect(() => call(raw, { margins: 'rank' })).toThrow(/margins must be one of/);
    expect(() => call(raw, { margin: 'ranks' })).toThrow(/unknown key/);
  });

  it("are fine for Kendall's tau", () => expect(kendallTau(columnOf(raw, 0), columnOf(raw, 0))).toBe(1));
});
