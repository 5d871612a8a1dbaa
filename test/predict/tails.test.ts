import { describe, expect, it } from 'vitest';
import {
  eventSet,
  gaussianCopula,
  jointExceedance,
  jointExceedanceAt,
  lastingDependence,
  poweredExponential,
  simulate,
  withNugget,
} from '../../src';
import { withFlags } from '../../src/cli/flag-names';
import { summarizeTail } from '../../src/cli/format/tail';
import { option } from '../../src/validation/notices';
import { expectClose } from '../support/spatial';
import { BROWN, builtin, irish, withModels } from './helpers';

const { planarSites, data } = irish();
const pair = { returnPeriod: 100, stations: data.ids.slice(0, 2), maxSimulations: 10_000, seed: 1 };
const codes = ({ notices }) => notices.map(({ code }) => code);
const exactly = async (id, params) =>
  (await jointExceedanceAt(builtin(id), params, planarSites.slice(0, 2), { returnPeriod: 100, seed: 2 }))
    .probability;

const [FADING, LASTING] = [0.2, 0.8].map((delta) => ({ ...BROWN, delta }));
const mixed = withModels(
  ['brown-resnick', BROWN, 2],
  ['gaussian-copula-powexp', BROWN, 5],
  ['huser-wadsworth-powexp', FADING, 2],
  ['huser-wadsworth-powexp', LASTING, 1],
);

describe('what the models assume', () => {
  it("is said of the paper's five, wherever stations are taken together", async () => {
    expect(lastingDependence(irish())).toEqual({ probability: 1, monteCarloError: 0, prior: 1 });
    const answer = await jointExceedance(irish(), { ...pair, draws: 30 });
    expect(codes(answer)).toContain('assumes-lasting-dependence');
    expect(answer.byTail.fading).toBeNull();
    expectClose(answer.byTail.lasting.probability, answer.probability, 1e-12);
    expect(codes(eventSet(irish(), { years: 1 }))).toContain('assumes-lasting-dependence');
    expect(codes(eventSet(irish(), { years: 1, stations: ['VAL'] }))).not.toContain(
      'assumes-lasting-dependence',
    );
    expect(summarizeTail(irish())).toMatch(/assumes that stations stay dependent[^]*--models wide\.$/);
  });

  it('is said of models that all fade, and not of a set that holds both kinds', async () => {
    const fading = withModels(['gaussian-copula-powexp', BROWN]);
    expect(codes(await jointExceedance(fading, pair))).toContain('assumes-fading-dependence');
    const settled = { ...mixed, particles: mixed.particles.slice(0, 1) };
    expect(lastingDependence(settled)).toMatchObject({ probability: 1, prior: 0.5 });
    expect(codes(await jointExceedance(settled, pair)).join()).not.toMatch(/assumes/);
  });
});

it('splits the risk by whether dependence lasts, within a model too', async () => {
  expectClose(lastingDependence(mixed).probability, 0.3, 1e-9);
  expect(summarizeTail(mixed)).toMatch(/is 0\.30[^]*before the data, 0\.50/);
  const { probability, byTail } = await jointExceedance(mixed, pair);
  const { lasting, fading } = byTail;
  const [brown, gaussian, low, high] = await Promise.all(
    mixed.particles.map(({ model, params }) => exactly(model, params)),
  );
  expectClose(lasting.weight, 0.3, 1e-9);
  expectClose(lasting.probability, (2 * brown + high) / 3, 0.03, 4 * lasting.monteCarloError);
  expectClose(fading.probability, (5 * gaussian + 2 * low) / 7, 0.03, 4 * fading.monteCarloError);
  expectClose(probability, 0.3 * lasting.probability + 0.7 * fading.probability, 1e-9);
});

it('carries the noise of training into the error and the interval', async () => {
  const nearlySure = withModels(['brown-resnick', BROWN, 0.99], ['gaussian-copula-powexp', BROWN, 0.01]);
  const covariance = [
    [0.0025, -0.0025],
    [-0.0025, 0.0025],
  ];
  const noisy = { ...nearlySure, effectiveSize: 1e9, trainingNoise: { replicates: 5, covariance } };
  const [without, answer] = [await jointExceedance(nearlySure, pair), await jointExceedance(noisy, pair)];
  const [brown, gaussian] = Object.values(answer.byModel).map(({ probability }) => probability);
  expect(answer.probability).toBe(without.probability);
  expectClose(answer.monteCarloError, Math.hypot(without.monteCarloError, 0.05 * (brown - gaussian)), 1e-4);
  // Another training might give the Gaussian copula 0.11, which would bring it into the interval.
  expectClose(without.lower, brown, 0.03);
  expectClose(answer.lower, gaussian, 0.03);
  expectClose(lastingDependence(noisy).monteCarloError, 0.05, 1e-4);
});

it('benchmarks against the Gaussian copula of the data, whatever its margins and the particles', async () => {
  const [model, truth] = [
    withNugget(gaussianCopula(poweredExponential)),
    { range: 400, smooth: 1, nugget: 0.2 },
  ];
  const maxima = simulate(model, truth, planarSites, { years: 300, seed: 1 }).map((row) => row.map(Math.log));
  const result = withModels(['brown-resnick', BROWN]);
  result.data = { ...result.data, maxima, years: maxima.map((_, year) => year + 1) };
  const question = { returnPeriod: 100, atLeast: 6, maxSimulations: 20_000, seed: 1 };
  const answer = await jointExceedance(result, question);
  const expected = await jointExceedanceAt(model, truth, planarSites, question);
  // The fit's own error on 300 years is about 15% of this chance; Brown-Resnick gives several times as much.
  expectClose(answer.gaussian, expected.probability, 0.4);
  expect(answer.probability).toBeGreaterThan(2 * answer.gaussian);
  expectClose(answer.gaussianParams.nugget, 0.2, 0, 0.12);
});

it('shows a list of stations as a flag that a shell passes on', () => {
  expect(withFlags(`Try ${option('exclude', ['A', 'B'])}.`)).toBe('Try --exclude A,B.');
  expect(withFlags(option('exclude', ["O'Hare $2"]))).toBe("--exclude 'O'\\''Hare $2'");
});
