import { expect } from 'vitest';
import { abcBuilders } from '../../src/abc/builders';

export const samplers = ['replenishment', 'importance'] as const;

/** Within four standard errors, as the result's own 95% interval states them. */
export function expectProbability(result, id, expected) {
  const { lower, upper } = result.intervals[id];
  expect(upper - lower).toBeLessThan(0.25);
  expect(Math.abs(result.probabilities[id] - expected)).toBeLessThan(upper - lower);
}

/** Mean and standard deviation within four standard errors, from the model's share of the effective size. */
export function expectPosterior(result, id, name, { mean, sd }) {
  const size = result.effectiveSize * result.probabilities[id];
  expect(size).toBeGreaterThan(40);
  expect(Math.abs(result.posterior[id][name].mean - mean)).toBeLessThan((4 * sd) / Math.sqrt(size));
  expect(Math.abs(result.posterior[id][name].sd / sd - 1)).toBeLessThan(4 / Math.sqrt(size));
}

export function memoryStore(text?: string) {
  const store = {
    name: 'run.checkpoint',
    text,
    history: [] as string[],
    load: async () => store.text,
    save: async (saved) => void store.history.push((store.text = saved)),
  };
  return store;
}

/** Like a worker, it rebuilds each job from its description and sees only copies; its tasks finish out of order. */
export function rebuildingExecutor(concurrency, exports = {}) {
  const resolve = async (source) =>
    'module' in source ? exports[source.export] : abcBuilders[source.builtin](source.args as never, resolve);
  const jobs = new Map();
  let tasks = 0;
  return {
    concurrency,
    async run(job, input) {
      if (!jobs.has(job)) jobs.set(job, resolve(structuredClone(job.describe())));
      const copy = structuredClone(input);
      for (let turns = (++tasks * 7) % 5; turns > 0; turns--) await new Promise(setImmediate);
      return structuredClone(await (await jobs.get(job)).run(copy));
    },
  };
}

export const portable = (value, name) => ({ ...value, source: { module: 'toys', export: name } });

/** Holds a result to a case of toy-abc.json. */
export function expectAnswer(result, answer) {
  for (const { id, posteriorProbability, posterior } of answer.models) {
    expectProbability(result, id, posteriorProbability);
    for (const name in posterior) expectPosterior(result, id, name, posterior[name]);
  }
}
