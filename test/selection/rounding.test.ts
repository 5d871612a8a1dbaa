import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createRandom, frechetToGev } from '../../src';
import { rankFrechetColumn } from '../../src/margins/ranks';
import { indices, mean } from '../../src/numeric/sample';
import { midrankMatcher } from '../../src/selection/statistics/matching';
import { createRounder, findRounding, roundColumns } from '../../src/selection/statistics/rounding';
import { column } from '../../src/validation/table';
import { expectClose } from '../support/spatial';

const [years, sites] = [200, 200];
const random = createRandom(1);
const frechet = () => ({
  years,
  sites,
  values: new Float64Array(years * sites).map(() => 1 / random.exponential()),
});

// A site's tied share has a relative sd of about 7%, and the mean level of its ties an sd of 0.008: 0.5% and a shape
// of 0.003 over all sites. The rest of each tolerance is the error of the fine-grid formulae.
it.each([
  [-0.25, 0.3],
  [0, 0.4],
  [0.2, 0.1],
])('finds a shape of %f and a step of %f from ties alone, and repeats them', (shape, step) => {
  const data = frechet();
  const margin = (cell) => ({ location: Math.floor(cell / years) / 7.3, scale: 1, shape });
  data.values.set(data.values.map((z, cell) => Math.round(frechetToGev(z, margin(cell)) / step)));
  const found = findRounding(data);
  for (const rounding of [found, findRounding(roundColumns(frechet(), found, random))]) {
    expectClose(rounding.shape, shape, 0, 0.02);
    expectClose(mean(rounding.steps), step, 0.03);
  }
});

it('leaves rare ties to matched ranks, and a site without ties unrounded', () => {
  const data = frechet();
  column(data, 0).fill(1, 0, 100);
  expect(findRounding(data)).toBeUndefined();
  for (const site of indices(20)) column(data, site).fill(1, 0, 100);
  const rounded = roundColumns(frechet(), findRounding(data), random);
  expect([0, 20].map((site) => new Set(column(rounded, site)).size === years)).toEqual([false, true]);
});

it('rounds in SIMD as plain code does, with any number of years', () => {
  const steps = fc.array(fc.constantFrom(0, 0.05, 0.4, 1.5), { minLength: 1, maxLength: 5 });
  const shapes = fc.constantFrom(-0.5, -0.1, 0, 1e-9, 1e-4, 0.5);
  const commonSteps = fc.constantFrom(undefined, 0.3);
  const roundings = fc.record({ shape: shapes, steps, commonStep: commonSteps });
  fc.assert(
    fc.property(roundings, fc.integer({ min: 1, max: 9 }), fc.nat(), (rounding, years, seed) => {
      const sites = rounding.steps.length;
      const data = {
        years,
        sites,
        values: new Float64Array(years * sites).map(() => 1 / random.exponential()),
      };
      const tuned = createRounder(rounding, data)(data, createRandom(seed));
      const plain = roundColumns(data, rounding, createRandom(seed));
      plain.values.forEach((value, cell) => expectClose(tuned.values[cell], value, 0, 1e-7));
    }),
    { seed: 1 },
  );
});

it("midranks agree with plain code, after the template's gaps", () => {
  const cells = fc.array(fc.tuple(fc.integer({ min: -3, max: 3 }), fc.boolean()), {
    minLength: 1,
    maxLength: 30,
  });
  fc.assert(
    fc.property(cells, (list) => {
      const toColumns = (value) => ({ years: list.length, sites: 1, values: Float64Array.from(list, value) });
      const template = toColumns(([value, isGap]) => (isGap ? NaN : value));
      expect(midrankMatcher(template)(toColumns(([value]) => value)).frechet.values).toEqual(
        rankFrechetColumn(template.values),
      );
    }),
    { seed: 1 },
  );
});
