import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createRandom } from '../../../src/random';

/** A small result for the Irish wind maxima: 12 stations, 18 years, five models. */
export const irishResult = (): any =>
  JSON.parse(readFileSync(join(__dirname, '../../fixtures/result-1.json'), 'utf8'));

/** The same stations with other values, and with the given particles as the posterior. */
export function resultWith(maxima, particles, result = irishResult()): any {
  return {
    ...result,
    data: { ...result.data, maxima, years: maxima.map((_, year) => year + 1) },
    particles: particles.map((particle) => ({ weight: 1 / particles.length, distance: 0, ...particle })),
  };
}

export function shuffleStation(maxima, station, seed): number[][] {
  const random = createRandom(seed, 'shuffle');
  const order = maxima.map((row) => [random(), row[station]]).sort((a, b) => a[0] - b[0]);
  return maxima.map((row, year) => row.with(station, order[year][1]));
}

/** Selections of a second or so. */
export const tiny = {
  seed: 1,
  statistics: 'paper',
  trainingSize: 600,
  particles: 60,
  initialDraws: 1200,
  maxRounds: 1,
} as const;
