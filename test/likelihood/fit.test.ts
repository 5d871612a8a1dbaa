import { describe, expect, it } from 'vitest';
import { matern, poweredExponential } from '../../src/correlation';
import { fitPairwise, pairwiseLogLik, pairwiseScore } from '../../src/likelihood';
import { brownResnick, extremalT, paperModels } from '../../src/models';
import { indices, mean, standardDeviation } from '../../src/numeric/sample';
import { createRandom } from '../../src/random';
import { simulate } from '../../src/simulate';
import { benchmarkSites, drawPrior, expectClose, paramsFor } from '../support/spatial';

const sites = benchmarkSites.slice(0, 10);

describe('fitPairwise', () => {
  it.each(paperModels())('recovers $id within four standard errors', (model) => {
    const truth = paramsFor(model, { ratio: 2 });
    const data = simulate(model, truth, sites, { years: 400, seed: 5 });
    const fit = fitPairwise(model, sites, data, { starts: 2 });
    expect(fit).toMatchObject({ converged: true, warnings: [] });
    expect(fit.logLik).toBe(pairwiseLogLik(model, fit.params, sites, data));
    expect(fit.logLik).toBeGreaterThan(pairwiseLogLik(model, truth, sites, data));
    for (const name in truth) {
      expect(fit.standardErrors[name]).toBeLessThan(0.35 * truth[name]);
      expectClose(fit.params[name], truth[name], 0, 4 * fit.standardErrors[name], name);
    }
  });

  it('has sandwich errors that match the spread of estimates', () => {
    const fits = indices(100).map((seed) => {
      const data = simulate(brownResnick, { range: 3, smooth: 1 }, sites, { years: 100, seed });
      return fitPairwise(brownResnick, sites, data, { fixed: { ratio: 1 }, starts: 1, margins: 'frechet' });
    });
    for (const name of ['range', 'smooth']) {
      // The sd of 100 values has a relative standard error of 0.071.
      const spread = standardDeviation(fits.map((fit) => fit.params[name]));
      expectClose(mean(fits.map((fit) => fit.standardErrors[name])), spread, 3.5 * 0.071, 0, name);
    }
  });

  it('has a CLIC that follows its definition', () => {
    const data = simulate(brownResnick, { range: 3, smooth: 1 }, sites, { years: 30, seed: 2 });
    const { params, logLik, clic, standardErrors } = fitPairwise(brownResnick, sites, data, {
      fixed: { ratio: 1, smooth: 1 },
    });
    const at = (step) => pairwiseLogLik(brownResnick, { ...params, range: params.range + step }, sites, data);
    const hessian = (2 * at(0) - at(1e-3) - at(-1e-3)) / 1e-6;
    const variability = data.reduce(
      (total, row) => total + pairwiseScore(brownResnick, params, sites, [row]).range ** 2,
      0,
    );
    expectClose(clic + 2 * logLik, (2 * variability) / hessian, 1e-4);
    expectClose(standardErrors.range, Math.sqrt(variability) / hessian, 1e-4);
    expect([params.smooth, params.angle, standardErrors.smooth]).toEqual([1, 0, null]);
  });

  it('still gives a CLIC when H is singular', () => {
    // On a line only one distance scale can be seen, whatever range, angle and ratio make it.
    const line = indices(6).map((x) => [x, 0]);
    const data = simulate(brownResnick, { range: 3, smooth: 1 }, line, { years: 60, seed: 3 });
    const free = fitPairwise(brownResnick, line, data);
    const isotropic = fitPairwise(brownResnick, line, data, { fixed: { ratio: 1 } });
    expect(free.warnings.join()).toMatch(/does not determine range/);
    expect(free.standardErrors.range).toBeNull();
    expectClose(free.clic, isotropic.clic, 0, 0.01);
    expectClose(free.standardErrors.smooth, isotropic.standardErrors.smooth, 1e-3);
  });

  it('gives the same fit in any unit of length', () => {
    const model = extremalT(poweredExponential);
    const data = simulate(model, paramsFor(model), sites, { years: 40, seed: 4 });
    const [kilometres, metres] = [1, 1000].map((unit) =>
      fitPairwise(
        model,
        sites.map(([x, y]) => [unit * x, unit * y]),
        data,
      ),
    );
    expectClose(metres.params.range, 1000 * kilometres.params.range, 1e-3);
    expectClose(metres.clic, kilometres.clic, 1e-6);
  });

  it('answers, in plain JSON, for data from anywhere in the prior', () => {
    const random = createRandom(6);
    for (const truth of [...paperModels(), ...paperModels()]) {
      const data = simulate(truth, drawPrior(truth, random), sites, { years: 18, seed: random });
      for (const model of paperModels()) {
        const fit = fitPairwise(model, sites, data, { starts: 1, margins: 'gev' });
        expect(JSON.parse(JSON.stringify(fit))).toEqual(fit);
      }
    }
  });

  it('warns at a bound', () => {
    const data = simulate(brownResnick, { range: 3, smooth: 1.5 }, sites, { years: 50, seed: 7 });
    const fit = fitPairwise(brownResnick, sites, data, { bounds: { smooth: [0.1, 0.5] } });
    expect([fit.params.smooth, fit.standardErrors.smooth]).toEqual([0.5, null]);
    expect(fit.warnings.join()).toMatch(/smooth stopped at a bound/);
  });

  it('refuses data that is plainly not Frechet, unless given margins', () => {
    const frechet = simulate(brownResnick, { range: 3, smooth: 1 }, sites, { years: 18, seed: 8 });
    for (const [location, scale] of [
      [30, 2],
      [1.5, 0.1],
      [0, 1],
    ]) {
      const data = frechet.map((row) => row.map((z) => location + scale * Math.log(z)));
      expect(() => fitPairwise(extremalT(matern), sites, data)).toThrow(/Pass margins/);
      expectClose(
        fitPairwise(brownResnick, sites, data, { margins: 'gev' }).logLik,
        fitPairwise(
          brownResnick,
          sites,
          frechet.map((row) => row.map(Math.log)),
          { margins: 'gev' },
        ).logLik,
        1e-6,
      );
    }
    expect(() => fitPairwise(brownResnick, sites, frechet, { fixed: { dof: 2 } as any })).toThrow(
      /fixed has an unknown key "dof"/,
    );
  });
});
