import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createRandom, fitGev, fitMargins, gevAt, gevDensity, gevQuantile, returnLevels } from '../../src';
import { stationPosterior, shapePosterior } from '../../src/margins/posterior';
import { indices, sum } from '../../src/numeric/sample';
import { columnOf, expectClose, referenceCases } from '../support/spatial';
import { WARM, warmingData } from '../predict/helpers';

const KINDS = ['shift', 'proportional', 'shift-scale'] as const;

describe('fitGev', () => {
  it.each(KINDS)("reaches R's maximum and errors with the trend %s", (kind) => {
    for (const { values, covariate, fits } of referenceCases('gev-trend')) {
      const { location, scale, shape, logLik, standardErrors, trend } = fitGev(values, {
        trend: kind,
        covariate,
      });
      const { estimates, errors } = fits[kind];
      expectClose(logLik, fits[kind].logLik, 0, 1e-6);
      const found = [location, scale, shape, trend!.slope, trend!.scaleSlope];
      const claimed = [...Object.values(standardErrors!), ...Object.values(trend!.standardErrors)];
      estimates.forEach((estimate, index) => {
        expectClose(found[index], estimate, 0, 0.002 * errors[index]);
        expectClose(claimed[index], errors[index], 0.005);
      });
    }
  });

  it('gives each value its own GEV, skipping gaps', () => {
    const [{ values, covariate }] = referenceCases('gev-trend');
    const fit = fitGev([...values, null], { trend: 'shift-scale', covariate: [...covariate, null] });
    const terms = values.map((value, year) => Math.log(gevDensity(value, gevAt(fit, covariate[year]))));
    expectClose(fit.logLik, sum(terms), 1e-12);
  });

  it("matches the record's L-moments, by their definition over pairs and triples", () => {
    const values = referenceCases('gev-trend')[1].values.toSorted((left, right) => left - right);
    const count = values.length;
    let [second, third] = [0, 0];
    for (const [k, high] of values.entries())
      for (let j = 0; j < k; j++) {
        second += (high - values[j]) / (count * (count - 1));
        for (let i = 0; i < j; i++)
          third += (2 * (high - 2 * values[j] + values[i])) / (count * (count - 1) * (count - 2));
      }
    const fit = fitGev(values, { method: 'l-moments' });
    const levels = indices(20_000).map((step) => (step + 0.5) / 20_000);
    const moment = (weight): number =>
      sum(levels.map((u) => (gevQuantile(u, fit) - 30) * weight(u))) / levels.length;
    expectClose(30 + moment(() => 1), sum(values) / count, 0, 1e-3);
    expectClose(
      moment((u) => 2 * u - 1),
      second,
      0,
      1e-3,
    );
    expectClose(
      moment((u) => 6 * u * u - 6 * u + 1),
      third,
      0,
      1e-3,
    );
  });

  it('can still be mapped over columns', () => {
    const { values } = referenceCases('gev-trend')[0];
    expect([values].map(fitGev)).toEqual([fitGev(values)]);
  });

  it('holds any short, rounded record inside its support, or says that it has no maximum', () => {
    const record = fc.array(fc.integer({ min: 20, max: 32 }), { minLength: 6, maxLength: 20 });
    fc.assert(
      fc.property(record, fc.constantFrom(...KINDS), (values, trend) => {
        fc.pre(new Set(values).size > 3);
        let fit;
        try {
          fit = fitGev(values, { trend });
        } catch (error) {
          return expect(error).toMatchObject({ code: 'no-maximum' });
        }
        values.forEach((value, index) => expect(gevDensity(value, gevAt(fit, index + 1))).toBeGreaterThan(0));
      }),
      { seed: 1, numRuns: 25 },
    );
  });

  it.each([
    [{ trend: 'shift', covariate: [1, 1, 1, 1, 1, 1] }, /covariate must vary/],
    [{ trend: 'shift', covariate: [1, 2, null, 4, 5, 6] }, /covariate\[2\] must be a finite number/],
    [{ trend: 'proportional' }, /must be positive for a proportional trend, got -1/],
    [{ trend: 'shift', method: 'l-moments' }, /method must be "likelihood"/],
    [{ covariate: [1, 2, 3, 4, 5, 6] }, /needs the option `trend`/],
  ])('refuses %j', (options: any, message) => {
    expect(() => fitGev([3, -1, 4, 1, 5, 9], options)).toThrow(message);
  });
});

describe("a station's posterior", () => {
  it('matches a plain integral over location, scale and shape', () => {
    const values = Float64Array.from(referenceCases('gev-trend')[0].values.slice(0, 12));
    const range = { least: -0.4, most: 0.4 };
    const { evidence } = stationPosterior(values, range);
    // The prior 1 / scale is flat in the log of the scale.
    const plain = [-0.4, 0, 0.4].map((shape) => {
      let total = 0;
      for (let location = 26; location < 35; location += 0.1)
        for (let logScale = -1.5; logScale < 2.5; logScale += 0.05) {
          const margin = { location, scale: Math.exp(logScale), shape };
          total += values.reduce((product, value) => product * gevDensity(value, margin), 1);
        }
      return Math.log(total);
    });
    expectClose(evidence[0] - evidence[8], plain[0] - plain[1], 0, 0.01);
    expectClose(evidence[16] - evidence[8], plain[2] - plain[1], 0, 0.01);
  });

  it('gives the quantiles of a normal shape', () => {
    const evidence = indices(17).map((row) => -(((row - 7) / 2) ** 2) / 2);
    const { at, signedRoot } = shapePosterior(evidence, { least: -0.8, most: 0.8 });
    expectClose(at(1.96), -0.1 + 1.96 * 0.2, 0, 0.003);
    expectClose(signedRoot(-0.5), 2, 0, 0.01);
  });
});

describe('fitMargins', () => {
  const data = warmingData(5, 40, 1);
  const copies = { ...data, maxima: data.maxima.map((row) => row.map(() => row[0])) };

  it.each(KINDS)(
    'fits copies of one station as one series, and gains no certainty from them: %s',
    (trend) => {
      const single = fitGev(columnOf(data.maxima, 0), { trend });
      for (const shape of ['own', 'shared'] as const) {
        const fitted = fitMargins(copies, { trend, shape });
        expectClose(fitted.logLik, 5 * single.logLik, 1e-9);
        expectClose(fitted.trend!.slope.estimate, single.trend!.slope, 1e-4);
        expectClose(fitted.trend!.slope.standardError, single.trend!.standardErrors.slope, 0.4);
        if (fitted.shape) expectClose(fitted.shape.standardError, single.standardErrors!.shape, 0.3);
      }
    },
  );

  it('ends at a peak of the likelihood, with gaps and a covariate', () => {
    const covariate = Object.fromEntries(data.years.map((year) => [year, ((year - 1980) / 30) ** 2]));
    const maxima = data.maxima.map((row, year) => row.map((value, site) => (year < 4 * site ? null : value)));
    const { margins, trend, logLik } = fitMargins(
      { ...data, maxima },
      { trend: 'shift-scale', shape: 'shared', covariate },
    );
    const plain = ([shift, growth, shape, location, scale]): number =>
      sum(
        maxima.flatMap((row, year) =>
          row.map((value, site) => {
            const change = covariate[data.years[year]] - trend!.covariateValue;
            const margin = {
              location:
                margins[site].location + (site ? 0 : location) + (trend!.slope.estimate + shift) * change,
              scale:
                (margins[site].scale + (site ? 0 : scale)) *
                Math.exp((trend!.scaleSlope!.estimate + growth) * change),
              shape: margins[site].shape + shape,
            };
            return value === null ? 0 : Math.log(gevDensity(value, margin));
          }),
        ),
      );
    expectClose(plain([0, 0, 0, 0, 0]), logLik, 1e-12);
    for (const step of [-1e-3, 1e-3])
      for (const moved of indices(5))
        expect(plain(indices(5).map((index) => (index === moved ? step : 0)) as any)).toBeLessThan(logLik);
  });

  it('follows any change of unit, origin, order of years and tail', () => {
    const small = warmingData(3, 15, 2);
    const options = { returnPeriod: 20, trend: 'shift-scale', shape: 'shared', year: 2010 } as const;
    const [base] = returnLevels(small, options).stations;
    fc.assert(
      fc.property(
        fc.constantFrom(-1000, -1, 0.001, 1.8),
        fc.integer({ min: -300, max: 300 }),
        (unit, origin) => {
          const maxima = small.maxima.map((row) => row.map((value) => origin + unit * value)).reverse();
          const tail = unit < 0 ? 'lower' : 'upper';
          const [moved] = returnLevels(
            { ...small, maxima, years: small.years.toReversed(), tail },
            options,
          ).stations;
          const ends = unit < 0 ? [moved.upper, moved.lower] : [moved.lower, moved.upper];
          [moved.estimate, moved.predictive, ...ends].forEach((value, index) =>
            expectClose(
              (value - origin) / unit,
              [base.estimate, base.predictive, base.lower, base.upper][index],
              1e-4,
            ),
          );
        },
      ),
      { seed: 1, numRuns: 5 },
    );
  });

  it("states a trend of minima in the data's sign, proportional ones too", () => {
    const lows = {
      ...data,
      tail: 'lower',
      maxima: data.maxima.map((row) => row.map((value) => 80 - value)),
    } as const;
    const { slope } = fitMargins(lows, { trend: 'shift' }).trend!;
    expectClose(slope.estimate, -WARM.slope, 0, 3 * slope.standardError);
    const rate = fitMargins(lows, { trend: 'proportional' }).trend!.slope;
    expectClose(rate.estimate, -WARM.slope / 46, 0, 3 * rate.standardError);
  });

  it('names a station with another trend or shape, and no other', () => {
    const long = warmingData(6, 80, 3);
    const random = createRandom(1);
    const maxima = long.maxima.map((row, year) => [
      row[0] - 0.1 * year,
      gevQuantile(random(), { location: 30 + WARM.slope * year, scale: 1.5, shape: 0.5 }),
      ...row.slice(2),
    ]);
    const fitted = fitMargins({ ...long, maxima }, { trend: 'shift', shape: 'shared' });
    expect(fitted.trend!.test.disagreeing).toEqual(['1']);
    expect(fitted.shape!.test.disagreeing).toEqual(['2']);
    expect(fitted.notices.map(({ code, station }) => [code, station])).toEqual([
      ['trend-not-shared', '1'],
      ['shape-not-shared', '2'],
    ]);
    expect(fitMargins(long, { trend: 'shift', shape: 'shared' }).notices).toEqual([]);
  });

  it('gives unit Frechet values that added warming does not change', () => {
    const [steady, warming] = [0, 0.2].map((slope) =>
      fitMargins(warmingData(4, 30, 1, slope), { trend: 'shift' }).frechet.flat(),
    );
    steady.forEach((value, cell) => expectClose(warming[cell], value, 1e-4));
    // At the likelihood's peak, 1 / z has a mean of exactly 1.
    expectClose(sum(warming.map((value) => 1 / value!)) / warming.length, 1, 1e-4);
  });

  it('notices a trend that was not fitted, and only then', () => {
    expect(fitMargins(data).notices).toEqual([
      { code: 'network-trend', message: expect.stringMatching(/rise over the years.*`trend: 'shift'`/) },
    ]);
    expect(fitMargins(warmingData(5, 40, 1, 0)).notices).toEqual([]);
  });

  it.each([
    [
      { trend: 'shift', covariate: { 1981: 0.1 } },
      /no value for the year 1982 and 38 more/,
      'missing-covariate',
    ],
    [
      { trend: 'shift', covariate: Object.fromEntries(data.years.map((year) => [year, 2])) },
      /constant at 2/,
      'constant-covariate',
    ],
    [{ trend: 'shift', covariate: [1, 2] }, /numbers by year/, 'invalid-value'],
    [{ covariate: { 1981: 0.1 } }, /needs the option `trend`/, 'no-trend'],
    [{ trend: 'linear' }, /trend must be one of/, 'invalid-value'],
    [{ trend: 'proportional' }, /Station 1 must be positive for a proportional trend/, 'not-positive'],
  ])('refuses bad options %#', (options: any, message, code) => {
    const cold = { ...data, maxima: data.maxima.map((row) => row.map((value) => value - 35)) };
    expect(() => fitMargins(cold, options)).toThrow(
      expect.objectContaining({ code, message: expect.stringMatching(message) }),
    );
  });
});
