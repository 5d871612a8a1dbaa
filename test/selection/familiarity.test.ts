import { beforeAll, expect, it } from 'vitest';
import { brownResnick, simulate, simulateTrainingSet } from '../../src';
import { measureFamiliarity, unfamiliarNotices } from '../../src/abc/summaries/familiarity';
import { rowOf } from '../../src/abc/summaries/training-set';
import { medianDistance } from '../../src/correlation/pairs';
import { readLayout } from '../../src/correlation/sites';
import { frechetColumns } from '../../src/margins/columns';
import { indices, mean } from '../../src/numeric/sample';
import { readCandidates } from '../../src/selection/candidates';
import { createProblem, planStatistics } from '../../src/selection/problem';
import { readTable } from '../../src/validation/table';
import { benchmarkSites as sites } from '../support/spatial';

const years = 18;
const draw = (seed) => simulate(brownResnick, { range: 10, smooth: 1.3 }, sites, { years, seed });
const layout = readLayout(sites);
const template = frechetColumns(readTable('maxima', draw(0)), 'ranks').frechet;
const { problem, names } = createProblem(
  readCandidates({}, medianDistance(layout)),
  planStatistics('multiscale', { layout, template, margins: 'ranks' }),
);

/** Summaries without predictors, so that only the statistics' ranges judge. */
const learned: any = { names, columns: indices(names.length), models: [], sds: [], classifier: null };
beforeAll(async () => {
  const draws = await simulateTrainingSet(problem, { seed: 1, size: 2500 });
  learned.familiarity = measureFamiliarity(learned, draws, names.indexOf('band 1 difference'));
});
const shareUnlike = (rows) =>
  mean(rows.map((statistics) => unfamiliarNotices(learned, statistics, []).length));

it('seldom finds data from the priors unlike every model', async () => {
  const fresh = await simulateTrainingSet(problem, { seed: 2, size: 1000 });
  // The rate averages 1 in 126, and runs from 0.005 to 0.02 with the set that gave the limits. The fresh sets add ± 0.004.
  expect(shareUnlike(indices(1000).map((row) => rowOf(fresh, row)))).toBeLessThan(0.03);
});

it.each([
  [
    'a station that is a year out',
    (rows) => rows.map((row, year) => row.with(3, rows[(year + 1) % years][3])),
  ],
  [
    'stations that move against each other',
    (rows) => rows.map((row) => row.map((value, site) => (site % 2 ? -value : value))),
  ],
])('usually notices %s', (_, spoil) => {
  const statistics = indices(30).map((seed) =>
    Array.from(problem.summarize(readTable('maxima', spoil(draw(seed))))),
  );
  expect(shareUnlike(statistics)).toBeGreaterThan(0.5);
});
