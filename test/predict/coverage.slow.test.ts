import { describe, it } from 'vitest';
import { createRandom, fitTrendSurface, gevQuantile, returnLevels, returnLevelsAt } from '../../src';
import { standardDeviation } from '../../src/numeric/sample';
import { expectClose } from '../support/spatial';
import { average, surfaceData, TRUE_TERMS, trueMargin } from './helpers';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

function expectCoverage(intervals, truth) {
  const share = average(intervals.map(({ lower, upper }) => lower <= truth && truth <= upper));
  expectClose(share, 0.95, 0, 3.5 * Math.sqrt((0.95 * 0.05) / intervals.length));
}

describe.each([18, 50])('on %d years', (years) => {
  it("a station's interval covers", () => {
    const margin = { location: 30, scale: 3, shape: 0.1 };
    const random = createRandom(1, years);
    const maxima = times(years, () => times(800, () => gevQuantile(random(), margin)));
    const { stations } = returnLevels(
      { sites: times(800, (site) => [site, 0]), maxima },
      { returnPeriod: 50 },
    );
    expectCoverage(stations, gevQuantile(0.98, margin));
  });

  it.each(['trend', 'kriging'] as const)("a place's interval by %s covers", (method) => {
    const place = { sites: [[40, 60]], covariates: { elevation: [300] } };
    const options = { returnPeriod: 50, method, ...TRUE_TERMS };
    const intervals = times(
      250,
      (seed) => returnLevelsAt(surfaceData(16, years, seed), place, options).places[0],
    );
    expectCoverage(intervals, gevQuantile(0.98, trueMargin([40, 60], 300)));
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
