import { normalCdf } from './normal';
import { studentCdf } from './student';

/** Tanh-sinh quadrature over (0, upper), which is untroubled by steep ends. */
function integrate(integrand: (x: number) => number, upper: number): number {
  const step = 1 / 64;
  let total = 0;
  for (let t = -3.25; t <= 3.25; t += step) {
    const share = 1 / (1 + Math.exp(-Math.PI * Math.sinh(t)));
    total += integrand(upper * share) * Math.PI * Math.cosh(t) * share * (1 - share);
  }
  return total * step * upper;
}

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
  return atComplete - integrate(slope, Math.acos(Math.max(-1, correlation))) / (2 * Math.PI);
}
