import { describe, expect, test } from 'vitest';
import { rejectionAbc, smcAbc, truncatePriors } from '../../src/abc';
import { normalCdf } from '../../src/numeric/normal';
import { mean } from '../../src/numeric/sample';
import { expectAnswer, samplers } from './helpers';
import { counts, countsAnswer, normalMean } from './toys';

describe.each(samplers)('%s', (sampler) => {
  test('states intervals that match the spread over seeds', async () => {
    const within = (sd) => normalCdf((0.428 + 0.04) / sd) - normalCdf((0.428 - 0.04) / sd);
    const truth = within(0.2) / (within(0.2) + within(Math.sqrt(1.04)));
    const scores = [];
    for (let seed = 0; seed < 300; seed++) {
      // Short chains leave many copies, which is where intervals for independent draws fail.
      const result = await smcAbc(normalMean, {
        seed,
        sampler,
        particles: 150,
        minTolerance: 0.04,
        stayProbability: 0.7,
      });
      const { lower, upper } = result.intervals.fixed;
      scores.push((result.probabilities.fixed - truth) / ((upper - lower) / 3.92));
    }
    expect(Math.abs(mean(scores))).toBeLessThan(3.5 / Math.sqrt(300));
    expect(Math.abs(Math.sqrt(mean(scores.map((score) => score ** 2))) - 1)).toBeLessThan(
      3.5 / Math.sqrt(600),
    );
  });

  test('after a pilot run, truncated priors give the answer of the whole ones', async () => {
    const narrowed = truncatePriors(
      counts,
      await rejectionAbc(counts, { seed: 1, particles: 300, maxSimulations: 10_000 }),
    );
    expect(narrowed.models[0].prior.rate.quantile(1)).toBeLessThan(3);
    expectAnswer(await smcAbc(narrowed, { seed: 2, sampler, particles: 500 }), countsAnswer);
  });
});
