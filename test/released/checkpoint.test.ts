import { expect, test } from 'vitest';
import { normal, selectModel, smcAbc } from '../../src';
import { leftToDefault, openCheckpoint } from '../../src/execution/checkpoint';
import { released, releasedText, storeOf } from './files';

const { data } = released('result');

/** The stages that a call reaches, up to its first simulations. */
async function stagesUntilWork(name, options = {}) {
  const controller = new AbortController();
  const stages = new Set();
  const onProgress = ({ stage }) => {
    stages.add(stage);
    if (stage !== 'fitting') controller.abort(new Error('far enough'));
  };
  const checkpoint = storeOf(releasedText(name));
  const error = await selectModel(data, {
    ...options,
    checkpoint,
    onProgress,
    signal: controller.signal,
  }).catch((thrown) => thrown);
  return error.message === 'far enough' ? [...stages] : error;
}

test("0.1.0's checkpoints go on from the stage where they were cut off", async () => {
  expect(await stagesUntilWork('checkpoint-in-training')).toEqual(['fitting', 'simulating']);
  expect(await stagesUntilWork('checkpoint-in-sampling')).toEqual(['fitting', 'sampling']);
});

test("0.1.0's checkpoints refuse other settings", async () => {
  const error = await stagesUntilWork('checkpoint-in-sampling', { particles: 500 });
  expect(error).toMatchObject({
    code: 'other-run',
    message: expect.stringMatching(/particles \(2000 then, 500 now\)/),
  });
});

test('a default that has changed is kept, a new one is let through, and a given setting must match', async () => {
  const known = ['size', 'method', 'limit', 'extra'];
  const open = (store, defaults, options) =>
    openCheckpoint(store, { ...defaults, ...options }, 1, leftToDefault(options, known));
  const store = storeOf();
  await open(store, { size: 10, method: 'old', limit: Infinity }, { size: 20 });

  const later = { size: 20, method: 'new', limit: Infinity, extra: 5 };
  const resumed = await open(store, later, { size: 20 });
  expect(resumed.keptDefaults).toEqual({ method: 'old', limit: Infinity });
  expect(resumed.notices).toMatchObject([{ code: 'earlier-defaults' }]);
  await expect(open(store, { ...later, size: 30 }, {})).rejects.toThrow(/size \(20 then, 30 now\)/);
  await expect(open(store, later, { size: 20, method: 'new' })).rejects.toThrow(/method/);
  await expect(open(store, later, { size: 20, extra: 6 })).rejects.toThrow(/extra \(not set then/);
});

test('a store that fails blames the machine', async () => {
  const checkpoint = { ...storeOf(), save: () => Promise.reject(new Error('no space left')) };
  const problem = {
    models: [{ id: 'a', prior: { mean: normal(0, 1) }, simulate: ({ mean }) => [mean] }],
    observed: [0],
  };
  await expect(smcAbc(problem, { checkpoint })).rejects.toMatchObject({
    name: 'InputError',
    code: 'system-storage',
  });
});
