import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

export const jobsModule = resolve(__dirname, '../node/modules/jobs.cjs');

/** A job of the test module that can run only on a worker. */
export function job(name: string, module = jobsModule): any {
  return {
    run: () => Promise.reject(new Error('This job ran on the coordinating thread.')),
    describe: () => ({ module: pathToFileURL(module).href, export: name }),
  };
}

/** What JSON would damage. */
export const awkwardValue = {
  numbers: [NaN, Infinity, -Infinity, -0, 5e-324, undefined, null],
  doubles: Float64Array.of(NaN, 1 / 3, -Infinity),
  integers: Uint16Array.of(1, 2, 3).subarray(1),
  text: 'é\u{1F32C}',
};
