import { expect, test } from 'vitest';
import { Pace } from '../../src/abc/engine/pace';
import { TaskProgress } from '../../src/abc/summaries/task-progress';

test('silent tasks on two workers give the time left to within a tenth', () => {
  const pace = new Pace();
  const forecasts: (number | null)[] = [];
  let clock = 0;
  const progress = new TaskProgress([2, 3, 4, 5], ({ done, total }) => {
    pace.record(done, clock);
    forecasts.push(pace.secondsFor(total - done));
  });
  progress.finish(0, clock); // from a checkpoint
  for (const task of [2, 3]) progress.begin(task, clock);
  expect(forecasts).toEqual([null, null]);
  for (const task of [2, 3]) {
    clock = 8000 + 100 * task;
    progress.finish(task, clock);
    progress.begin(task + 2, clock);
  }
  for (const secondsLeft of forecasts.slice(2)) expect(Math.abs(secondsLeft! / 8.3 - 1)).toBeLessThan(0.1);
  expect(forecasts).toHaveLength(6);
});

test('weighs a first part by its own speed', () => {
  const shares: number[] = [];
  const progress = new TaskProgress([0], ({ done }) => shares.push(done));
  progress.begin(0, 0);
  progress.advanceFirstPart(0, 0, 2, 0);
  // The first part takes 6 s and the second 2 s, so these are 3 s and 6 s of 8.
  progress.advanceFirstPart(0, 0.5, 2, 3000);
  progress.advanceFirstPart(0, 1, 2, 6000);
  expect(shares).toEqual([0, 0, 3 / 8, 6 / 8]);
});
