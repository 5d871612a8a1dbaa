import { describe, expect, it } from 'vitest';
import { brownResnick, createRandom, fitGev, frechetToGev, selectModel } from '../../src';
import { createReport } from '../../src/plot';
import { mean, standardDeviation } from '../../src/numeric/sample';
import { observe as observeFitted } from '../../src/selection/observed';
import { createDetrender } from '../../src/selection/statistics/detrending';
import { fitStationMargins } from '../../src/stations/fit-margins';
import { readStations } from '../../src/stations/stations';
import { column } from '../../src/validation/table';
import { warmingData } from '../predict/helpers';
import { expectClose } from '../support/spatial';

const observe = (stations, { margins, ...settings }: any) =>
  observeFitted(stations, fitStationMargins(stations, settings), margins);

const tiny = {
  models: [brownResnick],
  statistics: 'paper',
  trainingSize: 200,
  particles: 30,
  maxRounds: 2,
  seed: 1,
} as const;

describe('a selection with a trend', () => {
  it('finds the same dependence however much warming is added, and reports it', async () => {
    const options = { ...tiny, trend: 'shift', shape: 'shared' } as const;
    const steady = await selectModel(warmingData(6, 25, 1, 0), options);
    const warming = await selectModel(warmingData(6, 25, 1, 0.3), options);
    expectClose(warming.trend!.slope.estimate - steady.trend!.slope.estimate, 0.3, 1e-6);
    for (const name of ['range', 'smooth'])
      expectClose(
        warming.posterior['brown-resnick'][name].median,
        steady.posterior['brown-resnick'][name].median,
        1e-3,
      );
    expect(warming.settings).toMatchObject({ trend: 'shift', shape: 'shared' });
    expect(await createReport(warming, { draws: 200 })).toMatch(
      /A changing climate.*a decade.*data-figure="trend"/s,
    );
  }, 30_000);

  it('notices a trend by default, and refuses the checkpoint of another trend or other years', async () => {
    const data = warmingData(6, 25, 1, 0.3);
    let saved;
    const checkpoint = { name: 'memory', load: async () => saved, save: async (text) => void (saved = text) };
    const plain = await selectModel(data, tiny);
    expect(plain.notices.map(({ code }) => code)).toContain('network-trend');
    expect(plain).not.toHaveProperty('trend');
    await expect(selectModel(data, { ...tiny, trend: 'shift', covariate: {}, checkpoint })).rejects.toThrow(
      /no value/,
    );
    await selectModel(data, { ...tiny, trend: 'shift', checkpoint });
    await expect(selectModel(data, { ...tiny, checkpoint })).rejects.toThrow(/trend/);
    const later = { ...data, years: data.years.map((year) => year * year) };
    await expect(selectModel(later, { ...tiny, trend: 'shift', checkpoint })).rejects.toThrow(/trendYears/);
  }, 30_000);
});

describe('simulated data', () => {
  it.each(['shift', 'proportional', 'shift-scale'] as const)(
    'loses the %s trend that it has by chance',
    (trend) => {
      const { template, detrending } = observe(readStations(warmingData(3, 80, 1)), {
        margins: 'ranks',
        trend,
        shape: 'shared',
      });
      const detrend = createDetrender(detrending!, template);
      const random = createRandom(1);
      const margin = detrending!.margins[0];
      const slopes = Array.from({ length: 12 }, () => {
        // Three copies of one series, so that the network's trend is that of the series.
        const frechet = Float64Array.from({ length: 80 }, () => 1 / random.exponential());
        const treated = detrend(
          { ...template, values: Float64Array.of(...frechet, ...frechet, ...frechet) },
          random,
        );
        const before = frechet.map((value) => frechetToGev(value, margin));
        const after = column(treated, 0).map((residual) => margin.location + margin.scale * residual);
        return [before, after].map((series) => Math.abs(fitGev(series, { trend }).trend!.slope));
      });
      expect(mean(slopes.map(([, after]) => after))).toBeLessThan(
        0.35 * mean(slopes.map(([before]) => before)),
      );
    },
  );

  it('is rounded on the grid of the raw values', () => {
    const data = warmingData(8, 100, 1, 0.05);
    const maxima = data.maxima.map((row) => row.map(Math.round));
    const { steps } = observe(readStations({ ...data, maxima }), {
      margins: 'ranks',
      trend: 'shift',
    }).detrending!;
    expectClose(mean(steps), 1, 0, 0.05 + (3 * standardDeviation(steps)) / Math.sqrt(8));
  });
});
