import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readLayout } from '../../src/correlation/sites';
import { estimateCoefficient, estimateMadogram, estimateTau } from '../../src/dependence/estimators';
import { pairwiseScore } from '../../src/likelihood';
import { frechetColumns } from '../../src/margins/columns';
import { brownResnick, paperModels, schlather, smith } from '../../src/models';
import { matern } from '../../src/correlation';
import { indices, mean, standardDeviation } from '../../src/numeric/sample';
import { createRandom } from '../../src/random';
import { createDesign } from '../../src/selection/statistics/design';
import { TAU_BLOCK_YEARS } from '../../src/selection/statistics/indicators';
import { rankMatcher } from '../../src/selection/statistics/matching';
import { paperStatistics } from '../../src/selection/statistics/statistics';
import { simulate } from '../../src/simulate';
import { column, readTable, toRows } from '../../src/validation/table';
import { benchmarkSites, expectClose, paramsFor } from '../support/spatial';

const draw = (sites, years, seed) => simulate(brownResnick, { range: 3, smooth: 1 }, sites, { years, seed });

/** Rounded, so that it has ties, and with a share of its cells missing. */
function untidy(sites, years, missing) {
  const random = createRandom(1);
  const rows = draw(sites, years, 1).map((row) =>
    row.map((z) => (random() < missing ? null : Math.ceil(4 * Math.log(z)))),
  );
  return frechetColumns(readTable('maxima', rows), 'ranks').frechet;
}

function matchPlainly(template, data) {
  const out = { ...template, values: template.values.slice() };
  for (let site = 0; site < template.sites; site++) {
    const present = indices(template.years).filter((year) => column(template, site)[year] > 0);
    const scores = present.map((year) => column(template, site)[year]).sort((a, b) => a - b);
    const order = present.toSorted((a, b) => column(data, site)[a] - column(data, site)[b]);
    order.forEach((year, rank) => (column(out, site)[year] = scores[rank]));
  }
  return out;
}

function plainIndicators({ pairs, groupEnds, triplets, clusterEnds }, data) {
  const summarise = (values, ends) =>
    ends.flatMap((end, group) => {
      const members = values.slice(ends[group - 1] ?? 0, end);
      return members.length > 1 ? [mean(members), standardDeviation(members)] : members;
    });
  const series = indices(pairs.count).map((pair) => [
    column(data, pairs.first[pair]),
    column(data, pairs.second[pair]),
  ]);
  return [
    ...summarise(
      series.map(([a, b]) => estimateMadogram(a, b)),
      groupEnds,
    ),
    ...summarise(series.map(estimateCoefficient), groupEnds),
    ...summarise(
      series.map(([a, b]) => estimateTau(a, b, TAU_BLOCK_YEARS)),
      groupEnds,
    ),
    ...summarise(
      triplets.map((triplet) => estimateCoefficient(triplet.map((site) => column(data, site)))),
      clusterEnds,
    ),
  ];
}

it('matched ranks agree with plain code, for any gaps and ties', () => {
  const cell = fc.option(fc.integer({ min: 1, max: 6 }), { freq: 5 });
  const rows = fc.array(fc.tuple(cell, cell, fc.nat(9), fc.nat(9)), { minLength: 1, maxLength: 20 });
  fc.assert(
    fc.property(rows, (table) => {
      const [template, data] = [0, 2].map((first) =>
        readTable(
          'data',
          table.map((row) => row.slice(first, first + 2)),
        ),
      );
      const match = rankMatcher(template);
      expect([...match(data).frechet.values]).toEqual([...matchPlainly(template, data).values]);
      expect([...match(template).frechet.values]).toEqual([...template.values]);
    }),
    { seed: 1 },
  );
});

describe.each([
  ['ranks', 24, 18, 0],
  ['ranks', 9, 31, 0.25],
  ['ranks', 4, 7, 0],
  ['gev', 24, 18, 0],
  ['gev', 7, 150, 0.2],
] as const)('statistics on %s at %d sites and %d years, %d missing', (margins, count, years, missing) => {
  const sites = benchmarkSites.slice(0, count);
  const template = untidy(sites, years, missing);
  const design = createDesign(readLayout(sites), template, margins);
  const models = count === 9 ? [...paperModels(), smith, schlather(matern), ...paperModels()] : paperModels();
  const anchors = models.map((model) => ({ model, params: paramsFor(model) }));
  const { names, compute } = paperStatistics(design, anchors);
  const raw = readTable('data', draw(sites, years, 2));
  const data =
    margins === 'ranks'
      ? matchPlainly(template, raw)
      : { ...raw, values: raw.values.map((z, cell) => z + 0 * template.values[cell]) };
  const indicators = plainIndicators(design, data);

  it('has indicators within single precision of the plain estimators', () => {
    if (count === 24) expect([indicators.length, new Set(names).size]).toEqual([44, 68]);
    const actual = compute(raw);
    indicators.forEach((expected, index) => expectClose(actual[index], expected, 0, 2e-6, names[index]));
  });

  it('has scores within single precision of the public ones', () => {
    // Interpolated scores have a test of their own.
    const scores = margins === 'ranks' ? compute : paperStatistics(design, anchors, 'exact').compute;
    const actual = scores(raw).slice(indicators.length);
    const expected = anchors.flatMap(({ model, params }) =>
      Object.values<number>(pairwiseScore(model, params, sites, toRows(data))),
    );
    expect(actual).toHaveLength(expected.length);
    // Each term is of order 1, and the running total is rounded by 6e-8 of itself for each pair.
    expected.forEach((score, index) =>
      expectClose(
        actual[index],
        score,
        6e-8 * Math.sqrt(design.pairs.count),
        1e-7 * design.pairs.count * years,
      ),
    );
  });
});

it('scores of a long record, on coarsened ranks, follow the exact ones', () => {
  const sites = benchmarkSites.slice(0, 8);
  const template = frechetColumns(readTable('maxima', draw(sites, 100, 1)), 'ranks').frechet;
  const params = { range: 3, smooth: 1 };
  const { compute } = paperStatistics(createDesign(readLayout(sites), template, 'ranks'), [
    { model: brownResnick, params },
  ]);
  const [coarse, exact] = [[], []] as number[][];
  for (let seed = 0; seed < 100; seed++) {
    const raw = readTable('data', draw(sites, 100, seed));
    coarse.push(compute(raw).at(-4));
    exact.push(pairwiseScore(brownResnick, params, sites, toRows(matchPlainly(template, raw))).range);
  }
  const differences = coarse.map((value, index) => value - exact[index]);
  expect(standardDeviation(differences)).toBeLessThan(0.3 * standardDeviation(exact));
});
