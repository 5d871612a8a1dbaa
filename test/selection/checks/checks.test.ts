import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  brownResnick,
  checkFit,
  kendallTau,
  posteriorPredictive,
  priorPredictive,
  rankStations,
  selectModel,
  simulate,
  testMargins,
  uniform,
} from '../../../src';
import { resample } from '../../../src/numeric/resample';
import { StreamSummaries } from '../../../src/selection/checks/tails';
import { checkNotices } from '../../../src/selection/checks/warnings';
import { benchmarkSites, columnOf, expectClose } from '../../support/spatial';
import { irishResult, resultWith, shuffleStation, tiny } from './results';

const irish = irishResult();
const sites = irish.planarSites;
const truth = { model: 'brown-resnick', params: { range: 400, smooth: 0.8, angle: 0, ratio: 1 } };
const fromTruth = (seed, years = 18) => simulate(brownResnick, truth.params, sites, { years, seed });
const copula = (range) => ({
  model: 't-copula-powexp',
  params: { range, smooth: 1, angle: 0, ratio: 1, dof: 3 },
});
/** Kendall's tau of any elliptical copula is 2 / pi asin(rho). */
const copulaTau = (distance, range) => (2 / Math.PI) * Math.asin(Math.exp(-distance / range));

describe('predictive distributions', () => {
  it('measures the data as the definitions do, with gaps and ties', async () => {
    const maxima = irish.data.maxima.map((row, year) =>
      row.map((value, site) => ((year + 2 * site) % 7 === 0 ? null : Math.round(value))),
    );
    const uniforms = (site) => {
      const present = columnOf(maxima, site).filter((value) => value !== null);
      const midrank = (value) =>
        present.reduce((rank, other) => rank + (Math.sign(value - other) + 1) / 2, 0.5);
      return columnOf(maxima, site).map((value) =>
        value === null ? NaN : midrank(value) / (present.length + 1),
      );
    };
    const { pairs } = await posteriorPredictive(resultWith(maxima, [truth]), { draws: 200 });
    expect(pairs).toHaveLength(66);
    for (const {
      sites: [first, second],
      madogram,
      kendallTau: tau,
    } of pairs) {
      const [a, b] = [uniforms(first), uniforms(second)];
      const gaps = a.map((value, year) => Math.abs(value - b[year])).filter((gap) => gap >= 0);
      expectClose(madogram.observed, gaps.reduce((x, y) => x + y) / gaps.length / 2, 0, 2e-6);
      expectClose(tau.observed, kendallTau(columnOf(maxima, first), columnOf(maxima, second)), 0, 2e-6);
    }
  });

  it("gives independent stations the textbook mean and Kendall's null interval", async () => {
    const independent = { ...truth, params: { ...truth.params, range: 1e-3, smooth: 1 } };
    const { pairs } = await posteriorPredictive(resultWith(fromTruth(1), [independent]), { draws: 4000 });
    const sd = Math.sqrt((2 * (2 * 18 + 5)) / (9 * 18 * 17));
    for (const { madogram, kendallTau: tau } of pairs) {
      expectClose(madogram.mean, 17 / (6 * 18), 0, (4 * 0.025) / Math.sqrt(4000));
      expectClose(tau.mean, 0, 0, (4 * sd) / Math.sqrt(4000));
      // Four standard errors of the quantile, and half a step of tau.
      for (const end of [-tau.lower, tau.upper]) expectClose(end, 1.96 * sd, 0, 4 * 0.043 * sd + 1 / 153);
    }
    const outside = pairs.filter(({ kendallTau: tau }) => tau.outlying);
    expect(outside.length).toBeGreaterThan(30);
    expect(
      outside.every(
        ({ kendallTau: tau, madogram }) => tau.outlying === 'stronger' && madogram.outlying !== 'weaker',
      ),
    ).toBe(true);
  });

  it('averages over particles by their weights', async () => {
    const particles = [
      { ...copula(50), weight: 0.8 },
      { ...copula(2000), weight: 0.2 },
    ];
    const { pairs } = await posteriorPredictive(resultWith(fromTruth(1), particles), { draws: 4000 });
    for (const { distance, kendallTau: tau } of pairs)
      expectClose(
        tau.mean,
        0.8 * copulaTau(distance, 50) + 0.2 * copulaTau(distance, 2000),
        0,
        (4 * 0.22) / Math.sqrt(4000),
      );
  });

  it('draws the prior check from the stored priors and prior probabilities, and warns of unsuitable ones', async () => {
    const near = (value) => uniform(value, value + 1e-9).description;
    const result = resultWith(fromTruth(1), [truth]);
    result.models = [
      [4, 0.9, 5],
      [4, 0.1, 30],
    ].map(([index, probability, range], place) => ({
      ...irish.models[index - place],
      probability,
      prior: {
        range: near(range),
        smooth: near(place ? 0.5 : 1),
        angle: near(0),
        ratio: near(1),
        dof: near(3),
      },
    }));
    result.particles = [{ ...copula(500), weight: 1 }];
    const { prior, warnings } = await checkFit(result, { draws: 2000 });
    for (const { distance, kendallTau: tau } of prior!.pairs)
      expectClose(
        tau.mean,
        0.9 * copulaTau(distance, 5) + 0.1 * copulaTau(distance, 30),
        0,
        (4 * 0.22) / Math.sqrt(2000),
      );
    expect(warnings.join()).toMatch(/rare under the priors/);
  });
});

describe('stations and overall fit', () => {
  it('finds the one station of 24 whose years were shuffled, after a fit that includes it', async () => {
    const sound = simulate(brownResnick, { range: 6, smooth: 0.6 }, benchmarkSites, { years: 18, seed: 1 });
    const ids = benchmarkSites.map((_, site) => (site === 7 ? "O'Hare 2" : `s${site}`));
    const data = { sites: benchmarkSites, ids, maxima: shuffleStation(sound, 7, 1) };
    const result = await selectModel(data, { ...tiny, models: [brownResnick] });
    const { stations, warnings, notices } = await checkFit(result, { draws: 500 });
    expect(stations.filter(({ flagged }) => flagged)).toEqual([stations[0]]);
    expect(stations[0].station).toBe(7);
    expect(warnings.join()).toMatch(/less than the models allow.*exclude: .*O'Hare 2/);
    expect(notices.filter(({ code }) => code === 'station-misfit')).toMatchObject([{ station: "O'Hare 2" }]);
  });

  it('gathers many flagged stations into one suggestion', () => {
    const stations = [0, 1, 2, 3, 4, 5].map((station) => ({
      station,
      id: irish.data.ids[station],
      observed: 0,
      expected: 0.5,
      score: -5,
      pValue: 0.01,
      flagged: station < 5,
    }));
    const notices = checkNotices(
      { stations, overall: { flagged: false }, prior: null, posterior: { warnings: [] } } as any,
      irish.data,
    );
    expect(notices).toHaveLength(4);
    expect(notices[3].message).toMatch(/5 stations.*exclude: .*RPT.*SHA/);
  });

  it('warns that no model fits stations that agree in mild years and not in extreme ones', async () => {
    // 60 years put the asymmetry about 3.4 standard deviations out, which is flagged only two times in three.
    const sound = fromTruth(2, 200);
    const check = async (maxima) =>
      checkFit(await selectModel({ sites, maxima }, { ...tiny, models: [brownResnick] }), { draws: 400 });
    const mirrored = await check(sound.map((row) => row.map((value) => -Math.log(value))));
    expect(mirrored.overall.flagged).toBe(true);
    expect(mirrored.warnings[0]).toMatch(
      /^No model fits well: (the agreement in extreme years.* below|the fading of dependence.* above)/,
    );
    expect((await check(sound)).warnings).toEqual([]);
  });

  it('rejects a GEV for a station with two modes, and few others', async () => {
    const maxima = fromTruth(3, 60).map((row, year) =>
      row.map((value, site) => Math.log(value) + (site === 4 ? 20 * (year % 2) : 0)),
    );
    const tests = await testMargins(resultWith(maxima, [truth]), { draws: 200 });
    expect(tests.filter(({ pValue }) => pValue <= 0.01).map(({ id }) => id)).toEqual([irish.data.ids[4]]);
  });
});

describe('checkFit', () => {
  const options = { draws: 200 };

  it('is plain data, equal to its parts, on any executor', async () => {
    const checks = await checkFit(irish, options);
    let calls = 0;
    const unordered = {
      concurrency: 3,
      run: (job, input) =>
        new Promise<any>((resolve) => setTimeout(() => resolve(job.run(input)), calls++ % 2 ? 0 : 5)),
    };
    expect(await checkFit(irish, { ...options, executor: unordered })).toEqual(checks);
    expect(JSON.parse(JSON.stringify(checks))).toEqual(checks);
    expect(await priorPredictive(irish, options)).toEqual(checks.prior);
    expect(await rankStations(irish, options)).toEqual(checks.stations);
    expect(await rankStations(irish, { ...options, seed: 2 })).not.toEqual(checks.stations);
  });

  it('treats minima as negated maxima', async () => {
    const maxima = irish.data.maxima.map((row) => row.map((value) => -value));
    const lower = { ...irish, data: { ...irish.data, maxima, tail: 'lower' } };
    expect(await checkFit(lower, options)).toEqual(await checkFit(irish, options));
  });

  it('leaves out pairs and stations that share no years, and says so', async () => {
    const maxima = irish.data.maxima.map((row, year) =>
      row.map((value, site) => (year < 6 === (site === 0) ? value : null)),
    );
    const checks = await checkFit(resultWith(maxima, [truth]), options);
    expect(checks.stations).toHaveLength(11);
    expect(checks.warnings.join()).toMatch(/use 55 of the 66 pairs/);
    expect(JSON.parse(JSON.stringify(checks))).toEqual(checks);
  });

  it('asks again for a prior or model of your own', async () => {
    const result = irishResult();
    result.models[2].prior.smooth = null;
    expect(await checkFit(result, options)).toMatchObject({
      prior: null,
      warnings: [expect.stringMatching(/option `priors`/)],
    });
    const priors = { 'brown-resnick': { smooth: { ...uniform(0, 2), description: undefined } } };
    expect(await priorPredictive(result, { ...options, priors })).toEqual(
      await priorPredictive(irish, options),
    );
    result.models[2].custom = true;
    await expect(checkFit(result)).rejects.toThrow(/your own model "brown-resnick"/);
  });

  it('refuses bad input, and stops on a signal', async () => {
    await expect(checkFit({} as any)).rejects.toThrow(/result of selectModel/);
    await expect(checkFit(irish, { draws: 10 })).rejects.toThrow(/draws must be.*200/);
    await expect(checkFit(irish, { draw: 500 } as any)).rejects.toThrow(/unknown key "draw"/);
    await expect(checkFit(irish, { signal: AbortSignal.abort(new Error('stop')) })).rejects.toThrow('stop');
  });
});

it('streamed intervals are the order statistics', () => {
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: -50, max: 50 }), { minLength: 9, maxLength: 200, size: 'max' }),
      (values) => {
        const summaries = new StreamSummaries(1, values.length, 0.8);
        summaries.add(values.map((value) => Float32Array.of(value)));
        const sorted = values.toSorted((a, b) => a - b);
        const k = Math.floor((values.length + 1) / 10);
        expect(summaries.summary(0)).toMatchObject({ lower: sorted[k - 1], upper: sorted.at(-k) });
      },
    ),
    { seed: 1 },
  );
});

it('resampling gives each item its share, to within one', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 99 }), { minLength: 1 }), (weights) => {
      const drawn = resample([...weights.keys()], weights, 100);
      const total = weights.reduce((a, b) => a + b);
      weights.forEach((weight, item) =>
        expectClose(drawn.filter((one) => one === item).length, (100 * weight) / total, 0, 1),
      );
    }),
    { seed: 1 },
  );
});
