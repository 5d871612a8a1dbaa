import { expect, it } from 'vitest';
import { minimize } from '../../src/numeric/minimize';

function rosenbrock([x, y]: any, gradient) {
  gradient.set([-400 * x * (y - x * x) - 2 * (1 - x), 200 * (y - x * x)]);
  return 100 * (y - x * x) ** 2 + (1 - x) ** 2;
}

it("finds the minimum of Rosenbrock's valley", () => {
  const { point, converged } = minimize(rosenbrock, [-1.2, 1]);
  expect(converged).toBe(true);
  for (const value of point) expect(value).toBeCloseTo(1, 6);
});

it('stops on a bound, at the minimum along it', () => {
  const { point, converged } = minimize(rosenbrock, [-1.2, 1], { upper: [0.5, 9] });
  expect([converged, point[0]]).toEqual([true, 0.5]);
  expect(point[1]).toBeCloseTo(0.25, 7);
});

it('backs away from undefined values, and does not claim a start that has none', () => {
  const objective = ([x]: any, gradient) => ((gradient[0] = 1 - 0.01 / x), x - 0.01 * Math.log(x));
  expect(minimize(objective, [0.7]).point[0]).toBeCloseTo(0.01, 7);
  expect(minimize(objective, [-1]).converged).toBe(false);
});
