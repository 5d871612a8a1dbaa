import { describe, expect, it } from 'vitest';
import { brownResnick, createRandom, dataStatistics, paperModels, pairwiseScore, simulate } from '../../src';
import { readLayout } from '../../src/correlation/sites';
import { indices, standardDeviation } from '../../src/numeric/sample';
import { createDesign } from '../../src/selection/statistics/design';
import { paperStatistics } from '../../src/selection/statistics/statistics';
import { readTable } from '../../src/validation/table';
import { benchmarkSites, drawPrior, expectClose } from '../support/spatial';

const models = paperModels();
const years = 18;
const paramsOf = (model, range = 3) => ({
  range,
  smooth: 1,
  angle: 0.5,
  ratio: 2,
  ...(model.parameters.includes('dof') && { dof: 2.3 }),
});

it.each([3, 30])('interpolated scores are close to the exact ones, with gaps, at range %d', (range) => {
  const sites = benchmarkSites.slice(0, 12);
  const draw = (model, params, seed) => readTable('maxima', simulate(model, params, sites, { years, seed }));
  const template = draw(brownResnick, paramsOf(brownResnick), 0);
  template.values[3] = template.values[40] = NaN;
  const design = createDesign(readLayout(sites), template, 'gev');
  const anchors = models.map((model) => ({ model, params: paramsOf(model, range) }));
  const [tabulated, exact] = [paperStatistics(design, anchors), paperStatistics(design, anchors, 'exact')];
  const random = createRandom(1);
  const fromPriors = indices(40).map((seed) =>
    draw(models[seed % 5], drawPrior(models[seed % 5], random), seed),
  );
  // Near the anchors the scores vary least, and the sampler compares them most finely.
  const near = indices(40).map((seed) => draw(models[seed % 5], paramsOf(models[seed % 5], range), seed));
  for (const sets of [fromPriors, near]) {
    const [found, wanted] = [tabulated, exact].map(({ compute }) =>
      sets.map((data) => Array.from(compute(data))),
    );
    exact.names.forEach((name, column) => {
      const errors = found.map((row, set) => row[column] - wanted[set][column]);
      const spread = standardDeviation(wanted.map((row) => row[column]));
      // An error of a twentieth of the spread adds a quarter of a percent to the variance.
      expect(standardDeviation(errors) / spread, name).toBeLessThan(0.05);
      expect(Math.max(...errors.map(Math.abs)) / spread, name).toBeLessThan(0.25);
    });
  }
});

describe('dataStatistics', () => {
  const sites = benchmarkSites;
  const maxima = simulate(brownResnick, paramsOf(brownResnick), sites, { years, seed: 1 });

  it("gives the paper's 68, with the scores of pairwiseScore", async () => {
    const anchors = Object.fromEntries(models.map((model) => [model.id, paramsOf(model)]));
    const { values } = await dataStatistics({ sites, maxima }, { margins: 'frechet', anchors });
    expect(Object.keys(values)).toHaveLength(68);
    for (const model of models) {
      const score = pairwiseScore(model, anchors[model.id] as never, sites, maxima);
      for (const name in score) expectClose(values[`${model.id} score ${name}`], score[name], 1e-9);
    }
  });

  it("takes the scores at the data's own fits, where they vanish", async () => {
    const { values, anchors } = await dataStatistics({ sites, maxima }, { models: [brownResnick] });
    expect(Object.keys(anchors)).toEqual(['brown-resnick']);
    expect(Math.abs(values['brown-resnick score smooth'])).toBeLessThan(0.1);
  });

  it('gives the default set, and refuses an anchor of no model', async () => {
    expect(
      Object.keys((await dataStatistics({ sites, maxima }, { statistics: 'multiscale' })).values),
    ).toHaveLength(295);
    await expect(dataStatistics({ sites, maxima }, { anchors: { other: {} } })).rejects.toThrow(
      /anchors has an unknown key "other"/,
    );
  });
});
