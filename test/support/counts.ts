import type { Build } from './build';

/** The entries that the module of `writeCounts` and its tests need. */
export const COUNTS_ENTRIES = ['abc/index', 'node/index', 'random/index'];

/**
 * Writes a module whose `problem` chooses between two models of counts, and returns its path. `before` is code
 * that runs ahead of each simulation, with `fs`, `isMainThread` and `calls` (on this thread) in scope.
 */
export function writeCounts(build: Build, name: string, before = ''): string {
  return build.write(
    name,
    `const fs = require('node:fs');
     const { isMainThread } = require('node:worker_threads');
     const { exponential, uniform } = require('maxstable/random');
     let calls = 0;
     function sample(draw) {
       calls++;
       ${before}
       return Array.from({ length: 20 }, draw);
     }
     exports.problem = {
       models: [
         { id: 'poisson', prior: { rate: exponential(1) },
           simulate: ({ rate }, random) => sample(() => random.poisson(rate)) },
         { id: 'geometric', prior: { p: uniform(0.01, 0.99) },
           simulate: ({ p }, random) => sample(() => Math.floor(Math.log(random()) / Math.log(1 - p))) },
       ],
       observed: [0, 1, 2, 0, 3, 1, 1, 0, 4, 2, 1, 0, 0, 2, 1, 5, 0, 1, 2, 1],
       summarize: (counts) => [
         counts.reduce((total, count) => total + count) / 20,
         counts.reduce((total, count) => total + Math.log1p(count), 0) / 20,
       ],
     };`,
  );
}
