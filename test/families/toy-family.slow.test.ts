// A whole family in one file: the Gaussian copula with a level that all sites share, so that the correlation falls
// to `floor` and not to 0. Nothing in src/ knows its name or its parameter.
import { expect, it } from 'vitest';
import {
  brownResnick,
  fitPairwise,
  jointExceedance,
  poweredExponential,
  selectModel,
  simulate,
  uniform,
  withNugget,
  type SpatialParams,
} from '../../src';
import { dissimilarityAt } from '../../src/correlation/dissimilarity';
import { gaussianDensity } from '../../src/families/densities/gaussian';
import type { FamilyDefinition } from '../../src/families/family';
import { gaussianField } from '../../src/families/gaussian-field';
import { normalToFrechet } from '../../src/families/margins';
import { buildModel } from '../../src/models/build';
import { bothNormalsExceed } from '../../src/numeric/bivariate';
import { createReport } from '../../src/plot';
import { expectTau, expectUnitFrechet } from '../simulate/laws';
import { benchmarkSites, expectClose } from '../support/spatial';

const floored: FamilyDefinition = {
  name: 'floored',
  label: 'floored Gaussian',
  field: 'correlation',
  parameters: {
    floor: {
      limits: { min: 0, below: 1 },
      transform: 'linear',
      bounds: () => [0, 0.99],
      prior: () => uniform(0, 1),
    },
  },
  lasts: () => false,
  simulator(model, params, layout, random) {
    const field = gaussianField(model, params, layout, random);
    return () => {
      const shared = Math.sqrt(params.floor) * random.normal();
      return field.draw().map((value) => normalToFrechet(shared + Math.sqrt(1 - params.floor) * value));
    };
  },
  bothExceed(model, params, chance) {
    const both = bothNormalsExceed(chance);
    return (h) => both((1 - params.floor) * dissimilarityAt(model, h, params));
  },
  density({ floor }) {
    const { margin, bind } = gaussianDensity();
    return {
      parts: 3,
      margin,
      bind(values) {
        const termOf = bind(values);
        return (first, second, dissimilarity) => {
          const [logDensity, slope] = termOf(first, second, (1 - floor) * dissimilarity);
          return [logDensity, (1 - floor) * slope, -dissimilarity * slope];
        };
      },
    };
  },
};

const model = buildModel<SpatialParams & { floor: number }>(floored, poweredExponential);
const sites = benchmarkSites.slice(0, 7);
const params = { range: 1, smooth: 1.5, floor: 0.5 };

it('simulates, and refuses its parameter out of range', () => {
  const pair = [
    [0, 0],
    [1, 0],
  ];
  const rows = simulate(model, params, pair, { years: 6000, seed: 1 });
  expectUnitFrechet(rows);
  expectTau(rows, 0, 1, (2 * Math.asin(0.5 + 0.5 / Math.E)) / Math.PI);
  expect(() => simulate(model, { ...params, floor: 1 }, pair, { years: 1 })).toThrow(
    /params.floor must be .* below 1/,
  );
});

it('fits', () => {
  const data = simulate(model, params, sites, { years: 150, seed: 2 });
  const fit = fitPairwise(model, sites, data, { fixed: { ratio: 1, smooth: 1.5 }, starts: 1 });
  expect(fit.standardErrors.floor).toBeLessThan(0.1);
  expectClose(fit.params.floor, 0.5, 0, 4 * fit.standardErrors.floor!);
});

it('enters a selection, with a nugget too, and appears in its report and risk', async () => {
  const maxima = simulate(model, params, sites, { years: 12, seed: 3 }).map((row) => row.map(Math.log));
  const models = [brownResnick, withNugget(model)];
  const small = {
    statistics: 'paper',
    trainingSize: 1000,
    particles: 100,
    minAcceptance: 0.2,
    seed: 1,
  } as const;
  const result = await selectModel({ sites, maxima }, { ...small, models });
  const id = 'floored-powexp-nugget';
  expect(result.families.floored).toBeGreaterThan(0.1);
  expect(Object.keys(result.posterior[id]!)).toEqual([
    'range',
    'smooth',
    'angle',
    'ratio',
    'floor',
    'nugget',
  ]);
  expect(result.statistics).toContain(`${id} score floor`);
  expect(result.fits[id].clic).toBeGreaterThan(0);

  const html = await createReport(JSON.parse(JSON.stringify(result)), { models, draws: 200 });
  expect(html).toContain('Floored Gaussian (powered exponential) with nugget');
  expect(html).toMatch(/>floor</);
  expect(html).not.toMatch(/NaN|undefined/);
  const { probability } = await jointExceedance(result, {
    returnPeriod: 5,
    atLeast: 7,
    models,
    precision: 0.2,
  });
  expect(probability).toBeGreaterThan(0.2 ** 7);
  expect(probability).toBeLessThan(0.2);
});
