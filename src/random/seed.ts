// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- the package has no types for this file
/// <reference path="./alea.d.ts" />
import alea from 'seedrandom/lib/alea.js';
import { refuse } from '../validation/errors';

/**
 * What makes a run repeatable: a number or a string (`7` and `'7'` are the same seed). Given a generator of
 * uniform numbers instead, one seed is drawn from it, and results record that seed.
 */
export type Seed = number | string | (() => number);

/** The seed to store and derive streams from. Without one, a fresh seed is drawn. */
export function resolveSeed(seed: Seed = Math.random): number | string {
  if (typeof seed === 'string' || Number.isFinite(seed)) return seed as number | string;
  if (typeof seed !== 'function') refuse('seed', 'a finite number, a string or a generator', seed);
  const uniform = seed();
  if (!(uniform >= 0 && uniform < 1)) refuse('seed()', 'a uniform number from 0 to 1', uniform);
  return Math.floor(uniform * 2 ** 48);
}

let lastSeed: number | string | undefined;
let lastKey: number[] = [];

function keyOf(seed: number | string): number[] {
  if (seed !== lastSeed) {
    const generator = alea(String(seed));
    lastKey = [generator.int32(), generator.int32(), generator.int32(), generator.int32()];
    lastSeed = seed;
  }
  return lastKey;
}

/** MurmurHash3's finaliser: a bijection in which every input bit affects every output bit. */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** Mixes one word into all 128 bits. For a given word this permutes the states, so streams do not merge. */
function absorb(state: Int32Array, word: number): void {
  state[3] ^= word;
  for (let step = 0; step < 8; step++) {
    state[step & 3] = scramble((state[step & 3] + state[(step + 3) & 3] + 0x9e3779b9) | 0);
  }
}

/** The generator state of the stream that `path` names under `seed`. */
export function streamState(seed: number | string, path: readonly (number | string)[]): Int32Array {
  const state = new Int32Array(keyOf(seed));
  for (const step of path) {
    if (typeof step === 'string') {
      absorb(state, ~step.length); // negative, so that a label never reads as an index
      for (let index = 0; index < step.length; index++) absorb(state, step.charCodeAt(index));
    } else {
      if (!Number.isSafeInteger(step) || step < 0) refuse('A stream index', 'a non-negative integer', step);
      absorb(state, Math.floor(step / 2 ** 32));
      absorb(state, step | 0);
    }
  }
  return state;
}
