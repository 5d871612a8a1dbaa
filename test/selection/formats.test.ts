import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import {
  brownResnick,
  gaussianCopula,
  poweredExponential,
  readResult,
  returnLevels,
  selectModel,
  withNugget,
} from '../../src';
import { storeOf } from '../released/files';

// Both files are of one small run on Irish wind, with a trend, a shared shape and a model whose dependence fades.
const fixture = (name) => readFileSync(join(__dirname, '../fixtures', name));
const resultText = fixture('result-2.json').toString();

it('a stored result of format 2 opens whole, and remembers its trend', () => {
  const result = readResult(resultText);
  expect(result).toMatchObject(JSON.parse(resultText));
  const [before, after] = [1961, 1978].map(
    (year) => returnLevels(result, { returnPeriod: 20, year }).stations[0],
  );
  expect(Math.log(after.estimate / before.estimate) / 17).toBeCloseTo(result.trend!.slope.estimate, 6);
});

it('a stored checkpoint of format 2 resumes without learning again', async () => {
  const { data, options, checkpoint } = JSON.parse(
    gunzipSync(fixture('selection-checkpoint-2.json.gz')).toString(),
  );
  expect(JSON.parse(checkpoint).format.version).toBe(2);
  const stages = new Set();
  const { rounds } = await selectModel(data, {
    ...options,
    models: [brownResnick, withNugget(gaussianCopula(poweredExponential))],
    checkpoint: storeOf(checkpoint),
    onProgress: ({ stage }) => stages.add(stage),
  });
  expect([...stages]).toEqual(['fitting', 'sampling']);
  expect(rounds[0]).toEqual(JSON.parse(resultText).rounds[0]);
});
