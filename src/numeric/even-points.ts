import { normalCdf, normalQuantile } from './normal';
import { indices } from './sample';
import { student, tailAngle } from './student';

const PRIMES = [3, 5, 7, 11, 13];

/** The digits of `index` in `base`, mirrored about the point. */
function radicalInverse(index: number, base: number): number {
  let value = 0;
  for (let rest = index, unit = 1 / base; rest > 0; rest = Math.floor(rest / base), unit /= base)
    value += unit * (rest % base);
  return value;
}

/** Standard normal points that fill up to six dimensions evenly (Hammersley's), for averages that need no seed. */
export function normalPoints(count: number, dimensions: number): number[][] {
  const bases = PRIMES.slice(0, dimensions - 1);
  return indices(count).map((index) =>
    [(index + 0.5) / count, ...bases.map((base) => radicalInverse(index + 1, base))].map(normalQuantile),
  );
}

/** The value of Student's t that is as rare as a standard normal score. It works from the tail, so any score will do. */
export function studentAtScore(score: number, dof: number): number {
  const angle = tailAngle(student(dof), Math.log(normalCdf(-Math.abs(score)))).value;
  return Math.sign(score) * Math.sqrt(dof) * Math.sinh(angle);
}
