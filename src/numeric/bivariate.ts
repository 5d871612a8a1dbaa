import { normalCdf, normalQuantile } from './normal';
import { integrate } from './quadrature';
import { logCosh, student, studentCdf, tailAngle } from './student';

/** Of the quadrature's nodes: for full precision, and for about seven digits. */
const FINE = 64;
const QUICK = 8;

/**
 * P(X <= x, Y <= y) for a standard bivariate Student pair, or a normal one if `dof` is infinite. It integrates the
 * probability's slope in the angle acos(correlation) (Plackett 1954) from complete dependence.
 */
export function bivariateCdf(x: number, y: number, correlation: number, dof: number): number {
  const isNormal = dof === Infinity;
  const atComplete = isNormal ? normalCdf(Math.min(x, y)) : studentCdf(Math.min(x, y), dof);
  if (correlation >= 1) return atComplete;
  function slope(angle: number): number {
    const form = ((x - y) ** 2 + 4 * x * y * Math.sin(angle / 2) ** 2) / Math.sin(angle) ** 2;
    return isNormal ? Math.exp(-form / 2) : (1 + form / dof) ** (-dof / 2);
  }
  return atComplete - integrate(slope, Math.acos(Math.max(-1, correlation)), FINE) / (2 * Math.PI);
}

/**
 * An elliptical pair is a radius times a uniform direction. Both values exceed x >= 0 with the chance
 * 1/pi times the integral of P(radius > x / sin(angle)), up to the angle acos(-correlation) / 2. Nothing cancels, however
 * small the chance. Below the median the pair's symmetry applies.
 */
function bothExceed(
  chance: number,
  radiusExceeds: (sine: number) => number,
): (dissimilarity: number) => number {
  const belowMedian = Math.max(0, 2 * chance - 1);
  return (dissimilarity) => {
    const reach = Math.atan2(Math.sqrt(2 - dissimilarity), Math.sqrt(dissimilarity));
    if (reach === 0) return belowMedian;
    return belowMedian + integrate((angle) => radiusExceeds(Math.sin(angle)), reach, QUICK) / Math.PI;
  };
}

/** Against 1 - correlation, the chance that two normals both exceed the level that each exceeds with `chance`. */
export function bothNormalsExceed(chance: number): (dissimilarity: number) => number {
  const level = normalQuantile(chance);
  return bothExceed(chance, (sine) => Math.exp(-((level / sine) ** 2) / 2));
}

/** The same for a Student pair, whose squared radius exceeds dof r with the chance (1 + r)^(-dof / 2). */
export function bothStudentsExceed(chance: number, dof: number): (dissimilarity: number) => number {
  const angle = tailAngle(student(dof), Math.log(Math.min(chance, 1 - chance))).value;
  const [level, squared] = [logCosh(angle), Math.tanh(angle) ** 2];
  return bothExceed(chance, (sine) =>
    Math.exp(-dof * (level + Math.log(1 - squared + squared / sine ** 2) / 2)),
  );
}
