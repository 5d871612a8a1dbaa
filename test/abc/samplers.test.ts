import { describe, expect, test } from 'vitest';
import { abcResult, initAbc, rejectionAbc, smcAbc, stepAbc, truncatePriors } from '../../src/abc';
import { normalCdf } from '../../src/numeric/normal';
import { gamma, normal } from '../../src/random';
import { InputError } from '../../src/validation/errors';
import {
  expectAnswer,
  expectPosterior,
  expectProbability,
  portable,
  rebuildingExecutor,
  samplers,
} from './helpers';
import { counts, countsAnswer, normalAnswer, normalMean, regression } from './toys';

const small = { seed: 1, particles: 200, minAcceptance: 0.05 };

describe.each(samplers)('%s', (sampler) => {
  test('finds the closed-form posterior of Poisson against geometric counts', async () => {
    expectAnswer(await smcAbc(counts, { seed: 1, sampler, particles: 500 }), countsAnswer);
  });

  test('finds that of a normal mean, against a model without parameters', async () => {
    const result = await smcAbc(normalMean, { seed: 1, sampler, particles: 1000, minTolerance: 0.02 });
    expectAnswer(result, normalAnswer);
    expect(result).toMatchObject({ stopReason: 'minTolerance', tolerance: 0.02, warnings: [] });
    expect(result.posterior.fixed).toEqual({});
    expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result);
    expect(result.particles.reduce((sum, { weight }) => sum + weight, 0)).toBeCloseTo(1, 10);
    expect(result.particles.every(({ distance }) => distance <= 0.02)).toBe(true);
    expect(result.rounds.reduce((sum, round) => sum + round.simulations, 0)).toBe(result.simulations);
  });

  test('multiplies the odds by the weights of the models', async () => {
    const models = [{ ...normalMean.models[0], weight: 4 }, normalMean.models[1]];
    const result = await smcAbc(
      { ...normalMean, models },
      { seed: 2, sampler, particles: 1000, minTolerance: 0.03 },
    );
    const { posteriorProbability: fixed } = normalAnswer.models[0];
    expectProbability(result, 'fixed', (4 * fixed) / (4 * fixed + 1 - fixed));
  });

  test('is right for a parameter that is proposed as its logarithm', async () => {
    const models = [2, 8].map((shape) => ({
      id: `shape ${shape}`,
      prior: { rate: gamma(shape, 1) },
      simulate: ({ rate }, random) => [random.poisson(5 * rate)],
    }));
    const result = await smcAbc({ models, observed: [20] }, { seed: 1, sampler, particles: 1000 });
    // Negative binomial evidence: C(20 + shape - 1, 20) / 6^shape.
    expectProbability(result, 'shape 2', 1 / (1 + 888_030 / 21 / 6 ** 6));
    expectPosterior(result, 'shape 2', 'rate', { mean: 22 / 6, sd: Math.sqrt(22) / 6 });
  });

  test('gives one result on any executor, also when a budget cuts a round', async () => {
    for (const options of [small, { ...small, maxSimulations: 3333 }]) {
      const here = await smcAbc(regression, { ...options, sampler });
      for (const concurrency of [1, 4]) {
        const executor = rebuildingExecutor(concurrency, { regression });
        expect(await smcAbc(portable(regression, 'regression'), { ...options, sampler, executor })).toEqual(
          here,
        );
      }
    }
  });

  test('steps through JSON to the result of one call, changing no state', async () => {
    const options = { ...small, sampler };
    let state = await initAbc(regression, options);
    while (!state.stopReason) {
      const text = JSON.stringify(state);
      const stored = JSON.parse(text);
      expect(stored).toStrictEqual(state);
      state = await stepAbc(regression, stored, options);
      expect(JSON.stringify(stored)).toBe(text);
    }
    expect(abcResult(state)).toEqual(await smcAbc(regression, options));
    expect(await stepAbc(regression, state, options)).toBe(state);
    await expect(stepAbc({ ...regression, observed: [1, 1, 1, 1] }, state, options)).rejects.toThrow(
      /observed data/,
    );
  });

  test('takes a proposal of the user', async () => {
    const proposal = {
      name: 'shifted',
      fit: (particles) => particles.reduce((sum, { params, weight }) => sum + weight * params.mu, 0.2),
      density(centre) {
        const shifted = normal(centre, 0.5);
        return {
          sample: (random) => ({ mu: shifted.sample(random) }),
          logDensity: ({ mu }) => shifted.logDensity(mu),
        };
      },
    };
    const options = { seed: 1, sampler, particles: 1000, minTolerance: 0.03 };
    const result = await smcAbc(normalMean, { ...options, proposal });
    expectAnswer(result, normalAnswer);
    expect(result.particles).not.toEqual((await smcAbc(normalMean, options)).particles);
  });
});

test('the correction for truncation is the prior mass kept, and matters', async () => {
  const wide = {
    ...normalMean,
    models: [normalMean.models[0], { ...normalMean.models[1], prior: { mu: normal(0, 3) } }],
  };
  const narrowed = truncatePriors(
    wide,
    await rejectionAbc(wide, { seed: 1, particles: 1000, maxSimulations: 50_000 }),
  );
  const [lower, upper] = [0, 1].map(narrowed.models[1].prior.mu.quantile);
  expect(narrowed.models[1].weight).toBeCloseTo(normalCdf(upper / 3) - normalCdf(lower / 3), 12);

  const [fixed, free] = [0.2, Math.sqrt(9.04)].map((sd) => Math.exp(normal(0, sd).logDensity(0.428)));
  const options = { seed: 1, particles: 1000, minTolerance: 0.03 };
  expectProbability(await smcAbc(narrowed, options), 'fixed', fixed / (fixed + free));
  const uncorrected = await smcAbc(
    { ...narrowed, models: narrowed.models.map((model) => ({ ...model, weight: 1 })) },
    options,
  );
  expect(uncorrected.intervals.fixed.upper).toBeLessThan(fixed / (fixed + free) - 0.2);
});

test('the importance sampler predicts the acceptance rate of replenishment, and so stops where it does', async () => {
  const [moved, weighted] = await Promise.all(
    samplers.map((sampler) =>
      smcAbc(normalMean, { seed: 1, sampler, particles: 1000, minAcceptance: 0.033 }),
    ),
  );
  expect([moved.stopReason, weighted.stopReason]).toEqual(['minAcceptance', 'minAcceptance']);
  // The next tolerance would be half, and the last twice.
  expect(Math.abs(Math.log(weighted.tolerance / moved.tolerance))).toBeLessThan(0.3);
  expect(Math.abs(Math.log(weighted.rounds.at(-1).acceptance / moved.rounds.at(-1).acceptance))).toBeLessThan(
    0.3,
  );
  expect(weighted.effectiveSize).toBeGreaterThanOrEqual(1000);
});

describe('rejectionAbc', () => {
  test('keeps the nearest of its draws', async () => {
    const distances = [];
    const distance = ([value], [observed]) => distances[distances.push(Math.abs(value - observed)) - 1];
    const result = await rejectionAbc({ ...normalMean, distance }, { seed: 1, particles: 1000 });
    expect(result.particles.map((particle) => particle.distance)).toEqual(
      distances.sort((a, b) => a - b).slice(0, 1000),
    );
    expect(result).toMatchObject({ simulations: 100_000, warnings: [] });
    expectAnswer(result, normalAnswer);
  });

  test('stops once enough lie within a tolerance, and says when they do not', async () => {
    const options = { seed: 1, particles: 100, minTolerance: 0.05 };
    const result = await rejectionAbc(normalMean, options);
    expect(result.stopReason).toBe('minTolerance');
    expect(result.simulations).toBeLessThan(5000);
    const executor = rebuildingExecutor(3, { normalMean });
    expect(await rejectionAbc(portable(normalMean, 'normalMean'), { ...options, executor })).toEqual(result);
    expect((await rejectionAbc(normalMean, { ...options, maxSimulations: 500 })).warnings[0]).toMatch(
      /short of minTolerance/,
    );
  });
});

test('a sampler and a stopping rule of the user run under the engine', async () => {
  async function init(context, tolerance = 0.4) {
    const particles = [];
    await context.simulate(
      Infinity,
      (random) => {
        const model = context.models[random.integer(2)];
        return { model: model.id, params: model.sample(random) };
      },
      (draw, distance) =>
        distance <= tolerance && particles.push({ ...draw, distance, weight: 1 / 500 }) === 500,
    );
    return { particles, tolerance, acceptance: 1, memory: null };
  }
  const sampler = { name: 'halving', init, step: (last, context) => init(context, last.tolerance / 2) };
  const result = await smcAbc(normalMean, { seed: 1, sampler, stop: ({ rounds }) => rounds.length === 5 });
  expect(result).toMatchObject({ sampler: 'halving', stopReason: 'stop', tolerance: 0.025 });
  expectAnswer(result, normalAnswer);
});

test('asynchronous simulators and reused buffers change nothing', async () => {
  const expected = await smcAbc(normalMean, small);
  const later = normalMean.models.map((model) => ({
    ...model,
    simulate: async (params, random) => model.simulate(params, random),
  }));
  expect(await smcAbc({ ...normalMean, models: later }, small)).toEqual(expected);
  const buffer = new Float64Array(1);
  expect(await smcAbc({ ...normalMean, summarize: ([value]) => buffer.fill(value) }, small)).toEqual(
    expected,
  );
});

test('an unseeded run records the seed that repeats it', async () => {
  const result = await smcAbc(normalMean, { ...small, seed: undefined });
  expect(await smcAbc(normalMean, { ...small, seed: result.seed })).toEqual(result);
});

test.each(samplers)('%s reports each round, with a forecast', async (sampler) => {
  const events = [];
  const result = await smcAbc(normalMean, { ...small, sampler, onProgress: (event) => events.push(event) });
  const rounds = events.filter(({ roundFinished }) => roundFinished);
  expect(rounds.map(({ round, tolerance }) => [round, tolerance])).toEqual(
    result.rounds.map(({ tolerance }, round) => [round, tolerance]),
  );
  expect(rounds.at(-1)).toMatchObject({ simulations: result.simulations, secondsLeft: 0 });
  expect(rounds[0].secondsLeft).toBeGreaterThan(0);
  expect(Math.abs(Math.log(rounds[1].expectedSimulations / result.simulations))).toBeLessThan(Math.log(3));
});

const [, free] = normalMean.models;
test.each([
  [{}, { particle: 10 }, /unknown key "particle"/],
  [{}, { particles: 1.5 }, /particles must be an integer/],
  [{}, { sampler: 'smc' }, /sampler must be one of/],
  [{}, { maxSimulations: 10 }, /maxSimulations must be .* at least 2000/],
  [{}, { minTolerance: NaN }, /minTolerance/],
  [{}, { proposal: {} }, /proposal must be an object with/],
  [
    {},
    {
      particles: 50,
      proposal: {
        name: 'broken',
        fit: () => 1,
        density: () => ({ sample: () => ({ mu: 0 }), logDensity: () => NaN }),
      },
    },
    /"free" is NaN/,
  ],
  [{}, { executor: 2 }, /executor must be/],
  [{}, { executor: rebuildingExecutor(1) }, /fromModule/],
  [{ summarise: () => [] }, {}, /unknown key "summarise"/],
  [{ models: [] }, {}, /at least one model/],
  [{ models: [free, free] }, {}, /distinct ids/],
  [{ models: [{ ...free, weight: 0 }] }, {}, /models\[0\].weight/],
  [{ models: [{ ...free, prior: { mu: 1 } }] }, {}, /models\[0\].prior.mu must be a distribution/],
  [{ observed: [NaN] }, {}, /summary of observed must be a finite number/],
])('bad input is refused (%#)', async (changes, options, message) => {
  const error = await smcAbc({ ...normalMean, ...changes }, options as any).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
