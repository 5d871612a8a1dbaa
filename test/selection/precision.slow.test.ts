import { describe, expect, test } from 'vitest';
import { brownResnick, poweredExponential, selectModel, simulate, tCopula } from '../../src';
import { precisionOf } from '../../src/selection/sampling/precision';
import { memoryStore } from '../abc/helpers';
import { benchmarkSites } from '../support/spatial';

describe('a selection', () => {
  const sites = benchmarkSites.slice(0, 5);
  const data = {
    sites,
    maxima: simulate(brownResnick, { range: 3, smooth: 1 }, sites, { years: 8, seed: 3 }),
  };
  const models = [brownResnick, tCopula(poweredExponential)];
  const small = { models, seed: 1, trainingSize: 300, particles: 60, minAcceptance: 0.3 };
  const codes = ({ notices }) => notices.map(({ code }) => code);

  test('trains and samples on to a precision, and resumes there from any save', async () => {
    const plain = await selectModel(data, small);
    expect(plain.settings).toMatchObject({ adjustment: 'heteroscedastic' });
    expect(codes(plain)).not.toContain('no-replicates');

    const precision = 0.6 * precisionOf(plain);
    const checkpoint = memoryStore();
    const precise = await selectModel(data, { ...small, precision, checkpoint });
    expect(precisionOf(precise)).toBeLessThanOrEqual(precision);
    expect(precise.trainingNoise.replicates).toBeGreaterThan(plain.trainingNoise.replicates);
    expect(precise.settings.precision).toBe(precision);
    const { history } = checkpoint;
    for (const text of [history[Math.floor(0.7 * history.length)], history.at(-1)])
      expect(await selectModel(data, { ...small, precision, checkpoint: memoryStore(text) })).toEqual(
        precise,
      );
  });

  test('says when a budget ends short of the precision', async () => {
    const result = await selectModel(data, { ...small, precision: 0.002, maxSimulations: 250 });
    expect(codes(result)).toContain('precision-not-reached');
    expect(result.simulations).toBeLessThanOrEqual(250);
    // The 250 further data sets are five more replicates of 50.
    expect(result.trainingNoise.replicates).toBeLessThanOrEqual(11);
  });

  test('without replicates says that its intervals omit the training, and stores what it was given', async () => {
    const options = { ...small, statistics: 'paper', sampler: 'replenishment', stop: () => false } as const;
    const result = await selectModel(data, { ...options, precision: 0.08 });
    expect(result.trainingNoise).toBeNull();
    expect(codes(result)).toContain('no-replicates');
    expect(precisionOf(result)).toBeLessThanOrEqual(0.08);
    expect(result.particles.length).toBeGreaterThan(2 * small.particles);
    expect(result.settings).toMatchObject({ stop: true });
    expect(result.settings).not.toHaveProperty('adjustment');
  });

  test.each([{ precision: 0 }, { precision: 5 }, { rescale: true }])('refuses %o', async (options) => {
    await expect(selectModel(data, { ...small, ...options })).rejects.toThrow(
      /precision must be|unknown key "rescale"/,
    );
  });
});
