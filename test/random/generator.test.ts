import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mean, standardDeviation } from '../../src/numeric/sample';
import { createRandom } from '../../src/random';
import { resolveSeed, streamState } from '../../src/random/seed';

const COUNT = 40_000;
const draws = (draw, count = COUNT) => Array.from({ length: count }, (_, index) => draw(index));

/** The correlation of two samples, in standard errors under independence. */
function correlationScore(first, second) {
  const [a, b] = [mean(first), mean(second)];
  const covariance = mean(first.map((value, index) => (value - a) * (second[index] - b)));
  return Math.abs(
    (covariance / standardDeviation(first) / standardDeviation(second)) * Math.sqrt(first.length),
  );
}

/** Pearson's statistic for pairs of uniforms on a 16 x 16 grid, in standard errors from its mean. */
function gridScore(first, second) {
  const cells = new Array(256).fill(0);
  first.forEach((value, index) => cells[Math.floor(16 * value) * 16 + Math.floor(16 * second[index])]++);
  const expected = first.length / 256;
  return (
    Math.abs(cells.reduce((sum, count) => sum + (count - expected) ** 2 / expected, 0) - 255) / Math.sqrt(510)
  );
}

describe('createRandom', () => {
  test('is xoshiro128** on the state of its stream', () => {
    const word = (value) => BigInt.asUintN(32, value);
    const rotate = (value, bits) => word((value << bits) | (value >> (32n - bits)));
    const state = Array.from(streamState(5, ['a', 1]), (value) => word(BigInt(value)));
    function next() {
      const result = word(rotate(word(state[1] * 5n), 7n) * 9n);
      const shifted = word(state[1] << 9n);
      state[2] ^= state[0];
      state[3] ^= state[1];
      state[1] ^= state[2];
      state[0] ^= state[3];
      state[2] ^= shifted;
      state[3] = rotate(state[3], 11n);
      return result >> 6n;
    }
    const expected = draws(() => (Number((next() << 26n) | next()) + 0.5) / 2 ** 52, 100);
    expect(draws(createRandom(5, 'a', 1), 100)).toEqual(expected);
  });

  test('repeats under one seed, whatever other streams do between', () => {
    fc.assert(
      fc.property(fc.oneof(fc.integer(), fc.string()), fc.nat(), (seed, index) => {
        const first = createRandom(seed, index)();
        createRandom('another')();
        expect(createRandom(String(seed), index)()).toBe(first);
        expect(createRandom(seed, index + 1)()).not.toBe(first);
        expect(first > 0 && first < 1).toBe(true);
      }),
      { seed: 1 },
    );
  });

  test('keeps apart paths that read alike', () => {
    const paths = [
      [],
      [0],
      [0, 0],
      [''],
      ['1'],
      [1],
      [1, 5],
      [15],
      ['1:5'],
      ['a', 'b'],
      ['ab'],
      [2 ** 32],
      [1, 0],
    ];
    expect(new Set(paths.map((path) => createRandom(1, ...path)())).size).toBe(paths.length);
  });

  test.each([
    ['successive tasks', (index) => [createRandom(1, 'abc', 2, index), createRandom(1, 'abc', 2, index + 1)]],
    [
      'one task in two rounds',
      (index) => [createRandom(1, 'abc', 2, index), createRandom(1, 'abc', 3, index)],
    ],
    ['successive seeds', (index) => [createRandom(index), createRandom(index + 1)]],
    ['one stream', (index) => new Array(2).fill(createRandom(1, index))],
  ])('the first numbers of %s are uniform and independent', (_, streams) => {
    const pairs = draws((index) => streams(2 * index).map((random) => random()), 20_000);
    const [first, second] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
    expect(correlationScore(first, second)).toBeLessThan(4);
    expect(gridScore(first, second)).toBeLessThan(4);
  });

  test.each([
    ['normal', (random) => random.normal(3, 2), 3, 4, 3],
    ['exponential', (random) => random.exponential(2), 0.5, 0.25, 9],
    ['gamma below shape 1', (random) => random.gamma(0.3, 2), 0.15, 0.075, 23],
    ['gamma', (random) => random.gamma(5), 5, 5, 4.2],
    ['small Poisson', (random) => random.poisson(2), 2, 2, 3.5],
    ['large Poisson', (random) => random.poisson(5000), 5000, 5000, 3],
    ['integer', (random) => random.integer(6), 2.5, 35 / 12, 1.8],
  ])('%s variates have the right mean and variance', (name, draw, expected, variance, kurtosis) => {
    const random = createRandom(name);
    const values = draws(() => draw(random));
    expect(Math.abs(mean(values) - expected)).toBeLessThan(4 * Math.sqrt(variance / COUNT));
    expect(Math.abs(standardDeviation(values) ** 2 / variance - 1)).toBeLessThan(
      4 * Math.sqrt((kurtosis - 1) / COUNT),
    );
  });

  test('takes one seed from a generator, and refuses what is no seed', () => {
    expect(resolveSeed(() => 0.5)).toBe(2 ** 47);
    expect(() => createRandom(NaN)).toThrow(/seed must be/);
    expect(() => createRandom(() => 2)).toThrow(/uniform number/);
    expect(() => createRandom(1, -1)).toThrow(/stream index/);
  });
});
