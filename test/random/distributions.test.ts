import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  beta,
  createRandom,
  discreteUniform,
  exponential,
  gamma,
  logNormal,
  logUniform,
  normal,
  truncated,
  uniform,
} from '../../src/random';
import { reviveDistribution } from '../../src/random/revive';
import { InputError } from '../../src/validation/errors';

/** Each with a point, and its density and cdf there in closed form. */
const continuous = [
  ['uniform', uniform(-1, 3), 0, 0.25, 0.25],
  ['normal', normal(1, 2), 3, Math.exp(-0.5) / Math.sqrt(8 * Math.PI), 0.8413447460685429],
  ['exponential', exponential(2), 1, 2 * Math.exp(-2), 1 - Math.exp(-2)],
  ['logNormal', logNormal(1, 2), Math.E, 1 / Math.sqrt(8 * Math.PI) / Math.E, 0.5],
  ['logUniform', logUniform(0.1, 1000), 1, 1 / Math.log(1e4), 0.25],
  ['gamma', gamma(2, 3), 1, 9 * Math.exp(-3), 1 - 4 * Math.exp(-3)],
  ['beta', beta(2, 3), 0.5, 1.5, 11 / 16],
  ['U-shaped beta', beta(0.5, 0.5), 0.25, 4 / Math.PI / Math.sqrt(3), 1 / 3],
  [
    'truncated above',
    truncated(normal(0, 1), -Infinity, 0),
    -1,
    Math.exp(-0.5) * Math.sqrt(2 / Math.PI),
    0.3173105078629141,
  ],
  ['truncated below', truncated(exponential(1), 2, Infinity), 3, Math.exp(-1), 1 - Math.exp(-1)],
  ['truncated twice', truncated(truncated(uniform(0, 10), 1, 6), 2, 20), 3, 0.25, 0.25],
] as const;

describe.each(continuous)('%s', (name, distribution, point, density, probability) => {
  test('matches its closed form', () => {
    expect(Math.exp(distribution.logDensity(point))).toBeCloseTo(density, 12);
    expect(distribution.cdf(point)).toBeCloseTo(probability, 12);
    expect(distribution.quantile(probability)).toBeCloseTo(point, 10);
  });

  test('has a density that is the slope of its cdf, which the quantile inverts', () => {
    fc.assert(
      fc.property(fc.double({ min: 0.01, max: 0.99, noNaN: true }), (level) => {
        const [below, value, above] = [-1e-5, 0, 1e-5].map((step) => distribution.quantile(level + step));
        expect(distribution.cdf(value)).toBeCloseTo(level, 10);
        expect(distribution.logDensity(value)).toBeCloseTo(Math.log(2e-5 / (above - below)), 4);
      }),
      { seed: 1 },
    );
  });

  test('has no mass beyond its ends', () => {
    const [lower, upper] = [distribution.quantile(0), distribution.quantile(1)];
    expect([distribution.cdf(lower - 1), distribution.cdf(upper + 1)]).toEqual([0, 1]);
    expect([distribution.logDensity(lower - 1), distribution.logDensity(upper + 1)]).toEqual([
      -Infinity,
      -Infinity,
    ]);
  });

  test('draws pass a Kolmogorov-Smirnov test at 0.001', () => {
    const random = createRandom(name);
    const levels = Float64Array.from({ length: 10_000 }, () =>
      distribution.cdf(distribution.sample(random)),
    ).sort();
    expect(Math.max(...levels.map((level, index) => Math.abs(level - (index + 0.5) / 10_000)))).toBeLessThan(
      1.95 / 100,
    );
  });

  test('is rebuilt from its description', () => {
    const revived = reviveDistribution(JSON.parse(JSON.stringify(distribution.description)));
    expect(revived.description).toEqual(distribution.description);
    expect(revived.logDensity(point)).toBe(distribution.logDensity(point));
  });
});

test("the paper's prior for the degrees of freedom keeps its scale and a mass of 0.98758", () => {
  const dof = truncated(logNormal(0, 1), Math.exp(-2.5), Math.exp(2.5));
  expect(dof.scale).toBe('log');
  expect(Math.exp(logNormal(0, 1).logDensity(2) - dof.logDensity(2))).toBeCloseTo(0.98758, 5);
});

test.each([
  [discreteUniform(3, 7)],
  [truncated(discreteUniform(-20, 28), 3, 7)],
  [truncated(discreteUniform(0, 9), 2.5, 7.5)],
])('whole numbers from 3 to 7 are equally likely (%#)', (distribution) => {
  const random = createRandom(1);
  const values = Array.from({ length: 10_000 }, () => distribution.sample(random));
  expect([...new Set(values)].sort()).toEqual([3, 4, 5, 6, 7]);
  for (let value = 3; value <= 7; value++) {
    expect(Math.exp(distribution.logDensity(value))).toBeCloseTo(0.2, 12);
    expect(distribution.cdf(value)).toBeCloseTo((value - 2) / 5, 12);
    expect(Math.abs(values.filter((drawn) => drawn === value).length - 2000)).toBeLessThan(4 * 40);
  }
  expect([2, 3.5, 8].map(distribution.logDensity)).toEqual([-Infinity, -Infinity, -Infinity]);
  expect([0, 0.5, 1].map(distribution.quantile)).toEqual([3, 5, 7]);
});

test('draws at extreme shapes stay inside the support', () => {
  const random = createRandom(1);
  for (const distribution of [
    gamma(0.001, 0.001),
    beta(0.001, 0.001),
    uniform(1, 1 + 1e-13),
    truncated(normal(0, 1), 5, Infinity),
  ]) {
    const densities = Array.from({ length: 2000 }, () =>
      distribution.logDensity(distribution.sample(random)),
    );
    expect(densities.every(Number.isFinite)).toBe(true);
  }
});

test.each([
  [() => uniform(1, 1), /upper must be .* above 1/],
  [() => uniform(0, Infinity), /upper/],
  [() => normal(0, 0), /sd must be/],
  [() => exponential(-1), /rate must be/],
  [() => logNormal(NaN, 1), /meanLog/],
  [() => logUniform(0, 1), /lower must be/],
  [() => gamma(1, 0), /rate/],
  [() => beta(0, 1), /a must be/],
  [() => discreteUniform(0.5, 2), /lower must be an integer/],
  [() => truncated(uniform(0, 1), 2, 3), /too little probability/],
  [() => truncated(normal(0, 1), 8, 9), /too little probability/],
  [() => truncated(normal(0, 1), 1, NaN), /upper/],
  [() => truncated({} as any, 0, 1), /must be a distribution/],
  [() => normal(0, 1).quantile(1.5), /probability/],
  [() => reviveDistribution({ name: 'toString', args: [] }), /name must be one of/],
])('bad arguments are refused (%#)', (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
