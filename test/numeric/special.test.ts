import { describe, expect, it } from 'vitest';
import { scaledBesselK } from '../../src/numeric/bessel';
import { bivariateCdf } from '../../src/numeric/bivariate';
import { millsRatio, normalCdf } from '../../src/numeric/normal';
import { logCosh, logTail, student, studentCdf, tailAngle } from '../../src/numeric/student';
import { expectClose, referenceCases } from '../support/spatial';

const casesOf = (fn) => referenceCases('special').filter((entry) => entry.fn === fn);

describe('special functions against 60-digit values', () => {
  it('Bessel K', () => {
    for (const { order, x, logValue } of casesOf('besselK')) {
      const { value, shift } = scaledBesselK(order)(x);
      const actual = Math.log(value) - shift - order * Math.log(x / 2);
      expectClose(actual, logValue, 1e-15, 1e-13, `K_${order}(${x})`);
    }
  });

  it("Student's cdf, density and slope in dof", () => {
    for (const { dof, x, cdf, logCdf, dCdfDDof, logPdf } of casesOf('tCdf')) {
      const label = `dof ${dof}, x ${x}`;
      const distribution = student(dof);
      const phi = Math.asinh(Math.abs(x) / Math.sqrt(dof));
      const tail = logTail(distribution, phi);
      expectClose(studentCdf(x, dof), cdf, 1e-12, 1e-305, label);
      expectClose(x < 0 ? tail.value : Math.log1p(-Math.exp(tail.value)), logCdf, 1e-12, 1e-305, label);
      expectClose(
        Math.log(distribution.peak / Math.sqrt(dof)) - (dof + 1) * logCosh(phi),
        logPdf,
        1e-13,
        1e-13,
        label,
      );
      const slopeAtFixedX =
        Math.exp(tail.value) * tail.slope +
        (distribution.peak * Math.exp(-dof * logCosh(phi)) * Math.tanh(phi)) / (2 * dof);
      expectClose(
        x < 0 ? slopeAtFixedX : -slopeAtFixedX,
        dCdfDDof,
        1e-9,
        Math.abs(x) < 0.1 ? 1e-13 : 1e-305,
        label,
      );
    }
  });

  it("Student's quantile and its slope in dof", () => {
    for (const { dof, p, value, dDof } of casesOf('tQuantile')) {
      const sign = p < 0.5 ? -1 : 1;
      const angle = tailAngle(student(dof), Math.log(Math.min(p, 1 - p)));
      const x = sign * Math.sqrt(dof) * Math.sinh(angle.value);
      expectClose(x, value, 1e-11, 1e-13, `dof ${dof}, p ${p}`);
      expectClose(
        x / (2 * dof) + sign * Math.sqrt(dof) * Math.cosh(angle.value) * angle.slope,
        dDof,
        1e-9,
        1e-12,
      );
    }
  });
});

it("Mills' ratio joins its two methods and follows its asymptote", () => {
  expectClose(millsRatio(6), millsRatio(6 - 1e-15), 1e-13);
  expectClose(millsRatio(1e4), 1e-4 - 1e-12, 1e-14);
});

it('bivariate probabilities match the closed forms', () => {
  for (const correlation of [-0.99, 0, 0.6, 0.9999]) {
    for (const dof of [1.2, Infinity]) {
      expectClose(bivariateCdf(0, 0, correlation, dof), 0.25 + Math.asin(correlation) / (2 * Math.PI), 1e-13);
    }
  }
  expect(bivariateCdf(0.3, 1.4, 0, Infinity)).toBeCloseTo(normalCdf(0.3) * normalCdf(1.4), 13);
});
