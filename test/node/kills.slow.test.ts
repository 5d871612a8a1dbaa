import { afterAll, beforeAll, expect, it } from 'vitest';
import { buildLibrary, type Build } from '../support/build';
import { COUNTS_ENTRIES } from '../support/counts';
import { killAndResume } from '../support/kills';

let build: Build;
beforeAll(async () => {
  build = await buildLibrary(COUNTS_ENTRIES);
});
afterAll(() => build.remove());

it('resumes to the uninterrupted result after each of 20 kills at random moments', async () => {
  const saved = await killAndResume(build, 20, {
    seed: 1,
    particles: 500,
    maxRounds: 8,
    trainingSize: 4000,
  });
  // The kills fell in different stages and rounds, not all before the start or after the end.
  expect(new Set(saved).size).toBeGreaterThanOrEqual(5);
});
