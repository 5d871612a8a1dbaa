/*
 * The max-stable bivariate densities. kernels/likelihood/max-stable.ts is their tuned twin.
 *
 * A max-stable pair with z1 <= z2 has the exponent V = F(w)/z1 + F(v)/z2 and the density
 * exp(-V) (F(w) F(v) + joint) / (z1 z2)^2. When v < 0 both F(v) and `joint` can underflow, so their common factor,
 * the density at v, is taken out and carried as a logarithm.
 */
import type { FullParams } from '../../correlation/parameters';
import { millsRatio, normalLogDensity } from '../../numeric/normal';
import { student, tailFactor, type Student } from '../../numeric/student';
import { isKernelDof, millsTable, studentTable } from '../../numeric/tail-table';
import type { PairDensity, Term } from './density';

function brownResnickTerm(first: number, second: number, semivariogram: number): Term {
  const [low, high] = first < second ? [first, second] : [second, first];
  const a = Math.sqrt(2 * semivariogram);
  const gap = Math.log(high / low) / a;
  const [w, v] = [a / 2 + gap, a / 2 - gap];
  const densityW = Math.exp(normalLogDensity(w));
  const cdfW = 1 - densityW * millsRatio(w);

  const logScale = v < 0 ? normalLogDensity(v) : 0;
  const densityV = Math.exp(normalLogDensity(v) - logScale);
  const cdfV = v < 0 ? millsRatio(-v) : 1 - densityV * millsRatio(v);
  const joint = (low * densityV) / a;
  const total = cdfW * cdfV + joint;

  const exponent = cdfW / low + (Math.exp(logScale) * cdfV) / high;
  const totalSlope = (densityW * v * cdfV + cdfW * densityV * w - joint * (1 + w * v)) / a;
  return [
    logScale + Math.log(total) - exponent - 2 * Math.log(low * high),
    (totalSlope / total - densityW / low) / a,
  ];
}

/**
 * F is Student's with dof + 1 degrees of freedom, and w and v are its hyperbolic angles. With u = log(z2/z1) / dof,
 * q = exp(-u), d = 1 - correlation, D = d (2 - d) and T = (1 - q)^2 + 2 d q:
 *
 *   tanh w = (1 - q + d q) / sqrt(T)     cosh v = sqrt(T / D)     dw/dd = tanh v / D     dw/du = 1 / sqrt(T)
 *   tanh v = (d - 1 + q) / sqrt(T)       cosh w = cosh v / q      dv/dd = tanh w / D     dv/du = -q / sqrt(T)
 */
function extremalTTerm(first: number, second: number, d: number, dof: number, raised: Student): Term {
  const [low, high] = first < second ? [first, second] : [second, first];
  const { dof: m, peak, peakSlope } = raised;
  const u = Math.log(high / low) / dof;
  const [q, rest] = [Math.exp(-u), -Math.expm1(-u)];
  const determinant = d * (2 - d);
  const root = Math.sqrt(rest * rest + 2 * d * q);
  const [tanhW, tanhV] = [(rest + d * q) / root, (d - rest) / root];
  const logCoshV = Math.log((root * root) / determinant) / 2;

  const powerW = Math.exp(-m * (logCoshV + u));
  const factorW = tailFactor(raised, Math.max(0, 1 - tanhW) / 2);
  const cdfW = 1 - powerW * factorW.value;
  const slopeW = (peak * powerW * tanhV) / determinant;
  const dofSlopeW = powerW * ((logCoshV + u) * factorW.value - factorW.slope - (peak * u) / (dof * root));

  const isBelow = tanhV < 0;
  const logScale = isBelow ? -m * logCoshV : 0;
  const powerV = Math.exp(-m * logCoshV - logScale);
  const factorV = tailFactor(raised, Math.max(0, 1 - Math.abs(tanhV)) / 2);
  const cdfV = isBelow ? factorV.value : 1 - powerV * factorV.value;
  const slopeV = (peak * powerV * tanhW) / determinant;
  const tailSlopeV = factorV.slope - logCoshV * factorV.value;
  const dofSlopeV = powerV * ((isBelow ? tailSlopeV : -tailSlopeV) + (peak * u * q) / (dof * root));

  const joint = (low * peak * powerV * q) / (dof * root);
  const jointSlope = (-m * tanhV * tanhW) / determinant - q / (root * root);
  const jointDofSlope = peakSlope - 1 / dof - logCoshV - (u / dof) * (((m + 1) * q * tanhV) / root - 1);

  const total = cdfW * cdfV + joint;
  const weightV = Math.exp(logScale) / high;
  const [perCdfW, perCdfV, share] = [cdfV / total - 1 / low, cdfW / total - weightV, joint / total];
  return [
    logScale + Math.log(total) - cdfW / low - weightV * cdfV - 2 * Math.log(low * high),
    perCdfW * slopeW + perCdfV * slopeV + share * jointSlope,
    perCdfW * dofSlopeW + perCdfV * dofSlopeV + share * jointDofSlope,
  ];
}

export function brownResnickDensity(): PairDensity {
  return {
    parts: 2,
    bind: (values) => (first, second, semivariogram) =>
      brownResnickTerm(values[first], values[second], semivariogram),
    tuned: { prepare: 'prepareMaxStable', pair: 'brownResnickPair', table: millsTable() },
  };
}

export function extremalTDensity({ dof }: FullParams): PairDensity {
  const distribution = student(dof + 1);
  return {
    parts: 3,
    bind: (values) => (first, second, d) =>
      extremalTTerm(values[first], values[second], d, dof, distribution),
    tuned: isKernelDof(dof)
      ? {
          prepare: 'prepareMaxStable',
          pair: 'extremalTPair',
          table: studentTable(dof + 1),
          student: { dof, distribution },
        }
      : undefined,
  };
}
