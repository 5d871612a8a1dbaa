import { describe, expect, it } from 'vitest';
import {
  compareClimates,
  createRandom,
  fitTrendSurface,
  gevCdf,
  gevQuantile,
  jointExceedance,
  networkReturnLevels,
  returnLevels,
  returnLevelsAt,
} from '../../src';
import { quantile, standardDeviation } from '../../src/numeric/sample';
import { expectClose } from '../support/spatial';
import { average, surfaceData, TRUE_TERMS, trueMargin, WARM, warmingData, warmingResult } from './helpers';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/**
 * The seeds are fixed, so the least share that passes is stated outright, and no standard error lowers it. An interval
 * that never misses says nothing, and fails too.
 */
function expectCoverage(intervals, truth, least, most = 0.99) {
  const share = average(intervals.map(({ lower, upper }) => lower <= truth && truth <= upper));
  expect(share).toBeGreaterThanOrEqual(least);
  expect(share).toBeLessThanOrEqual(most);
}

describe.each([18, 50])('on %d years', (years) => {
  it("a station's interval covers 93.5% to 96.5%, and its predictive level keeps its odds", () => {
    const margin = { location: 30, scale: 3, shape: 0.1 };
    const random = createRandom(1, years);
    const maxima = times(years, () => times(1000, () => gevQuantile(random(), margin)));
    const { stations } = returnLevels(
      { sites: times(1000, (site) => [site, 0]), maxima },
      { returnPeriod: 50 },
    );
    expectCoverage(stations, gevQuantile(0.98, margin), 0.935, 0.965);
    expectClose(average(stations.map(({ predictive }) => 1 - gevCdf(predictive, margin))), 0.02, 0, 0.003);
  });

  it.each(['trend', 'kriging'] as const)("a place's interval by %s covers 92% or more", (method) => {
    const place = { sites: [[40, 60]], covariates: { elevation: [300] } };
    const options = { returnPeriod: 50, method, ...TRUE_TERMS };
    const intervals = times(
      250,
      (seed) => returnLevelsAt(surfaceData(16, years, seed), place, options).places[0],
    );
    expectCoverage(intervals, gevQuantile(0.98, trueMargin([40, 60], 300)), 0.92);
  });
});

describe('at four dependent stations', () => {
  const long = warmingData(4, 50_000, 'truth', 0).maxima;
  const results = (count, options, slope?) =>
    times(count, (seed) => warmingResult(warmingData(4, 30, seed, slope), options));

  it("the network's maximum covers 92% or more", async () => {
    const intervals = [];
    for (const [seed, result] of results(100, { shape: 'shared' }, 0).entries())
      intervals.push((await networkReturnLevels(result, { returnPeriod: 20, draws: 80, seed })).maximum);
    expectCoverage(
      intervals,
      quantile(
        long.map((row) => Math.max(...row)),
        0.95,
      ),
      0.92,
    );
  });

  it('the chance that two pass a threshold covers 92% or more', async () => {
    const intervals = [];
    for (const [seed, result] of results(80, {}, 0).entries())
      intervals.push(
        await jointExceedance(result, { thresholds: 38, atLeast: 2, maxSimulations: 4000, seed }),
      );
    expectCoverage(
      intervals,
      average(long.map((row) => row.filter((value) => value > 38).length >= 2)),
      0.92,
    );
  });

  it("the trend, the last year's level and the ratio cover 92% or more", async () => {
    const fitted = results(150, { trend: 'shift', shape: 'shared' });
    expectCoverage(
      fitted.map(({ trend }) => trend.slope),
      WARM.slope,
      0.92,
    );
    const levels = fitted.flatMap(
      (result) => returnLevels(result, { returnPeriod: 50, stations: ['1', '4'] }).stations,
    );
    expectCoverage(levels, gevQuantile(0.98, WARM), 0.92);
    const ratios = [];
    for (const result of fitted)
      ratios.push(
        (await compareClimates(result, { thresholds: 37, stations: ['1'], from: 1991, to: 2020 })).ratio,
      );
    expectCoverage(ratios, (1 - gevCdf(37, WARM)) / (1 - gevCdf(37 + 29 * WARM.slope, WARM)), 0.92);
  });
});

it('sandwich errors match the spread of estimates from dependent stations', () => {
  const fits = times(300, (seed) => fitTrendSurface(surfaceData(16, 100, seed), TRUE_TERMS)).map(
    ({ location, scale }) => [...location, ...scale],
  );
  fits[0].forEach((_, term) => {
    const claimed = Math.sqrt(average(fits.map((fit) => fit[term].standardError ** 2)));
    expectClose(claimed, standardDeviation(fits.map((fit) => fit[term].estimate)), 3.5 / Math.sqrt(2 * 300));
  });
});
