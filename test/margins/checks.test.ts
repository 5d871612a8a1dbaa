import { describe, expect, it } from 'vitest';
import { gevCdf, gevQuantile, kolmogorovSmirnov, ljungBox, mannKendall } from '../../src/margins';
import { createRandom } from '../../src/random/generator';

const series = [29, 36, 30, 27, 32, 30, 33, 27, 31, 28, 32, 29, 35, 34, 34];
const params = { location: 0, scale: 1, shape: -0.1 };

/** Under the null hypothesis a share `level` of the p-values is at most `level`, within 3.5 standard errors. */
function expectLevel(level, runs, pValueOf) {
  const random = createRandom(1);
  const rejected = Array.from({ length: runs }, () => pValueOf(random)).filter((p) => p <= level).length;
  expect(Math.abs(rejected / runs - level)).toBeLessThan(3.5 * Math.sqrt((level * (1 - level)) / runs));
}

describe('kolmogorovSmirnov', () => {
  it('has the usual statistic without ties, and repeats under a seed', () => {
    const values = series.map((value, year) => value + year / 100).sort();
    const test = kolmogorovSmirnov(values, { seed: 1, replicates: 19 });
    const gaps = values.map((value, index) => gevCdf(value, test.fit) - index / 15);
    expect(test.statistic).toBeCloseTo(Math.max(...gaps, ...gaps.map((gap) => 1 / 15 - gap)), 14);
    expect(kolmogorovSmirnov(values, { seed: 1, replicates: 19 })).toEqual(test);
  });

  it.each([1e-9, 0.5])('keeps its level on data rounded to %d scales', (step) => {
    expectLevel(0.2, 300, (random) => {
      const values = Array.from({ length: 40 }, () => Math.round(gevQuantile(random(), params) / step));
      return kolmogorovSmirnov(values, { seed: random, replicates: 19 }).pValue;
    });
  });

  it('finds the rounding step, also past a few finer readings', () => {
    const resolution = (values) => kolmogorovSmirnov(values, { seed: 1, replicates: 1 }).resolution;
    expect(resolution(series)).toBe(1);
    expect(resolution([...series, ...series, ...series, 30.01])).toBeGreaterThan(0.5);
  });

  it('rejects a rounded mixture', () => {
    const random = createRandom(2);
    const values = Array.from({ length: 60 }, (_, year) => Math.round(random.normal(year % 2 ? 0 : 8)));
    expect(kolmogorovSmirnov(values, { seed: 1, replicates: 199 }).pValue).toBeLessThan(0.02);
  });
});

describe('ljungBox', () => {
  it("matches R's Box.test", () => {
    expect(ljungBox(series)).toMatchObject({
      statistic: expect.closeTo(1.77628689978195, 11),
      pValue: expect.closeTo(0.6201087170862, 11),
      degreesOfFreedom: 3,
    });
  });

  it('keeps its level with gaps', () => {
    expectLevel(
      0.1,
      2000,
      (random) =>
        ljungBox(
          Array.from({ length: 80 }, () => (random() < 0.3 ? null : random.normal())),
          { lags: 3 },
        ).pValue,
    );
  });

  it('skips a lag that has no pair', () => {
    expect(
      ljungBox(
        series.flatMap((value) => [value, null]),
        { lags: 2 },
      ),
    ).toMatchObject({ autocorrelations: [null, expect.any(Number)], degreesOfFreedom: 1 });
  });
});

describe('mannKendall', () => {
  it("matches R's Kendall test against time, with ties", () => {
    expect(mannKendall(series)).toMatchObject({
      z: expect.closeTo(1.14523807478353, 11),
      pValue: expect.closeTo(0.25211055013605, 11),
    });
  });

  it('measures the slope in years, past gaps and an outlier', () => {
    expect(mannKendall([0, 2, null, 6, 100, 10, 12]).slope).toBe(2);
    expect(mannKendall([0, 1, 5, 6], { years: [1990, 1992, 2000, 2002] })).toMatchObject({
      slope: 0.5,
      statistic: 6,
    });
  });
});

it.each([
  [() => kolmogorovSmirnov(series, { replicates: 0 }), /replicates/],
  [() => ljungBox(series, { lags: 15 }), /lags must be an integer from 1 to 14/],
  [() => mannKendall([1, 2, 3, 4], { years: [1, 2, 2, 3] }), /years\[2\]/],
  [() => mannKendall(series, { year: [] } as any), /unknown key/],
])('refuses bad input %#', (call, message) => expect(call).toThrow(message));
