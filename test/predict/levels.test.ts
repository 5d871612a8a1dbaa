import { describe, expect, it } from 'vitest';
import {
  brownResnick,
  extremalCoefficient,
  frechetToGev,
  gevDensity,
  gevQuantile,
  networkReturnLevels,
  returnLevels,
  simulate,
} from '../../src';
import { quantile } from '../../src/numeric/sample';
import { signedRootOf } from '../../src/predict/levels/profile';
import { columnOf, expectClose } from '../support/spatial';
import { average, BROWN, irish, mirrored, STUDENT, withParticles } from './helpers';

const result = withParticles(['brown-resnick', BROWN]);
const flipped = ({ estimate, lower, upper }) => ({ estimate: -estimate, lower: -upper, upper: -lower });

describe('returnLevels', () => {
  const { stations } = returnLevels(result, { returnPeriod: 50 });

  it("gives each fit's quantile, in an interval that leans upwards", () => {
    stations.forEach(({ estimate, lower, upper }, site) => {
      expectClose(estimate, gevQuantile(0.98, result.margins[site]), 1e-12);
      expect(lower).toBeLessThan(estimate);
      expect(upper - estimate).toBeGreaterThan(estimate - lower);
    });
  });

  it('profiles the likelihood as a search of a fine grid does', () => {
    const [fit, values] = [result.margins[6], columnOf(result.data.maxima, 6)];
    const signedRoot = signedRootOf(Float64Array.from(values), fit);
    for (const level of [stations[6].lower, stations[6].estimate + 4]) {
      let best = -Infinity;
      for (let shape = -0.9; shape < 0.9; shape += 0.01)
        for (let scale = 0.8; scale < 6; scale *= 1.01) {
          const location = level - gevQuantile(0.98, { location: 0, scale, shape });
          best = Math.max(
            best,
            18 * average(values.map((value) => Math.log(gevDensity(value, { location, scale, shape })))),
          );
        }
      expectClose(signedRoot(level, -Math.log(-Math.log(0.98))) ** 2 / 2, fit.logLik - best, 0, 0.01);
    }
  });

  it('follows a change of unit and of tail, from data alone', () => {
    const maxima = result.data.maxima.map((row) => row.map((value) => 5 - 1000 * value));
    returnLevels({ ...result.data, maxima, tail: 'lower' }, { returnPeriod: 50 }).stations.forEach(
      (own, site) => {
        for (const [name, value] of Object.entries(flipped(stations[site])))
          expectClose(own[name], 5 + 1000 * value, 1e-4);
      },
    );
  });

  it('warns far beyond the record, and refuses bad input', () => {
    expect(returnLevels(result, { returnPeriod: 1000, stations: ['DUB'] }).warnings[0]).toMatch(
      /far beyond a record of 18/,
    );
    expect(() => returnLevels(result, { returnPeriod: 0.5 })).toThrow(/returnPeriod must be .* above 1/);
    expect(() => returnLevels(result, { returnPeriod: 5, stations: ['X'] })).toThrow(/unknown station "X"/);
  });
});

describe('networkReturnLevels', () => {
  const options = { returnPeriod: 20, stations: ['RPT', 'SHA', 'DUB'], draws: 100, seed: 1 };
  const sites = [0, 4, 6].map((site) => result.planarSites[site]);

  it('matches the closed form of the maximum on equal margins', async () => {
    const margin = result.margins[6];
    const { maximum } = await networkReturnLevels(
      { ...result, margins: result.margins.map(() => margin) },
      options,
    );
    const expected = gevQuantile(0.95 ** (1 / extremalCoefficient(brownResnick, BROWN, sites)), margin);
    expect(maximum.monteCarloError).toBeLessThan(0.05);
    expectClose(maximum.estimate, expected, 0, 4 * maximum.monteCarloError);
  });

  it('matches a long simulation of the mean, in either tail', async () => {
    const means = simulate(brownResnick, BROWN, sites, { years: 200_000, seed: 2 }).map((row) =>
      average([0, 4, 6].map((site, index) => frechetToGev(row[index], result.margins[site]))),
    );
    const { mean, maximum } = await networkReturnLevels(result, options);
    // The reference has twice as many years.
    expectClose(mean.estimate, quantile(means, 0.95), 0, 4 * Math.sqrt(1.5) * mean.monteCarloError);
    expect(mean.upper - mean.estimate).toBeGreaterThan(mean.estimate - mean.lower);
    const minima = await networkReturnLevels(mirrored(result), options);
    expect(minima.mean).toMatchObject(flipped(mean));
    expect(minima.maximum).toMatchObject(flipped(maximum));
  });

  it('shows that weaker dependence lowers the mean', async () => {
    const mixed = withParticles(
      ['brown-resnick', BROWN, 9],
      ['t-copula-matern', { ...STUDENT, range: 1, dof: 10 }],
    );
    const { mean } = await networkReturnLevels(mixed, options);
    const [strong, weak] = [mean.byModel['brown-resnick'], mean.byModel['t-copula-matern']];
    expect(weak.estimate).toBeLessThan(strong.estimate - 0.5);
    expectClose(mean.estimate, 0.9 * strong.estimate + 0.1 * weak.estimate, 1e-9);
  });

  it('warns that the maximum of many short records overshoots', async () => {
    expect((await networkReturnLevels(result, { returnPeriod: 5, draws: 60, seed: 1 })).warnings[0]).toMatch(
      /12 stations.*overshoot/,
    );
  });

  it('refuses bad input', async () => {
    await expect(networkReturnLevels(irish(), { returnPeriod: 1 })).rejects.toThrow(/returnPeriod must be/);
    await expect(networkReturnLevels(irish(), { ...options, stations: ['X'] })).rejects.toThrow(
      /unknown station/,
    );
  });
});
