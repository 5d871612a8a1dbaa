import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { readResult } from '../../src';
import { buildLibrary } from '../support/build';
import { released, releasedText } from './files';

const data = join(__dirname, '../../examples/data/irish-wind');
const original = released('result');

let build;
beforeAll(async () => {
  build = await buildLibrary(['cli/main'], { version: '0.2.0' });
});
afterAll(() => build.remove());

/** Runs the command of 0.1.0's README in a folder that holds a checkpoint of that release. */
async function resume(name) {
  const folder = dirname(build.write(`${name}/checkpoint.json`, releasedText(name)));
  const args = [
    'select',
    join(data, 'maxima.csv'),
    '--sites',
    join(data, 'sites.csv'),
    '--unit',
    'knots',
    '--out',
    folder,
  ];
  const { stderr } = await promisify(execFile)(process.execPath, [build.path('cli/main'), ...args]);
  expect(stderr).toMatch(/Resuming from/);
  return readResult(readFileSync(join(folder, 'result.json'), 'utf8'));
}

// 0.1.0's probability of Brown-Resnick had a standard deviation of 0.10 over seeds, and of 0.011 for one network.
test.each([
  ['checkpoint-in-training', 3 * 0.1],
  ['checkpoint-in-sampling', 4 * Math.SQRT2 * 0.011],
])("0.1.0's %s resumes to a valid result", async (name, tolerance) => {
  const result = await resume(name);
  expect(result.settings).toMatchObject(original.settings);
  expect(result.fits).toMatchObject(original.fits);
  expect(result.effectiveSize).toBeGreaterThan(0.9 * 2000);
  expect(
    Math.abs(result.probabilities['brown-resnick'] - original.probabilities['brown-resnick']),
  ).toBeLessThan(tolerance);
  const { lower, upper } = original.posterior['brown-resnick'].smooth;
  expect(result.posterior['brown-resnick'].smooth.median).toBeGreaterThan(lower);
  expect(result.posterior['brown-resnick'].smooth.median).toBeLessThan(upper);
});
