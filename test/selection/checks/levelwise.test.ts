import { expect, it } from 'vitest';
import {
  brownResnick,
  checkFit,
  extremalCoefficient,
  gaussianCopula,
  inverted,
  poweredExponential,
  simulate,
  testOverallFit,
} from '../../../src';
import { withModels } from '../../predict/helpers';
import { expectClose } from '../../support/spatial';
import { irishResult, resultWith } from './results';

const { planarSites } = irishResult();
const params = { range: 400, smooth: 1, angle: 0, ratio: 1 };
const fittedAs = (model, maxima) => resultWith(maxima, [{ model, params }], withModels([model, params]));

it('measures theta(u) as its definition does, and finds it flat for a max-stable model', async () => {
  const years = 200;
  const maxima = simulate(brownResnick, params, planarSites, { years, seed: 1 });
  const { levelwise, posterior } = await checkFit(fittedAs('brown-resnick', maxima), { draws: 200 });
  const [nearest] = levelwise;
  const pairs = posterior.pairs.slice(0, nearest.pairs).map(({ sites }) => sites);
  const sorted = planarSites.map((_, site) => maxima.map((row) => row[site]).sort((a, b) => a - b));
  const thetas = pairs.map((pair) =>
    extremalCoefficient(
      brownResnick,
      params,
      pair.map((site) => planarSites[site]),
    ),
  );
  const theta = thetas.reduce((total, value) => total + value) / pairs.length;
  for (const { mean } of nearest.points.filter(({ level }) => level <= 0.9)) expectClose(mean, theta, 0.02);

  const below = Math.floor(0.95 * (years + 1));
  const both = pairs.flatMap((pair) =>
    maxima.filter((row) => pair.every((site) => row[site] < sorted[site][below])),
  );
  const { observed } = nearest.points.find(({ level }) => level === 0.95);
  expectClose(observed, Math.log(both.length / (years * pairs.length)) / Math.log(below / years), 1e-5);
});

it('sees dependence fade where the fitted model has it last', async () => {
  const maxima = simulate(gaussianCopula(poweredExponential), params, planarSites, { years: 200, seed: 1 });
  const { features } = await testOverallFit(fittedAs('brown-resnick', maxima), { draws: 200 });
  const fading = features.find(({ name }) => name.includes('fading'));
  expect(fading.flagged).toBe(true);
  expect(fading.score).toBeGreaterThan(0);
});

it('sees an inversion, which leaves tau as it is', async () => {
  const maxima = simulate(inverted(brownResnick), params, planarSites, { years: 40, seed: 1 });
  const wrong = await testOverallFit(fittedAs('brown-resnick', maxima), { draws: 200 });
  expect(wrong.features[0]).toMatchObject({ name: expect.stringMatching(/among neighbours/), flagged: true });
  expect(wrong.features.filter(({ name, flagged }) => flagged && name.includes('mean dependence'))).toEqual(
    [],
  );
  expect((await testOverallFit(fittedAs('inverted-brown-resnick', maxima), { draws: 200 })).flagged).toBe(
    false,
  );
});
