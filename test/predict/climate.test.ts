import { Command } from 'commander';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it, vi } from 'vitest';
import {
  brownResnick,
  compareClimates,
  createRandom,
  eventSet,
  extremalCoefficient,
  gevCdf,
  gevQuantile,
  jointExceedance,
  networkReturnLevels,
  readResult,
  returnLevels,
  returnLevelsAt,
} from '../../src';
import { addRiskCommand } from '../../src/cli/commands/risk';
import { readCovariate } from '../../src/io/tables/covariate';
import { indices } from '../../src/numeric/sample';
import { plotTrend } from '../../src/plot';
import { expectClose, referenceCases } from '../support/spatial';
import { average, collect, WARM_DEPENDENCE, warmingData, warmingResult } from './helpers';

const data = warmingData(6, 40, 1);
const options = { trend: 'shift', shape: 'shared' } as const;
const result = warmingResult(data, options);
const slope = result.trend.slope.estimate;
const codes = ({ notices }): string[] => notices.map(({ code }) => code);
const marginIn = (year, site = 0) => ({
  ...result.margins[site],
  location: result.margins[site].location + slope * (year - 2020),
});
const chanceIn = (year, threshold, site = 0): number => 1 - gevCdf(threshold, marginIn(year, site));
const small = { maxSimulations: 8000, precision: 0.03, seed: 1 };

describe('return levels', () => {
  it('are those of the last year, and say so, unless another is chosen', () => {
    const ask = (more) => returnLevels(result, { returnPeriod: 50, stations: ['1'], ...more });
    const [last, early, late] = [{}, { year: 1990 }, { covariateValue: 2050 }].map(ask);
    expect([last, early, late].map(codes)).toEqual([['last-year'], [], ['covariate-extrapolated']]);
    expect([last.climate, late.climate]).toEqual([
      { year: 2020, covariateValue: 2020 },
      { year: null, covariateValue: 2050 },
    ]);
    expectClose(early.stations[0].estimate, gevQuantile(0.98, marginIn(1990)), 1e-12);
    const width = ({ stations: [{ lower, upper }] }): number => upper - lower;
    expect(width(late as any)).toBeGreaterThan(width(last as any));
    expect(returnLevels(data, { returnPeriod: 50, stations: ['1'], ...options })).toEqual(last);
    expect(codes(ask({ trend: 'none' }))).toEqual(['network-trend']);
    expect(() => ask({ trend: 'none', year: 2000 })).toThrow(/have no trend/);
    expect(() => ask({ year: 2000, covariateValue: 1 })).toThrow(/not both/);
    expect(() => ask({ interval: 'profile' })).toThrow(/cannot be used with a trend/);
  });

  it("match evd's plain profile interval", () => {
    for (const { values, profile } of referenceCases('gev-trend')) {
      const network = { sites: data.sites.slice(0, 3), maxima: values.map((value) => [value, value, value]) };
      const [{ lower, upper }] = returnLevels(network, {
        returnPeriod: 10,
        stations: ['1'],
        interval: 'profile',
      }).stations;
      expectClose(lower, profile[0], 0, 0.01);
      expectClose(upper, profile[1], 0, 0.01);
    }
  });

  it.each(['own', 'shared'] as const)(
    'keep their odds from 12 years when predictive, with %s shapes',
    (shape) => {
      const random = createRandom(1);
      const margin = { location: 30, scale: 3, shape: -0.1 };
      const sites = indices(100).map((site) => [site, 0]);
      const maxima = indices(12).map(() => sites.map(() => gevQuantile(random(), margin)));
      const { stations } = returnLevels({ sites, maxima }, { returnPeriod: 20, shape });
      const passed = (name): number => average(stations.map((station) => 1 - gevCdf(station[name], margin)));
      // One station's chance has a standard deviation of about 0.05.
      expectClose(passed('predictive'), 0.05, 0, 0.015);
      expect(passed('estimate')).toBeGreaterThan(0.07);
    },
  );

  it('are finite when predictive, whatever the record and the period', () => {
    const maxima = [
      [1, 1, 5],
      [1, 2, 5],
      [1, 3, 5],
      [1, 4, 5],
      [2, 1e6, 4],
    ];
    for (const shape of ['own', 'shared'] as const)
      for (const returnPeriod of [1.01, 1e9])
        for (const { predictive } of returnLevels(
          { sites: data.sites.slice(0, 3), maxima },
          { returnPeriod, shape },
        ).stations)
          expect(Number.isFinite(predictive)).toBe(true);
  });

  it('move with the trend at places, for the network and in event sets', async () => {
    async function levelsIn(year): Promise<number[]> {
      const terms = { location: ['x'], scale: [], year };
      const [place] = returnLevelsAt(result, { sites: [[2, 0.5]] }, { returnPeriod: 50, ...terms }).places;
      const network = await networkReturnLevels(result, {
        returnPeriod: 5,
        stations: ['2', '4'],
        draws: 60,
        seed: 1,
        year,
      });
      const [{ values }] = await collect(eventSet(result, { years: 1, seed: 1, year }));
      return [place.estimate, network.maximum.estimate, network.mean.estimate, values[0]];
    }
    const [early, late] = [await levelsIn(1990), await levelsIn(2015)];
    early.forEach((level, index) => expectClose(late[index] - level, 25 * slope, 1e-5));
  });
});

describe('joint exceedance', () => {
  it('follows the trend over a horizon', async () => {
    const yearly = indices(40).map((step) => chanceIn(1981 + step, 39));
    const exact = 1 - yearly.reduce((none, chance) => none * (1 - chance), 1);
    const answer = await jointExceedance(result, {
      thresholds: 39,
      stations: ['1'],
      year: 1981,
      horizon: 40,
      ...small,
    });
    for (const name of ['probability', 'independence', 'gaussian']) expectClose(answer[name], exact, 1e-3);
    const fixed = await jointExceedance(result, {
      thresholds: 39,
      stations: ['1'],
      covariateValue: 2000,
      horizon: 40,
      ...small,
    });
    expectClose(fixed.probability, 1 - (1 - chanceIn(2000, 39)) ** 40, 1e-9);
  });

  it('needs the covariate as far as the horizon reaches', async () => {
    const covariate = Object.fromEntries(data.years.map((year) => [year, year / 50]));
    await expect(jointExceedance(result, { returnPeriod: 50, covariate, horizon: 3 })).rejects.toThrow(
      /no value for the year 2021 and 1 more, which the horizon reaches/,
    );
  });
});

describe('compareClimates', () => {
  it('gives the closed form at one station, from data alone too', async () => {
    const question = { thresholds: 37, returnPeriod: 50, stations: ['1'], from: 1985, to: 2020, seed: 1 };
    const answer = await compareClimates(result, question);
    expectClose(answer.ratio.estimate, chanceIn(2020, 37) / chanceIn(1985, 37), 1e-9);
    expectClose(answer.stations[0].returnLevel.to, gevQuantile(0.98, marginIn(2020)), 1e-12);
    for (const name of ['estimate', 'lower', 'upper'])
      expectClose(answer.levelChange[name], 35 * result.trend.slope[name], 0.01);
    expect(await compareClimates(data, { ...question, ...options })).toEqual(answer);
    await expect(compareClimates(data, { ...options, thresholds: 37, from: 1985 })).rejects.toThrow(
      /needs the result/,
    );
  });

  it('gives the closed form for both of two stations, in either tail', async () => {
    // Thresholds that are equally rare stay so only if the margins are equal.
    const equal = { ...result, margins: result.margins.map(() => result.margins[0]) };
    const theta = extremalCoefficient(brownResnick, WARM_DEPENDENCE, data.sites.slice(0, 2));
    const both = (year): number => 2 * chanceIn(year, 37) - 1 + (1 - chanceIn(year, 37)) ** theta;
    const question = { stations: ['1', '2'], from: 1985, to: 2020, ...small, maxSimulations: 40_000 };
    const answer = await compareClimates(equal, { ...question, thresholds: 37 });
    expectClose(answer.ratio.estimate, both(2020) / both(1985), 0.05);
    expect(answer.ratio.lower).toBeGreaterThan(1);

    const lows = { ...data, tail: 'lower', maxima: data.maxima.map((row) => row.map((value) => -value)) };
    const mirror = await compareClimates(
      { ...warmingResult(lows, options), margins: equal.margins },
      { ...question, thresholds: -37 },
    );
    expect(mirror.ratio).toEqual(answer.ratio);
    expect(mirror.levelChange.upper).toBe(-answer.levelChange.lower);
  });

  it('spells out the ratio of an event beyond the upper end', async () => {
    const { location, scale, shape } = marginIn(1981);
    const ask = (beyond) =>
      compareClimates(result, {
        thresholds: location - scale / shape + beyond,
        stations: ['1'],
        from: 1981,
        to: 2020,
      });
    const answer = await ask(0.1);
    expect(answer.ratio.estimate).toBe(Infinity);
    expect(codes(answer)).toEqual(['beyond-end-point']);
    expect(JSON.parse(JSON.stringify(answer)).ratio).toEqual({
      estimate: 'Infinity',
      lower: answer.ratio.lower,
      upper: 'Infinity',
    });
    expect((await ask(20)).ratio.estimate).toBeNull();
  });
});

describe('files, figures and the command', () => {
  const folder = mkdtempSync(join(tmpdir(), 'maxstable-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const write = (name, text): string => (writeFileSync(join(folder, name), text), join(folder, name));

  it('reads a covariate, and names a bad line', () => {
    expect(readCovariate('# Warming\nyear;value\n1990;0,45\n1991;NA\n1992;-0,1')).toEqual({
      1990: 0.45,
      1992: -0.1,
    });
    expect(() => readCovariate('year,value\n1990,1\n1990,2')).toThrow(/line 3: the year 1990 is given twice/);
    expect(() => readCovariate('year,value\n1990,1\n1991,hot')).toThrow(/line 3, column 2/);
    expect(() => readCovariate('year,a,b\n1990,1,2')).toThrow(/expected two cells/);
    for (const text of ['gmt,Year\n0.45,1990', 'low,value,year\n0.3,0.45,1990', '1990.0,0.45'])
      expect(readCovariate(text)).toEqual({ 1990: 0.45 });
    expect(() => readCovariate('year,value\n1990,0,45')).toThrow(/expected 2 cells, as in the header/);
  });

  it('refuses a result that has lost a part of its trend', () => {
    const cut = { ...result, trend: { ...result.trend, slope: undefined } };
    expect(() => readResult(JSON.stringify(cut))).toThrow(/result.trend.slope must be an object/);
  });

  it('draws every year and every station', () => {
    const svg = plotTrend(result);
    expect(svg.match(/<circle/g)).toHaveLength(40 + 2 * 6 + 3);
    expect(svg).toMatch(/In 1981.*In 2020/s);
  });

  it('compares a year with a value of the covariate', async () => {
    const covariate = Object.fromEntries(data.years.map((year) => [year, (year - 1980) / 40]));
    const file = write('covariate.csv', `year,value\n${Object.entries(covariate).join('\n')}`);
    const flags = '--compare 1990,covariate=0.75 --threshold 37 --stations 1 --workers 1 --json'.split(' ');
    const log = vi.spyOn(console, 'log').mockImplementation(() => {});
    const program = new Command();
    addRiskCommand(program);
    await program.parseAsync(
      ['risk', write('result.json', JSON.stringify(result)), '--covariate', file, ...flags],
      { from: 'user' },
    );
    const { comparison } = JSON.parse(log.mock.calls[0][0]);
    log.mockRestore();
    expectClose(comparison.ratio.estimate, chanceIn(2010, 37) / chanceIn(1990, 37), 1e-5);
  });
});
