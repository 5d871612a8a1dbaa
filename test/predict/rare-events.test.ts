import { describe, expect, it } from 'vitest';
import {
  brownResnick,
  extremalCoefficient,
  gaussianCopula,
  huserWadsworth,
  InputError,
  inverted,
  jointExceedanceAt,
  jointExceedanceCurve,
  poweredExponential,
  simulate,
} from '../../src';
import { normalCdf } from '../../src/numeric/normal';
import { expectClose, referenceCases } from '../support/spatial';
import { average, builtin, irish, WEAK_TAILS, withModels } from './helpers';

const PAIR = [
  [0, 0],
  [1, 0],
];

describe('pairs', () => {
  it.each(referenceCases('weak-tails'))(
    'match quadrature under $model',
    async ({ model, params, sites, both }) => {
      for (const [period, expected] of Object.entries<number>(both)) {
        const options = { returnPeriod: Number(period), precision: 0.03, seed: 1 };
        const { probability, monteCarloError } = await jointExceedanceAt(
          builtin(model),
          params,
          sites,
          options,
        );
        expect(monteCarloError).toBeLessThan(0.04 * expected);
        expectClose(probability, expected, 0, 4 * monteCarloError, `${period} years`);
      }
    },
  );

  it('match the closed form of an inverted model at unequal return periods', async () => {
    // At equal rates the exponent is theta times the rate; Husler and Reiss give it at unequal ones.
    const [first, second] = [Math.log(10), Math.log(1000)];
    const a = Math.sqrt(2 / 3);
    const shift = Math.log(first / second) / a;
    const expected = Math.exp(-first * normalCdf(a / 2 + shift) - second * normalCdf(a / 2 - shift));
    const options = { returnPeriod: [10, 1000], precision: 0.02, seed: 1 };
    const answer = await jointExceedanceAt(inverted(brownResnick), { range: 3, smooth: 1 }, PAIR, options);
    expectClose(answer.probability, expected, 0, 4 * answer.monteCarloError);
    expectClose(answer.independence, 1e-4, 1e-9);
    expectClose(answer.completeDependence, 1e-3, 1e-9);
  });
});

it('gives all of an inverted triplet the chance T^(-theta), far below what counting could see', async () => {
  const [params, sites] = [{ range: 2, smooth: 1 }, [...PAIR, [0, 2]]];
  const expected = 1e5 ** -extremalCoefficient(brownResnick, params, sites);
  const options = { returnPeriod: 1e5, precision: 0.08, seed: 1 };
  const { probability, monteCarloError } = await jointExceedanceAt(
    inverted(brownResnick),
    params,
    sites,
    options,
  );
  expect(expected).toBeLessThan(1e-9);
  expect(monteCarloError).toBeLessThan(0.12 * expected);
  expectClose(probability, expected, 0, 4 * monteCarloError);
});

it('keeps the sets of an inverted model apart beyond 32 sites', async () => {
  const sites = Array.from({ length: 40 }, (_, site) => [site % 8, Math.floor(site / 8)]);
  const [model, params] = [inverted(brownResnick), { range: 12, smooth: 1 }];
  const rows = simulate(model, params, sites, { years: 10_000, seed: 1 });
  const share = average(rows.map((row) => row.filter((value) => value > -1 / Math.log(0.8)).length >= 35));
  const options = { returnPeriod: 5, atLeast: 35, maxSimulations: 10_000, seed: 2 };
  const { probability, monteCarloError } = await jointExceedanceAt(model, params, sites, options);
  expectClose(probability, share, 0, 4 * Math.hypot(monteCarloError, Math.sqrt(share / rows.length)));
});

it.each(WEAK_TAILS)(
  'agrees with counted years under %s, with and without a given station',
  async (id, params) => {
    const { planarSites, data } = irish();
    const threshold = -1 / Math.log(0.9);
    const rows = simulate(builtin(id), params, planarSites.slice(0, 6), { years: 30_000, seed: 3 });
    for (const isGiven of [false, true]) {
      const counts = rows
        .filter((row) => !isGiven || row[0] > threshold)
        .map((row) => row.slice(1).filter((value) => value > threshold).length);
      const { points } = await jointExceedanceCurve(withModels([id, params]), {
        returnPeriod: 10,
        stations: data.ids.slice(1, 6),
        given: isGiven ? data.ids[0] : undefined,
        maxSimulations: 15_000,
        seed: 1,
      });
      for (const { atLeast, probability, monteCarloError } of points) {
        const share = average(counts.map((count) => count >= atLeast));
        const error = Math.hypot(monteCarloError, Math.sqrt((share * (1 - share)) / counts.length));
        expectClose(probability, share, 0, 4 * error, `at least ${atLeast}`);
      }
    }
  },
);

it('stays unbiased where correlations are negative', async () => {
  const wave: any = { id: 'wave', maxSmooth: 2, value: (h) => Math.cos(h) };
  const sites = [0, 0.2, 0.4, 3].map((x) => [x, 0]);
  const [model, params] = [gaussianCopula(wave), { range: 1, smooth: 1 }];
  const rows = simulate(model, params, sites, { years: 40_000, seed: 1 });
  const share = average(rows.map((row) => row.some((value) => value > -1 / Math.log(0.95))));
  const answer = await jointExceedanceAt(model, params, sites, { returnPeriod: 20, atLeast: 1, seed: 1 });
  expectClose(
    answer.probability,
    share,
    0,
    4 * Math.hypot(answer.monteCarloError, Math.sqrt(share / rows.length)),
  );
});

it.each([
  [{ delta: 1.2 }, {}, /delta must be .*got 1.2/],
  [{}, { returnPeriod: [10, 10, 10] }, /returnPeriod must be a number, or 2 of them/],
  [{}, { returnPeriod: 1 }, /returnPeriod must be .* above 1/],
  [{}, { atLeast: 3 }, /atLeast must be an integer from 1 to 2/],
])('refuses %j with %j', async (params, options, message) => {
  const all = { range: 1, smooth: 1, delta: 0.5, ...params };
  const answer = jointExceedanceAt(huserWadsworth(poweredExponential), all, PAIR, {
    returnPeriod: 10,
    ...options,
  });
  await expect(answer).rejects.toThrow(message);
  await expect(answer).rejects.toThrow(InputError);
});
