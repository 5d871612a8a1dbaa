import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fitGev, frechetToGev, gevCdf, gevDensity, gevQuantile, gevToFrechet } from '../../src/margins';
import { createGevDerivatives, gevLogLik } from '../../src/margins/gev-likelihood';
import { createRandom } from '../../src/random/generator';
import reference from '../fixtures/reference/gev.json';

const cases: any[] = reference.cases;
const keys = ['location', 'scale', 'shape'];
const expectRelative = (value, expected, tolerance) =>
  expect(Math.abs(value / expected - 1)).toBeLessThan(tolerance);
const shapes = fc.oneof(
  fc.double({ min: -0.9, max: 1, noNaN: true }),
  fc.constantFrom(0, 1e-12, -1e-6, 0.004),
);

function draw(seed, length, shape) {
  const random = createRandom(seed);
  return Array.from({ length }, () => gevQuantile(random(), { location: 0, scale: 1, shape }));
}

describe('the distribution', () => {
  it('has the Gumbel, Frechet and reversed exponential closed forms', () => {
    expect(gevCdf(2, { location: 0, scale: 1, shape: 0 })).toBeCloseTo(Math.exp(-Math.exp(-2)), 14);
    expect(gevDensity(2, { location: 1, scale: 1, shape: 1 })).toBeCloseTo(Math.exp(-1 / 2) / 4, 14);
    expect(gevCdf(-2, { location: -1, scale: 1, shape: -1 })).toBeCloseTo(Math.exp(-2), 14);
  });

  it('ends where its support does', () => {
    const [bounded, heavy] = [-0.5, 0.5].map((shape) => ({ location: 0, scale: 1, shape }));
    expect([
      gevCdf(3, bounded),
      gevDensity(3, bounded),
      gevQuantile(1, bounded),
      gevQuantile(0, bounded),
    ]).toEqual([1, 0, 2, -Infinity]);
    expect([
      gevCdf(-3, heavy),
      gevDensity(-3, heavy),
      gevQuantile(0, heavy),
      gevCdf(Infinity, heavy),
    ]).toEqual([0, 0, -2, 1]);
  });

  it('has a quantile, density and transforms that agree with its CDF', () => {
    fc.assert(
      fc.property(shapes, fc.double({ min: 0.01, max: 0.99, noNaN: true }), (shape, p) => {
        const params = { location: 3, scale: 2, shape };
        const x = gevQuantile(p, params);
        expect(gevCdf(x, params)).toBeCloseTo(p, 12);
        expect(gevDensity(x, params)).toBeCloseTo(
          (gevCdf(x + 1e-6, params) - gevCdf(x - 1e-6, params)) / 2e-6,
          7,
        );
        expectRelative(gevToFrechet(x, params), -1 / Math.log(p), 1e-11);
        expect(frechetToGev(-1 / Math.log(p), params)).toBeCloseTo(x, 10);
      }),
      { seed: 1 },
    );
  });

  it('has analytic derivatives that match differences', () => {
    const at = (params) => {
      const derivatives = createGevDerivatives();
      return { logLik: gevLogLik([-0.7, 0.1, 0.2, 0.9, 1.6], params, derivatives), ...derivatives };
    };
    fc.assert(
      fc.property(shapes, (shape) => {
        const params = { location: 0.1, scale: 2, shape };
        const { gradient, hessian } = at(params);
        keys.forEach((key, i) => {
          const [up, down] = [1e-5, -1e-5].map((step) => at({ ...params, [key]: params[key] + step }));
          expect(gradient[i]).toBeCloseTo((up.logLik - down.logLik) / 2e-5, 7);
          keys.forEach((_, j) =>
            expect(hessian[3 * i + j]).toBeCloseTo((up.gradient[j] - down.gradient[j]) / 2e-5, 6),
          );
        });
      }),
      { seed: 2, numRuns: 40 },
    );
  });
});

describe('fitGev', () => {
  it.each(cases.filter((item) => item.mleExists))('matches the reference: $note', (expected) => {
    const fit = fitGev(expected.data);
    expect(fit).toMatchObject({ constrained: false, warnings: [] });
    expectRelative(fit.logLik, expected.logLik, 1e-11);
    keys.forEach((key, index) => {
      expect((fit[key] - expected.mle[key]) / expected.standardErrors[key]).toBeCloseTo(0, 7);
      expectRelative(fit.standardErrors![key], expected.standardErrors[key], 1e-7);
      expectRelative(fit.covariance![index][index], expected.standardErrors[key] ** 2, 1e-7);
    });
    expected.data.forEach((value, year) =>
      expectRelative(gevToFrechet(value, fit), expected.frechet[year], 1e-7),
    );
    expectRelative(gevQuantile(0.99, fit), expected.returnLevel100, 1e-8);
  });

  it.each([
    ...cases.filter((item) => !item.mleExists).map(({ data }) => [data, -0.5]),
    [[10, 10, 10, 10, 10, 10, 10, 10.1, 10.4, 11, 12, 12, 12, 13, 14, 14.5, 16, 17], 0.5],
  ])('falls back where there is no estimate %#', (data, shape) => {
    const fit = fitGev(data);
    expect(fit).toMatchObject({ shape, constrained: true, standardErrors: null, covariance: null });
    expect(fit.warnings).toEqual([expect.stringMatching(/no usable maximum/)]);
    for (const value of data)
      expect(Math.abs(Math.log(gevToFrechet(value, fit)))).toBeLessThan(Math.log(100));
  });

  it('reaches the reference profile likelihood when constrained', () => {
    for (const { data, profile } of cases.filter((item) => !item.mleExists)) {
      expect(fitGev(data).logLik).toBeCloseTo(profile.find(({ shape }) => shape === -0.5).logLik, 7);
    }
  });

  it('skips missing values and ignores units', () => {
    const { data, mle } = cases[0];
    expect(fitGev([null, ...data, NaN])).toEqual(fitGev(data));
    for (const unit of [1e-30, 1e30]) {
      const fit = fitGev(data.map((value) => (value - 1e4) * unit));
      expectRelative(fit.scale, mle.scale * unit, 1e-8);
      expect(fit.shape).toBeCloseTo(mle.shape, 8);
    }
  });

  it.each([-0.4, 0, 1, 2])('recovers shape %d from a long record', (shape) => {
    const fit = fitGev(draw(3, 3000, shape));
    expect(Math.abs(fit.shape - shape)).toBeLessThan(4 * fit.standardErrors!.shape);
  });

  it('holds any short, rounded record inside its support', () => {
    fc.assert(
      fc.property(
        fc.nat(),
        fc.integer({ min: 5, max: 30 }),
        shapes,
        fc.constantFrom(1e-6, 0.3, 2),
        (seed, length, shape, step) => {
          const data = draw(seed, length, shape).map((value) => Math.round(value / step) * step + 50);
          fc.pre(new Set(data).size > 1);
          const fit = fitGev(data);
          expect(JSON.parse(JSON.stringify(fit))).toEqual(fit);
          expect(data.reduce((total, value) => total + Math.log(gevDensity(value, fit)), 0)).toBeCloseTo(
            fit.logLik,
            5,
          );
        },
      ),
      { seed: 4, numRuns: 1000 },
    );
  });
});

it.each([
  [() => fitGev([1, 2, 3, null, NaN]), /at least 5 values/],
  [() => fitGev([2, 2, 2, 2, 2]), /constant/],
  [() => fitGev([1, 2, 3, 4, Infinity]), /values\[4\]/],
  [() => gevCdf(NaN, { location: 0, scale: 1, shape: 0 }), /value must be a number/],
  [() => gevDensity(1, { location: 0, scale: 0, shape: 0 }), /params.scale/],
  [() => gevQuantile(1.1, { location: 0, scale: 1, shape: 0 }), /probability/],
])('refuses bad input %#', (call, message) => expect(call).toThrow(message));
