import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  extremalCoefficient,
  gevCdf,
  gevToFrechet,
  InputError,
  jointExceedance,
  jointExceedanceCurve,
  simulate,
  uniform,
} from '../../src';
import { normalCdf } from '../../src/numeric/normal';
import { expectClose, modelOf } from '../support/spatial';
import {
  average,
  BROWN,
  irish,
  mirrored,
  STUDENT,
  warmingData,
  warmingResult,
  withParticles,
} from './helpers';

const { planarSites, data, margins } = irish();
const TRIPLET = [0, 4, 6];
const idsOf = (sites) => sites.map((site) => data.ids[site]);

/** P(none of the sites exceeds) is (1 - 1 / T)^theta. */
function noneOf(id, params, returnPeriod) {
  return (...sites) =>
    (1 - 1 / returnPeriod) **
    (sites.length === 1
      ? 1
      : extremalCoefficient(
          modelOf(id),
          params,
          sites.map((site) => planarSites[site]),
        ));
}

function expectChance({ probability, monteCarloError }, expected) {
  expect(monteCarloError).toBeLessThan(0.02 * expected);
  expectClose(probability, expected, 0, 4 * monteCarloError);
}

describe.each([
  ['brown-resnick', BROWN],
  ['extremal-t-matern', STUDENT],
  ['extremal-t-powexp', STUDENT],
])('closed forms under %s', (id, params) => {
  const result = withParticles([id, params], [id, params]);

  it.each([2, 50, 10_000])('hold for a pair and a triplet at %d years', async (returnPeriod) => {
    const none = noneOf(id, params, returnPeriod);
    const [a, b, c] = TRIPLET;
    const pair = await jointExceedance(result, { returnPeriod, stations: idsOf([a, b]), seed: 1 });
    expectChance(pair, 1 - 2 * none(a) + none(a, b));
    expectClose(pair.lower, pair.probability, 1e-9);
    expectClose(pair.upper, pair.probability, 1e-9);

    const { points } = await jointExceedanceCurve(result, {
      returnPeriod,
      stations: idsOf(TRIPLET),
      seed: 2,
    });
    const pairs = none(a, b) + none(a, c) + none(b, c);
    expectChance(points[0], 1 - none(a, b, c));
    expectChance(points[1], 1 - pairs + 2 * none(a, b, c));
    expectChance(points[2], 1 - 3 * none(a) + pairs - none(a, b, c));
  });
});

describe('jointExceedance', () => {
  const result = withParticles(['brown-resnick', BROWN]);
  const none = noneOf('brown-resnick', BROWN, 20);
  const pair = { returnPeriod: 20, stations: idsOf([0, 4]), seed: 1 };
  const both = 1 - 2 * none(0) + none(0, 4);

  it('matches the Husler-Reiss law at unequal thresholds in knots', async () => {
    const thresholds = { VAL: 31, DUB: 29 };
    const [first, second] = [gevToFrechet(31, margins[1]), gevToFrechet(29, margins[6])];
    const [[x1, y1], [x2, y2]] = [planarSites[1], planarSites[6]];
    const a = Math.sqrt((2 * Math.hypot(x1 - x2, y1 - y2)) / 250);
    const shift = Math.log(second / first) / a;
    const neither = Math.exp(-normalCdf(a / 2 + shift) / first - normalCdf(a / 2 - shift) / second);
    const chances = [1 - gevCdf(31, margins[1]), 1 - gevCdf(29, margins[6])];

    const isotropic = withParticles(['brown-resnick', { range: 250, smooth: 1 }]);
    const answer = await jointExceedance(isotropic, { thresholds, seed: 1 });
    expectChance(answer, chances[0] + chances[1] - 1 + neither);
    expectClose(answer.independence, chances[0] * chances[1], 1e-9);
    expectClose(answer.completeDependence, Math.min(...chances), 1e-9);
    // With one particle, all of the interval's width comes from the GEV fits.
    expect(answer.lower).toBeLessThan(0.8 * answer.probability);
    expect(answer.upper).toBeGreaterThan(1.2 * answer.probability);
  });

  it('compounds over a horizon', async () => {
    const answer = await jointExceedance(result, { ...pair, horizon: 30 });
    expectChance(answer, 1 - (1 - both) ** 30);
    expectClose(answer.independence, 1 - (1 - 1 / 400) ** 30, 1e-9);
    expectClose(answer.completeDependence, 1 - 0.95 ** 30, 1e-9);
  });

  it('conditions on a station, counted or not', async () => {
    const given = data.ids[0];
    expectChance(await jointExceedance(result, { ...pair, given }), 20 * both);
    const other = await jointExceedance(result, { ...pair, given, stations: idsOf([4]) });
    expectChance(other, 20 * both);
    expectClose(other.independence, 0.05, 1e-9);
    expect(other.completeDependence).toBe(1);
    expect((await jointExceedance(result, { ...pair, given, atLeast: 1 })).probability).toBe(1);
  });

  it('answers for minima in their own sign', async () => {
    const options = { stations: pair.stations, seed: 1, maxSimulations: 20_000 };
    const upper = await jointExceedance(result, { ...options, thresholds: [33, 32] });
    const lower = await jointExceedance(mirrored(result), { ...options, thresholds: [-33, -32] });
    expect({ ...lower, stations: [] }).toEqual({ ...upper, stations: [] });
    const { stations } = await jointExceedance(mirrored(result), { ...options, returnPeriod: 20 });
    expectClose(gevCdf(-stations[0].threshold, margins[0]), 0.95, 1e-9);
  });

  it('averages over models, and spans them in the interval', async () => {
    const weak = { ...STUDENT, range: 30 };
    const mixed = withParticles(['brown-resnick', BROWN, 3], ['extremal-t-powexp', weak, 1]);
    const other = 1 - 2 * 0.95 + noneOf('extremal-t-powexp', weak, 20)(0, 4);
    const answer = await jointExceedance(mixed, pair);
    expectChance(answer, 0.75 * both + 0.25 * other);
    expectChance(answer.byModel['brown-resnick'], both);
    expect(answer.byModel['extremal-t-powexp'].weight).toBe(0.25);
    expectClose(answer.lower, other, 0.1);
    expectClose(answer.upper, both, 0.03);
  });

  it.each([
    ['t-copula-matern', STUDENT, undefined],
    ['t-copula-powexp', { ...STUDENT, dof: 0.3 }, 'RPT'],
    ['extremal-t-matern', STUDENT, 'RPT'],
    ['brown-resnick', BROWN, undefined],
  ])('agrees with counted years at twelve stations under %s', async (id, params, given) => {
    const threshold = -1 / Math.log(0.9);
    const counts = simulate(modelOf(id), params, planarSites, { years: 60_000, seed: 3 })
      .filter((row) => !given || row[0] > threshold)
      .map((row) => row.filter((value) => value > threshold).length);
    const options = { returnPeriod: 10, given, seed: 1, maxSimulations: 40_000 };
    const { points } = await jointExceedanceCurve(withParticles([id, params]), options);
    for (const { atLeast, probability, monteCarloError } of points) {
      const share = average(counts.map((count) => count >= atLeast));
      expectClose(
        probability,
        share,
        0,
        4 * Math.hypot(monteCarloError, Math.sqrt((share * (1 - share)) / counts.length)),
      );
    }
  });

  it("counts the years of a user's own simulator", async () => {
    const own: any = {
      id: 'independent',
      parameters: ['unused'],
      prior: () => ({ unused: uniform(0, 1) }),
      simulate: (_, sites, { years, random }) =>
        Array.from({ length: years }, () => sites.map(() => -1 / Math.log(random()))),
    };
    const custom = {
      ...withParticles([own.id, { unused: 0.5 }]),
      models: [
        { id: own.id, label: own.id, family: own.id, custom: true, probability: 1, prior: { unused: null } },
      ],
      probabilities: { [own.id]: 1 },
      intervals: { [own.id]: { lower: 1, upper: 1 } },
      posterior: { [own.id]: {} },
    };
    const options = { returnPeriod: 4, stations: idsOf(TRIPLET), atLeast: 2, seed: 1 };
    expectChance(await jointExceedance(custom, { ...options, models: [own] }), 10 / 64);
    await expect(jointExceedance(custom, options)).rejects.toThrow(/pass it again/);
  });

  it('names the models that have too few particles for figures of their own', async () => {
    const { warnings } = await jointExceedance(irish(), { ...pair, maxSimulations: 1000 });
    expect(warnings[0]).toMatch(/fewer than 10 distinct particles for .*t-copula-matern/);
    expect(warnings[0]).not.toMatch(/brown/);
  });

  it('flags a threshold beyond a fitted end point', async () => {
    const answer = await jointExceedance(result, {
      thresholds: 60,
      stations: ['RPT', 'MAL'],
      seed: 1,
      maxSimulations: 5000,
    });
    expect(answer).toMatchObject({ probability: 0, reliable: false });
    expect(answer.warnings.join()).toMatch(/RPT.*end point/);
  });

  it('gives ordered, JSON-safe chances that add up to the expected number of exceedances', async () => {
    const property = fc.asyncProperty(
      fc.double({ min: 1.01, max: 1e6, noNaN: true }),
      fc.subarray(data.ids, { minLength: 1, maxLength: 5 }),
      async (returnPeriod, stations: any) => {
        const options = { returnPeriod, stations, seed: 1, maxSimulations: 1000, draws: 30 };
        const curve = await jointExceedanceCurve(irish(), options);
        expect(JSON.parse(JSON.stringify(curve))).toEqual(curve);
        let [total, error] = [0, 0];
        for (const { lower, probability, upper, monteCarloError } of curve.points) {
          const chain = [0, lower, probability, upper, 1];
          expect(chain).toEqual(chain.toSorted((first, second) => first - second));
          total += probability;
          error += monteCarloError;
        }
        // E(count) = sum of P(count >= k), whatever the dependence.
        expectClose(total, stations.length / returnPeriod, 1e-9, 3 * error);
        expect(error).toBeLessThan(0.1 * total);
      },
    );
    await fc.assert(property, { numRuns: 8, seed: 1 });
  });

  it.each([
    [{ returnPeriod: 1 }, /returnPeriod must be .* above 1.*got 1/],
    [{ returnPeriod: 50, stations: ['XYZ'] }, /unknown station "XYZ". The stations are RPT/],
    [{ returnPeriod: 50, given: 'XYZ' }, /given names the unknown station/],
    [{ thresholds: { XYZ: 3 } }, /thresholds names the unknown station/],
    [{ thresholds: [1, 2] }, /12 numbers/],
    [{ returnPeriod: 50, thresholds: 30 }, /not both/],
    [{ returnPeriod: 50, atLeast: 13 }, /atLeast must be an integer from 1 to 12/],
    [{ returnPeriod: 50, horizon: 2, given: 'RPT' }, /cannot be combined/],
    [{ period: 50 }, /unknown key "period"/],
  ])('refuses %j', async (options: any, message) => {
    await expect(jointExceedance(result, options)).rejects.toThrow(message);
    await expect(jointExceedance(result, options)).rejects.toThrow(InputError);
  });
});

it.each([
  [18, { thresholds: 37, atLeast: 6 }, true],
  [18, { thresholds: 37, atLeast: 5 }, false],
  [18, { thresholds: 37, stations: ['1', '2', '3'] }, false],
  [18, { returnPeriod: 20 }, false],
  [30, { thresholds: 37 }, false],
])(
  'on %i years at 8 stations, %j warns that nearly all is understated: %s',
  async (years, options, warns) => {
    const result = warmingResult(warmingData(8, years, 1, 0), {});
    const { notices } = await jointExceedance(result, { ...options, maxSimulations: 2000, seed: 1 });
    expect(notices.some(({ code }) => code === 'nearly-all-stations')).toBe(warns);
  },
);
