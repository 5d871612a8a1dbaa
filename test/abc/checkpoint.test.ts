import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { smcAbc } from '../../src/abc';
import { openCheckpoint } from '../../src/execution/checkpoint';
import { decode, encode } from '../../src/execution/encoding';
import { normal } from '../../src/random';
import { InputError } from '../../src/validation/errors';
import { memoryStore, samplers } from './helpers';
import { normalMean, regression } from './toys';

const options = { seed: 1, particles: 100, minAcceptance: 0.05 };

test.each(samplers)('%s resumes from every save to the uninterrupted result', async (sampler) => {
  const expected = await smcAbc(regression, { ...options, sampler });
  const checkpoint = memoryStore();
  expect(await smcAbc(regression, { ...options, sampler, checkpoint })).toEqual(expected);
  expect(checkpoint.history).toHaveLength(expected.rounds.length + 1);

  for (const [saved, text] of checkpoint.history.entries()) {
    let calls = 0;
    const counted = { ...regression, summarize: (data) => (calls++, data) };
    // Without a seed, the run adopts the checkpoint's.
    const resumed = await smcAbc(counted, {
      ...options,
      sampler,
      seed: undefined,
      checkpoint: memoryStore(text),
    });
    expect(JSON.stringify(resumed)).toBe(JSON.stringify(expected));
    expect(calls - 1).toBe(expected.rounds.slice(saved).reduce((sum, round) => sum + round.simulations, 0));
  }
});

test('a run that was aborted, then ran out of time, goes on to the same result', async () => {
  const checkpoint = memoryStore();
  const abort = new AbortController();
  const onProgress = ({ round }) => round === 1 && abort.abort(new Error('Ctrl-C'));
  await expect(
    smcAbc(normalMean, { ...options, checkpoint, signal: abort.signal, onProgress }),
  ).rejects.toThrow('Ctrl-C');
  const hanging = {
    ...normalMean,
    models: normalMean.models.map((model) => ({ ...model, simulate: () => new Promise<any>(() => {}) })),
  };
  expect((await smcAbc(hanging, { ...options, checkpoint, maxSeconds: 0.01 })).stopReason).toBe('maxSeconds');
  expect(await smcAbc(normalMean, { ...options, checkpoint })).toEqual(await smcAbc(normalMean, options));
});

const same = (text) => text;
const otherPrior = [normalMean.models[0], { ...normalMean.models[1], prior: { mu: normal(0, 2) } }];
test.each([
  [{ observed: [0.5] }, {}, same, /other data or settings: observed data\./],
  [{ models: otherPrior }, {}, same, /other data or settings: priors\./],
  [{}, { seed: 2 }, same, /seed \(1 then, 2 now\)/],
  [{}, { particles: 101 }, same, /particles \(100 then, 101 now\)/],
  [{}, { sampler: 'importance' }, same, /sampler \("replenishment" then, "importance" now\)/],
  [{}, {}, (text) => text.slice(0, 5000), /damaged/],
  [{}, {}, () => '', /damaged/],
  [{}, {}, () => 'null', /not a checkpoint/],
  [{}, {}, (text) => text.replace('"weight":0.01', '"weight":0.02'), /checksum/],
  [{}, {}, (text) => text.replace(/"version":\d+/, '"version":99'), /format version 99/],
])(
  'an unusable checkpoint is explained and left alone (%#)',
  async (changes, otherOptions, damage, message) => {
    const original = memoryStore();
    await smcAbc(normalMean, { ...options, checkpoint: original });
    const checkpoint = memoryStore(damage(original.text));
    const error = await smcAbc({ ...normalMean, ...changes }, {
      ...options,
      ...otherOptions,
      checkpoint,
    } as any).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
    expect(error.message).toContain('run.checkpoint');
    expect(checkpoint.history).toEqual([]);
  },
);

test('a full disk gets a clear message, and the run resumes once there is room', async () => {
  const store = memoryStore();
  const save = (text) => (store.history.length < 2 ? store.save(text) : Promise.reject(new Error('ENOSPC')));
  await expect(smcAbc(normalMean, { ...options, checkpoint: { ...store, save } })).rejects.toThrow(
    /run.checkpoint could not be saved \(ENOSPC\)/,
  );
  expect(await smcAbc(normalMean, { ...options, checkpoint: store })).toEqual(
    await smcAbc(normalMean, options),
  );
});

test('a stage is computed once, and keeps typed arrays and non-finite numbers', async () => {
  const value = {
    table: Float64Array.of(0, NaN, -Infinity, 0.1).subarray(1),
    list: [Infinity, -0, undefined],
    $: 'number',
  };
  const store = memoryStore();
  await (await openCheckpoint(store, { years: 18 })).stage('fit', () => value);
  const reopened = await openCheckpoint(store, { years: 18 });
  expect(reopened.isResumed).toBe(true);
  expect(await reopened.stage('fit', () => expect.unreachable())).toStrictEqual(value);
});

test('a checkpoint of format 1 is still read', async () => {
  const text = readFileSync('test/fixtures/abc-checkpoint-1.json', 'utf8');
  const result = await smcAbc(normalMean, { particles: 10, maxRounds: 2, checkpoint: memoryStore(text) });
  expect(result).toMatchObject({ seed: 'fixture', stopReason: 'maxRounds' });
  expect(result.rounds[0]).toEqual(JSON.parse(text).contents.stages.sampler.rounds[0]);
});

test('any plain value survives encoding', () => {
  fc.assert(
    fc.property(
      fc.anything({ withTypedArray: true, withMap: true, withSet: true, withBigInt: true }),
      (value) => {
        expect(decode(JSON.parse(JSON.stringify(encode(value))))).toEqual(value);
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});
