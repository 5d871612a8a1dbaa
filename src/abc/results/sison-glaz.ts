import gammaln from '@stdlib/math-base-special-gammaln';
import { sum } from '../../numeric/sample';
import { checkInteger, checkKeys, checkNumber, isList } from '../../validation/checks';
import { refuse } from '../../validation/errors';

/** A range of values. */
export interface Interval {
  /** Its lower end. */
  lower: number;
  /** Its upper end. */
  upper: number;
}

function poissonMass(count: number, mean: number): number {
  return mean === 0 ? Number(count === 0) : Math.exp(count * Math.log(mean) - mean - gammaln(count + 1));
}

/** The mass and the first four cumulants of a Poisson count kept within `halfWidth` of its mean. */
function truncatedPoisson(mean: number, halfWidth: number): { mass: number; cumulants: number[] } {
  const sums = [0, 0, 0, 0, 0];
  const first = Math.max(0, mean - halfWidth);
  for (
    let count = first, mass = poissonMass(first, mean);
    count <= mean + halfWidth;
    mass *= mean / ++count
  ) {
    for (let power = 0, term = mass; power <= 4; power++, term *= count - mean) sums[power] += term;
  }
  const [, m1, m2, m3, m4] = sums.map((value) => value / sums[0]);
  const variance = m2 - m1 ** 2;
  const third = m3 - 3 * m1 * m2 + 2 * m1 ** 3;
  const fourth = m4 - 4 * m1 * m3 + 6 * m1 ** 2 * m2 - 3 * m1 ** 4;
  return { mass: sums[0], cumulants: [mean + m1, variance, third, fourth - 3 * variance ** 2] };
}

/** P(every multinomial count is within `halfWidth` of its mean), by Levin's Edgeworth expansion. */
function boxProbability(counts: number[], total: number, halfWidth: number): number {
  if (halfWidth >= total) return 1;
  const cells = counts.map((count) => truncatedPoisson(count, halfWidth));
  const [mean, variance, third, fourth] = [0, 1, 2, 3].map((order) =>
    sum(cells.map(({ cumulants }) => cumulants[order])),
  );
  const z = (total - mean) / Math.sqrt(variance);
  const skewness = third / variance ** 1.5;
  const expansion =
    1 +
    (skewness * (z ** 3 - 3 * z)) / 6 +
    ((fourth / variance ** 2) * (z ** 4 - 6 * z ** 2 + 3)) / 24 +
    (skewness ** 2 * (z ** 6 - 15 * z ** 4 + 45 * z ** 2 - 15)) / 72;
  const density = (expansion * Math.exp(-(z ** 2) / 2)) / Math.sqrt(2 * Math.PI * variance);
  return cells.reduce((product, { mass }) => product * mass, density / poissonMass(total, total));
}

/**
 * Simultaneous intervals for multinomial proportions (Sison and Glaz 1995): [(x - c) / n, (x + c + 2 gamma) / n],
 * where c is the last half-width that covers at most `level` (default 0.95) and gamma interpolates to c + 1.
 * The counts must come from independent draws.
 *
 * @throws {@link InputError} unless the counts are non-negative integers, not all 0.
 * @example
 * ```ts
 * import { sisonGlaz } from 'maxstable/abc';
 *
 * console.log(sisonGlaz([67, 153, 1260, 175, 345], { level: 0.95 }));
 * ```
 */
export function sisonGlaz(counts: ArrayLike<number>, options: { level?: number } = {}): Interval[] {
  checkKeys('options', options, ['level']);
  const level = checkNumber('level', options.level ?? 0.95, { above: 0, below: 1 });
  if (!isList(counts)) refuse('counts', 'an array of counts', counts);
  const cells = Array.from(counts, (count, index) => checkInteger(`counts[${index}]`, count, { min: 0 }));
  const total = checkInteger('The sum of counts', sum(cells), { min: 1, max: 1e8 });

  // With every draw in one cell the box always holds, and the expansion means nothing: use the exact binomial bound.
  if (cells.includes(total)) {
    const bound = cells.length > 1 ? ((1 - level) / 2) ** (1 / total) : 1;
    return cells.map((count) => (count > 0 ? { lower: bound, upper: 1 } : { lower: 0, upper: 1 - bound }));
  }

  let halfWidth = 0;
  let covered = 0;
  let next = boxProbability(cells, total, 1);
  // No level that a double can hold needs more than ten standard deviations.
  while (next <= level && halfWidth < 10 * Math.sqrt(total)) {
    covered = next;
    next = boxProbability(cells, total, ++halfWidth + 1);
  }
  const gamma = next > level ? (level - covered) / (next - covered) : 1;
  return cells.map((count) => ({
    lower: Math.max(0, (count - halfWidth) / total),
    upper: Math.min(1, (count + halfWidth + 2 * gamma) / total),
  }));
}
