import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { abcResult, initAbc, rejectionAbc, smcAbc, stepAbc, type AbcProblem } from '../../src/abc';
import { priorChart } from '../../src/abc/adjustment/chart';
import { adjustProbabilities } from '../../src/abc/adjustment/probabilities';
import { beta, createRandom, discreteUniform, gamma, normal, uniform } from '../../src/random';
import { expectPosterior, expectProbability, portable, rebuildingExecutor, samplers } from './helpers';
import { meansInDimensions, normalAnswer, normalMean, regression } from './toys';

describe('adjustment', () => {
  test('makes a wide tolerance exact for normal means, even with a summary for every few particles', async () => {
    const { problem, exact } = meansInDimensions(10);
    const options = { seed: 1, particles: 2000, maxSimulations: 4000 };
    const result = await rejectionAbc(problem, { ...options, adjustment: 'linear' });
    for (const [name, answer] of Object.entries(exact)) {
      expectPosterior(result, 'means', name, answer);
      expect(result.unadjustedPosterior.means[name].sd).toBeGreaterThan(2 * answer.sd);
    }
    // Residuals of the fit itself would be sqrt(1 - 11 / 40) = 0.85 of the truth.
    const few = await rejectionAbc(problem, {
      ...options,
      particles: 40,
      maxSimulations: 80,
      adjustment: 'linear',
    });
    const ratios = Object.entries(exact).map(([name, { sd }]) => few.posterior.means[name].sd / sd);
    expect(ratios.reduce((sum, ratio) => sum + ratio) / ratios.length).toBeGreaterThan(1);
  });

  test('ends the descent where the budget can still fill the tolerance', async () => {
    const options = { seed: 1, sampler: 'importance', particles: 300, maxSimulations: 9000 } as const;
    const { problem } = meansInDimensions(4);
    expect((await smcAbc(problem, options)).effectiveSize).toBeLessThan(200);
    expect((await smcAbc(problem, { ...options, adjustment: 'linear' })).effectiveSize).toBeGreaterThan(270);
  });

  test('keeps within the bounds, and leaves integers and model probabilities alone', async () => {
    const simulate = ({ p, rate, count }, random) => [
      p + random.normal(0, 0.1),
      rate + random.normal(0, 0.3),
      count,
    ];
    const prior = { p: beta(1, 1), rate: gamma(1, 1), count: discreteUniform(0, 3) };
    const models = ['a', 'b'].map((id) => ({ id, prior, simulate }));
    const run = (adjustment) =>
      rejectionAbc({ models, observed: [1.02, 0, 2] }, { seed: 1, maxSimulations: 5000, adjustment });
    const [plain, adjusted] = [await run('none'), await run('heteroscedastic')];
    expect(adjusted.particles.every(({ params: { p, rate } }) => p >= 0 && p <= 1 && rate > 0)).toBe(true);
    expect(adjusted.posterior.a.p.mean).toBeGreaterThan(0.85);
    expect(plain.posterior.a.p.mean).toBeLessThan(0.75);
    expect(adjusted.posterior.a.count).toEqual(plain.posterior.a.count);
    expect(adjusted.probabilities).toEqual(plain.probabilities);
    expect(adjusted.unadjustedPosterior).toEqual(plain.posterior);
  });

  test('heteroscedastic finds the spread at the observed summary, where linear gives the mean spread', async () => {
    // s is uniform on (-1, 1), and given s, mu is normal with sd exp(s). The simulator draws s given mu, by rejection.
    const mu = { ...normal(0, 1), sample: (random) => random.normal(0, Math.exp(2 * random() - 1)) };
    const logDensity = (value, s) => -s - (value / Math.exp(s)) ** 2 / 2;
    function simulate({ mu }, random) {
      const peak = logDensity(mu, Math.max(-1, Math.min(1, Math.log(Math.abs(mu)))));
      for (;;) {
        const s = 2 * random() - 1;
        if (Math.log(random()) < logDensity(mu, s) - peak) return [s];
      }
    }
    const problem = { models: [{ id: 'm', prior: { mu }, simulate }], observed: [-0.8] };
    const run = (adjustment) =>
      rejectionAbc(problem, { seed: 1, particles: 3000, maxSimulations: 3000, adjustment });
    expect((await run('linear')).posterior.m.mu.sd).toBeGreaterThan(1.2);
    expect(Math.abs((await run('heteroscedastic')).posterior.m.mu.sd / Math.exp(-0.8) - 1)).toBeLessThan(0.2);
  });

  test('does not extrapolate to data that the model cannot give, and says so', async () => {
    const models = [
      { id: 'm', prior: { mu: uniform(0, 1) }, simulate: ({ mu }, random) => [random.normal(mu, 0.1)] },
    ];
    const result = await rejectionAbc(
      { models, observed: [5] },
      { seed: 1, particles: 200, maxSimulations: 1000, adjustment: 'linear' },
    );
    expect(result.notices).toMatchObject([{ code: 'not-adjusted', model: 'm' }]);
    expect(result.posterior).toEqual(result.unadjustedPosterior);
  });

  test('a chart returns every value to itself, and no point outside the bounds', () => {
    const ends = fc.constantFrom([null, null], [0, null], [null, 7], [0.5, 7], [0, 7], [0.5, null]);
    const charted = fc.property(
      ends,
      fc.constantFrom('linear', 'log'),
      fc.double({ min: 0.6, max: 6.9, noNaN: true }),
      fc.double({ min: -40, max: 40, noNaN: true }),
      (bounds, scale: any, x, far) => {
        const chart = priorChart({ id: 'm', names: ['x'], scales: [scale], bounds: [[...bounds]] });
        expect(chart.toParams(chart.toPoint({ x })).x).toBeCloseTo(x, 9);
        const { x: moved } = chart.toParams([far]);
        expect(moved >= (bounds[0] ?? -Infinity) && moved <= (bounds[1] ?? Infinity)).toBe(true);
      },
    );
    fc.assert(charted, { seed: 1 });
  });

  test('corrects model probabilities to the observed summary, and mends a classifier that is off', () => {
    const random = createRandom(1);
    const particles = Array.from({ length: 20_000 }, () => {
      const truth = 0.3 + 0.4 * random();
      const estimate = (0.7 * truth) / (0.7 * truth + 1 - truth);
      return {
        model: random() < truth ? 'a' : 'b',
        params: {},
        distance: 0,
        weight: 1 / 20_000,
        summary: [estimate, 1 - estimate],
      };
    });
    const estimate = (0.7 * 0.68) / (0.7 * 0.68 + 0.32);
    const adjusted = adjustProbabilities(particles, ['a', 'b'], [estimate, 1 - estimate]);
    const share = adjusted.reduce((sum, { model, weight }) => sum + (model === 'a' ? weight : 0), 0);
    expect(Math.abs(share - 0.68)).toBeLessThan(0.015);
  });
});

describe.each(samplers)('rescale, with %s', (sampler) => {
  const options = { seed: 1, sampler, particles: 300, minAcceptance: 0.05, rescale: true };
  const scaled: AbcProblem<number[]> = {
    ...regression,
    summarize: ([first, ...rest]) => [1e6 * first, ...rest],
  };

  test('gives the same posterior when one summary is a million times larger', async () => {
    const [plain, loud] = [await smcAbc(regression, options), await smcAbc(scaled, options)];
    expect(loud.particles.length).toBe(plain.particles.length);
    for (const id in plain.probabilities)
      expect(loud.probabilities[id]).toBeCloseTo(plain.probabilities[id], 6);
    expect(loud.posterior['terms-3'].b2.sd).toBeCloseTo(plain.posterior['terms-3'].b2.sd, 6);
  });

  test('narrows a summary whose prior spread would hide it, and keeps the known answer', async () => {
    // The second summary is noise. At the prior's scales it outweighs the first a hundredfold near the posterior.
    const models = [
      {
        id: 'm',
        prior: { mu: normal(0, 100) },
        simulate: ({ mu }, random) => [random.normal(mu, 0.1), random.normal()],
      },
    ];
    const result = await smcAbc({ models, observed: [0, 0] }, options);
    expect(result.posterior.m.mu.sd).toBeLessThan(0.13);
    const fixed = await smcAbc(
      { models, observed: [0, 0], summarize: ([mean, noise]) => [mean / 100, noise] },
      { ...options, rescale: false },
    );
    expect(fixed.posterior.m.mu.sd).toBeGreaterThan(1);
    expectProbability(
      await smcAbc(normalMean, { ...options, particles: 600 }),
      'fixed',
      normalAnswer.models[0].posteriorProbability,
    );
  });

  test('and adjustment give one result through JSON and on any executor', async () => {
    const both = { ...options, particles: 100, adjustment: 'heteroscedastic' } as const;
    let state = await initAbc(regression, both);
    while (!state.stopReason) state = await stepAbc(regression, JSON.parse(JSON.stringify(state)), both);
    const executor = rebuildingExecutor(3, { regression });
    expect(await smcAbc(portable(regression, 'regression'), { ...both, executor })).toEqual(abcResult(state));
  });
});

test.each([
  [{ distance: () => 0 }, { rescale: true }, /must have no distance/],
  [{}, { rescale: true, minTolerance: 1 }, /minTolerance must be left out with rescale/],
  [{}, { adjustment: true }, /adjustment must be one of/],
  [{ summarize: () => ({}), distance: () => 0 }, { adjustment: 'linear' }, /array of numbers/],
])('options that cannot work together are refused (%#)', async (changes, options: any, message) => {
  await expect(smcAbc({ ...normalMean, ...changes } as any, options)).rejects.toThrow(message);
});
