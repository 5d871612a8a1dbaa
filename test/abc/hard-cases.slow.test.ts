import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { initAbc, rejectionAbc, SimulationError, smcAbc, stepAbc } from '../../src/abc';
import { createRandom, discreteUniform, normal, uniform } from '../../src/random';
import { expectPosterior, expectProbability, memoryStore, samplers } from './helpers';
import { normalAnswer, normalMean } from './toys';

const [fixed, free] = normalMean.models;
const withSimulator = (simulate) => ({ ...normalMean, models: [fixed, { ...free, simulate }] });

describe.each(samplers)('%s', (sampler) => {
  const options = { seed: 1, sampler, particles: 600, minTolerance: 0.03 };

  test('a tenth of the distances are NaN: they are rejected, counted and reported', async () => {
    let failures = 0;
    const models = normalMean.models.map((model) => ({
      ...model,
      simulate: (params, random) => (random() < 0.1 && ++failures ? [NaN] : model.simulate(params, random)),
    }));
    const result = await smcAbc({ ...normalMean, models }, options);
    expect(result.invalidSimulations.fixed + result.invalidSimulations.free).toBe(failures);
    expect(result.warnings).toEqual([
      expect.stringContaining(`${failures} of ${result.simulations} simulations`),
    ]);
    expectProbability(result, 'fixed', normalAnswer.models[0].posteriorProbability);
  });

  test.each([NaN, Infinity])('all distances are %d: a prompt error', async (value) => {
    let calls = 0;
    const problem = { ...normalMean, distance: () => (calls++, value) };
    await expect(smcAbc(problem, { sampler })).rejects.toThrow(/NaN or infinite in all of the first 1000/);
    expect(calls).toBeLessThan(3100);
    await expect(smcAbc(problem, { sampler, particles: 10 })).rejects.toThrow(/first 100 /);
  });

  test('the simulator throws: the error repeats it, and the checkpoint survives', async () => {
    function fragile(params, random) {
      const data = free.simulate(params, random);
      if (Math.abs(data[0] - 0.428) < 1e-4) throw new RangeError(`lost at ${data[0]}`);
      return data;
    }
    const checkpoint = memoryStore();
    const longer = { ...options, particles: 200, minTolerance: 0.005, minAcceptance: 0 };
    const error = await smcAbc(withSimulator(fragile), { ...longer, checkpoint }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(SimulationError);
    expect(error.message).toMatch(/"free" failed under seed 1: lost at/);
    expect(error.message).toContain(`simulate({"mu":${error.params.mu}}, createRandom(1, "abc", `);
    expect(() => fragile(error.params, createRandom(error.seed, ...error.stream))).toThrow(
      error.cause.message,
    );
    expect(checkpoint.history.length).toBeGreaterThan(1);
    expect(await smcAbc(normalMean, { ...longer, checkpoint })).toEqual(await smcAbc(normalMean, longer));
  });

  test('a hopeless model stays at 0, with the round in which it died', async () => {
    const hopeless = { id: 'hopeless', prior: { mu: uniform(0.5, 0.6) }, simulate: ({ mu }) => [mu] };
    const result = await smcAbc(
      { ...normalMean, models: [fixed, free, hopeless] },
      { ...options, initialDraws: 2000 },
    );
    const { hopeless: round } = result.extinctions;
    expect(result.probabilities.hopeless).toBe(0);
    expect(result.intervals.hopeless.upper).toBeGreaterThan(0);
    expect(result.rounds[round - 1].probabilities.hopeless).toBeGreaterThan(0);
    expect(result.rounds[round].tolerance).toBeLessThan(0.08);
    expect(result.posterior.hopeless).toEqual({});
    expect(result.warnings).toContainEqual(expect.stringContaining(`no particles since round ${round}`));
    expectProbability(result, 'fixed', normalAnswer.models[0].posteriorProbability);
  });

  test('a model without particles comes back', async () => {
    // Rarely right, but then exactly: evidence 0.002, against 0.0016 at the final tolerance.
    const models = [
      { id: 'rare', prior: { mu: uniform(0, 1) }, simulate: (_, random) => [random() < 0.002 ? 0 : 9] },
      { id: 'vague', prior: {}, simulate: (_, random) => [random()] },
    ];
    const settings = {
      sampler,
      particles: 50,
      initialDraws: 200,
      minTolerance: 0.0016,
      minAcceptance: 0,
      seed: 1,
    };
    const result = await smcAbc({ models, observed: [0] }, settings);
    expect(result.rounds[0].probabilities.rare).toBe(0);
    expect(result.extinctions).toEqual({});
    const { lower, upper } = result.intervals.rare;
    expect(lower).toBeGreaterThan(0.1);
    expect(Math.abs(result.probabilities.rare - 0.002 / 0.0036)).toBeLessThan(upper - lower);
  });

  test('one particle, or identical ones: the prior is the reported fallback', async () => {
    const point = { ...uniform(0, 1), sample: () => 0.4, description: undefined };
    const models = [
      free,
      { ...free, id: 'identical', prior: { mu: point } },
      { ...free, id: 'lone', weight: 0.002 },
    ];
    const result = await smcAbc({ ...normalMean, models }, { ...options, initialDraws: 2000 });
    expect(result.rounds[1].fallbacks).toEqual(['identical', 'lone']);
    expect(result.warnings).toContainEqual(expect.stringMatching(/"identical" .* fallback proposal/));
    expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result);
    const evidence = [normal(0, Math.sqrt(1.04)), normal(0.4, 0.2)].map((marginal) =>
      Math.exp(marginal.logDensity(0.428)),
    );
    expectProbability(result, 'identical', evidence[1] / (evidence[1] + 1.002 * evidence[0]));
  });

  test.each([0, 1])('priors of width 1e-13 (from %d) and 1e9 in one model', async (origin) => {
    const extreme = {
      id: 'extreme',
      prior: { tiny: uniform(origin, origin + 1e-13), huge: uniform(0, 1e9) },
      simulate: ({ tiny, huge }, random) => [
        random.normal((tiny - origin) / 1e-13, 0.1),
        random.normal(huge / 1e9, 0.1),
      ],
    };
    const flat = { id: 'flat', prior: {}, simulate: (_, random) => [random(), random()] };
    const result = await smcAbc(
      { models: [extreme, flat], observed: [0.5, 0.45] },
      { ...options, minTolerance: 0.05 },
    );
    const sd = Math.hypot(0.1, 0.05 / 2); // the noise, and a point in the disc of the tolerance
    expectProbability(result, 'extreme', 0.5);
    expectPosterior(result, 'extreme', 'tiny', { mean: origin + 0.5e-13, sd: sd * 1e-13 });
    expectPosterior(result, 'extreme', 'huge', { mean: 0.45e9, sd: sd * 1e9 });
    expect(result.warnings).toEqual([]);
  });

  test('an integer parameter beside a continuous one, with distances that take few values', async () => {
    const binomial = (trials, p, random) =>
      Array.from({ length: trials }, random).filter((value: any) => value < p).length;
    const models = [
      {
        id: 'binomial',
        prior: { trials: discreteUniform(1, 12), p: uniform(0, 1) },
        simulate: ({ trials, p }, random) => [binomial(trials, p, random)],
      },
      { id: 'die', prior: {}, simulate: (_, random) => [random.integer(20)] },
    ];
    const result = await smcAbc(
      { models, observed: [7] },
      { seed: 1, sampler, particles: 1500, initialDraws: 3000 },
    );
    // With p uniform, every count from 0 to the number of trials is equally likely.
    const moment = (power) =>
      [7, 8, 9, 10, 11, 12].reduce((sum, trials) => sum + trials ** power / (trials + 1) / 12, 0);
    const mean = moment(1) / moment(0);
    expect(result).toMatchObject({ tolerance: 0, stopReason: 'tiedDistances' });
    expect(result.particles.every(({ params }) => Number.isInteger(params.trials ?? 0))).toBe(true);
    expectProbability(result, 'binomial', moment(0) / (moment(0) + 1 / 20));
    expectPosterior(result, 'binomial', 'trials', { mean, sd: Math.sqrt(moment(2) / moment(0) - mean ** 2) });
  });

  test('distances of 0 or 1, most of them tied at 1', async () => {
    const models = [
      { id: 'coin', prior: { p: uniform(0, 1) }, simulate: ({ p }, random) => [Number(random() < p ** 29)] },
    ];
    const result = await smcAbc({ models, observed: [1] }, { seed: 1, sampler, particles: 1000 });
    expect(result.tolerance).toBe(0);
    expectPosterior(result, 'coin', 'p', { mean: 30 / 31, sd: Math.sqrt(30 / 32) / 31 });
  });

  test('acceptance of 1: a constant distance gives the prior', async () => {
    const result = await smcAbc({ ...normalMean, distance: () => 3 }, { seed: 1, sampler });
    expect(result.stopReason).toBe('tiedDistances');
    expectProbability(result, 'free', 0.5);
    expectPosterior(result, 'free', 'mu', { mean: 0, sd: 1 });
  });

  test('acceptance of 0: it stops, and says how little it has', async () => {
    let calls = 0;
    const problem = { ...normalMean, distance: () => (++calls <= 500 ? calls : 1e6) };
    const result = await smcAbc(problem, { seed: 1, sampler, particles: 50 });
    expect(result.stopReason).toBe('minAcceptance');
    expect(result.warnings.join()).toMatch(/effective size/);
  });

  test('a simulator without noise ends, and a distance may be -Infinity', async () => {
    const models = [{ ...free, simulate: ({ mu }) => [mu] }];
    const distance = ([value], [observed]) => Math.log(Math.abs(value - observed));
    const result = await smcAbc({ models, observed: [0.5], distance }, { seed: 1, sampler, particles: 60 });
    expect(result.posterior.free.mu.median).toBeCloseTo(0.5, 10);
    expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result);
  });

  const unreachable = { ...options, particles: 200, minTolerance: -1, minAcceptance: 0 };

  test('a budget of simulations stops within the round, with the last whole population', async () => {
    let calls = 0;
    const problem = {
      ...normalMean,
      distance: ([value], [observed]) => (calls++, Math.abs(value - observed)),
    };
    const result = await smcAbc(problem, { ...unreachable, maxSimulations: 12_345 });
    expect([calls, result.simulations, result.stopReason]).toEqual([12_345, 12_345, 'maxSimulations']);
    expect(result.warnings[0]).toMatch(/stopped on maxSimulations .* short of minTolerance/);
    let state = await initAbc(problem, { ...unreachable, maxSimulations: 12_345 });
    while (state.rounds.length < result.rounds.length)
      state = await stepAbc(problem, state, { ...unreachable, maxSimulations: 12_345 });
    expect(result.particles.map(({ distance }) => distance)).toEqual(
      state.population.particles.map(({ distance }) => distance),
    );
    expect((await smcAbc(problem, { ...unreachable, maxSimulations: 500 })).particles).toHaveLength(200);
  });

  test.each([500, 3000])('a budget of seconds stops a simulator that hangs after %d calls', async (limit) => {
    let calls = 0;
    const hanging = withSimulator((params, random) =>
      ++calls > limit ? new Promise(() => {}) : free.simulate(params, random),
    );
    const result = await smcAbc(hanging, { ...unreachable, maxSeconds: 0.4 });
    expect(result.stopReason).toBe('maxSeconds');
    expect(result.particles.every(({ distance }) => distance <= result.tolerance)).toBe(true);
  });

  test('a signal fired by a timer stops an endless run', async () => {
    const run = smcAbc(normalMean, { ...unreachable, particles: 5000, signal: AbortSignal.timeout(30) });
    await expect(run).rejects.toMatchObject({ name: 'TimeoutError' });
  });
});

test('summaries of another length are an error, not a distance', async () => {
  await expect(smcAbc(withSimulator(() => [1, 2]))).rejects.toThrow(/must have 1 values/);
});

test('a million cheap simulations take flat memory', async () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const heap = [];
  let calls = 0;
  function distance([value], [observed]) {
    if (++calls % 200_000 === 0) heap.push((collect(), process.memoryUsage().heapUsed));
    return Math.abs(value - observed);
  }
  const result = await rejectionAbc({ ...normalMean, distance }, { seed: 1, maxSimulations: 1e6 });
  expect(result.simulations).toBe(1e6);
  // Even eight bytes kept for each simulation would add 6.4 MB.
  expect(heap[4] - heap[0]).toBeLessThan(2e6);
});

test.each(samplers)('%s: a run that stops while its probabilities still move says so', async (sampler) => {
  const drifts = async (options) =>
    (await smcAbc(normalMean, { seed: 1, sampler, particles: 600, ...options })).warnings.filter((warning) =>
      warning.includes('still moving'),
    );
  // Round 0 keeps every prior draw, so it starts from equal probabilities.
  const far = { ...normalMean, observed: [1] };
  const { warnings } = await smcAbc(far, {
    seed: 1,
    sampler,
    particles: 600,
    initialDraws: 600,
    maxRounds: 3,
  });
  expect(warnings.join()).toMatch(
    /still moving.*"fixed" went from 0\.[45]\d in round 0 to 0\.[0-2]\d in round 2/,
  );
  expect(await drifts({ minAcceptance: 0.05 })).toEqual([]);
});
