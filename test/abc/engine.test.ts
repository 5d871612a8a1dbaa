import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { abcResult, checkCalibration, initAbc, smcAbc, stepAbc } from '../../src/abc';
import { Pace } from '../../src/abc/engine/pace';
import { checkRanks } from '../../src/abc/results/calibration';
import { withOuterNoise, wilson } from '../../src/abc/results/intervals';
import { createRandom, logNormal, normal, uniform } from '../../src/random';
import { portable, rebuildingExecutor, samplers } from './helpers';
import { normalMean } from './toys';

const [fixed, free] = normalMean.models;
const fixture = (name) => JSON.parse(readFileSync(`test/fixtures/${name}.json`, 'utf8'));

describe.each(samplers)('%s', (sampler) => {
  const options = { seed: 1, sampler, particles: 100, minAcceptance: 0.1 };

  async function onWorkers(problem) {
    const workers = rebuildingExecutor(2, { problem });
    const kinds = new Set();
    const run = (job, task) => (kinds.add('rows' in task.draws ? 'rows' : 'recipe'), workers.run(job, task));
    const result = await smcAbc(portable(problem, 'problem'), { ...options, executor: { ...workers, run } });
    return { result, kinds: [...kinds] };
  }

  test("workers make the draws; with a user's prior this thread makes the same ones", async () => {
    const own = { ...normalMean, models: [fixed, { ...free, prior: { mu: { ...normal(0, 1) } } }] };
    const [byWorkers, byCoordinator] = [await onWorkers(normalMean), await onWorkers(own)];
    expect([byWorkers.kinds, byCoordinator.kinds]).toEqual([['recipe'], ['rows']]);
    expect(byCoordinator.result).toEqual(byWorkers.result);
  });
});

test('a tolerance that cannot be filled is left for one that can, and the answer is that of the wider one', async () => {
  // Within 0.05 the data is reached only from a few narrow spikes, which no normal proposal can follow.
  const simulate = ({ x }, random) => [(x * 50) % 1 < 0.004 ? 0.05 * random() : 0.05 + random() * (1 + x)];
  const problem = { models: [{ id: 'm', prior: { x: uniform(0, 1) }, simulate }], observed: [0] };
  const result = await smcAbc(problem, {
    seed: 1,
    sampler: 'importance',
    particles: 400,
    minAcceptance: 0.02,
    dropFraction: 0.95,
  });
  expect(result.notices.map(({ code }) => code)).toEqual(['backed-off']);
  expect(result.effectiveSize).toBeGreaterThanOrEqual(400);
  expect(result.tolerance).toBeGreaterThan(Math.min(...result.rounds.map(({ tolerance }) => tolerance)));
  // The spikes hold 0.004 of the prior, and the rest is within the tolerance with the chance (h - 0.05) / (1 + x).
  const expected = 0.004 / (0.004 + 0.996 * (result.tolerance - 0.05) * Math.LN2);
  const share = result.particles.reduce(
    (sum, { distance, weight }) => sum + (distance < 0.05 ? weight : 0),
    0,
  );
  expect(Math.abs(share - expected)).toBeLessThan(4 * Math.sqrt((expected * (1 - expected)) / 400));
});

test('a parameter on the log scale has the mean and sd of its logarithm', async () => {
  const models = [{ id: 'm', prior: { size: logNormal(1, 2), shift: normal(0, 1) }, simulate: () => [0] }];
  const { size, shift } = (await smcAbc({ models, observed: [0] }, { seed: 1, initialDraws: 2000 })).posterior
    .m;
  expect(Math.abs(size.logMean - 1)).toBeLessThan((4 * 2) / Math.sqrt(2000));
  expect(Math.abs(size.logSd - 2)).toBeLessThan((4 * 2) / Math.sqrt(4000));
  expect(shift).not.toHaveProperty('logMean');
});

describe('a stored state', () => {
  test('of version 1 goes on, with either sampler', async () => {
    for (const sampler of samplers) {
      let state = fixture('abc-state-1')[sampler];
      expect(state.format.version).toBe(1);
      while (!state.stopReason)
        state = await stepAbc(normalMean, state, { sampler, particles: 20, minAcceptance: 0.1 });
      expect(abcResult(state)).toMatchObject({ stopReason: 'minAcceptance', seed: 'fixture' });
    }
  });

  test('of version 2 gives its adjusted result', () => {
    const result = abcResult(fixture('abc-state-2'));
    expect(result.posterior.free.mu.sd).toBeLessThan(result.unadjustedPosterior.free.mu.sd);
  });

  test('is refused by the name of a missing field', async () => {
    const state = await initAbc(normalMean, { seed: 1, particles: 10 });
    for (const field of Object.keys(state).filter((name) => name !== 'format'))
      expect(() => abcResult({ ...state, [field]: undefined })).toThrow(`state.${field}`);
    expect(() => abcResult({ ...state, format: { ...state.format, version: 3 as any } })).toThrow(
      /later release/,
    );
  });
});

describe('the time left', () => {
  test('is not forecast from a slow start, as after a resume', () => {
    const pace = new Pace();
    pace.record(150_001, 400);
    pace.record(150_005, 420);
    expect(pace.secondsFor(100_000)).toBeNull();
    // Then 2 draws a millisecond while the code is compiled, and 10 after.
    for (let time = 500; time <= 2400; time += 50)
      pace.record(150_005 + 2 * (time - 420) + 8 * Math.max(0, time - 1000), time);
    expect(pace.secondsFor(100_000)).toBeCloseTo(10, 6);
  });

  test('outlasts a stall', () => {
    const pace = new Pace();
    [0, 100, 100, 100, 100].forEach((done, second) => pace.record(done, 1000 * second));
    expect(pace.secondsFor(100)).toBe(4);
  });
});

test("an outer variance that dominates gives Student's interval", () => {
  const { lower, upper } = wilson(0.5, withOuterNoise(0.5, 1e12, 0.001 ** 2, 5, 0.95), 0.95);
  expect((upper - lower) / 2).toBeCloseTo(2.570582 * 0.001, 7);
});

describe('checkCalibration', () => {
  const options = { seed: 1, dataSets: 80, particles: 60, initialDraws: 300, maxRounds: 1 };

  test('passes an exact posterior, and finds a wide tolerance', async () => {
    const problem = { ...normalMean, models: [free] };
    const exact = await checkCalibration(problem, { ...options, adjustment: 'linear' });
    expect(exact.warnings).toEqual([]);
    const { lower, upper } = exact.parameters.free.mu.coverage;
    expect(lower < 0.95 && upper > 0.95).toBe(true);
    const wide = await checkCalibration(
      { ...problem, models: [{ ...free, simulate: ({ mu }) => [mu] }] },
      { ...options, dataSets: 40 },
    );
    expect(wide.notices).toMatchObject([{ code: 'miscalibrated', model: 'free' }]);
    expect(wide.parameters.free.mu.fault).toBe('too-wide');
    expect(JSON.parse(JSON.stringify(wide))).toStrictEqual(wide);
  });

  test('finds probabilities that are too sure', async () => {
    // This sampler always names the first model.
    const init = async () => ({
      particles: [{ model: 'fixed', params: {}, weight: 1, distance: 0 }],
      tolerance: 0,
      acceptance: 1,
      memory: null,
    });
    const check = await checkCalibration(normalMean, {
      ...options,
      sampler: { name: 'sure', init, step: init },
    });
    expect(check.warnings.join()).toMatch(/too sure/);
    expect(check.notices.map(({ code }) => code)).toContain('model-extinct');
  });

  test('has p-values that are uniform for uniform ranks', () => {
    const random = createRandom(1);
    const pValues = Array.from(
      { length: 2000 },
      () => checkRanks(Array.from({ length: 50 }, random), 1).pValue,
    );
    expect(Math.abs(pValues.filter((value) => value < 0.05).length - 100)).toBeLessThan(4 * Math.sqrt(95));
  });
});
