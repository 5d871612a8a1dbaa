import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { indices } from '../../src/numeric/sample';
import { createRandom } from '../../src/random/generator';
import {
  fitLinear,
  fitMultinomial,
  predictLinear,
  predictMultinomial,
  stepwiseLinear,
  stepwiseMultinomial,
} from '../../src/regression';
import { readDesign } from '../../src/regression/design';
import { fitLinearDesign } from '../../src/regression/linear';
import { LogitLikelihood } from '../../src/regression/logit-likelihood';
import reference from '../fixtures/reference/regression.json';

const cases: any[] = reference.cases;
const pick = (x, columns) => x.map((row) => columns.map((column) => row[column]));
const expectRelative = (value, expected, tolerance) =>
  expect(Math.abs(value / expected - 1)).toBeLessThan(tolerance);

/** Correlated columns, of which the first three matter. `tail` is the power of a Pareto factor on the even ones. */
function problem(seed, rows, columns, classes, tail = 0) {
  const random = createRandom(seed);
  const y = indices(rows).map((row) => row % classes);
  const x = y.map((label) => {
    const [shared, factor] = [random.normal(), random() ** -tail];
    return indices(columns).map(
      (j) => (shared + random.normal(j < 3 && j === label ? 0.7 : 0, 0.7)) * (j % 2 ? 1 : factor),
    );
  });
  return { x, y };
}

/** Backward selection with a fit from scratch for every candidate. */
function exhaustive(fit, x, y) {
  let kept = indices(x[0].length);
  for (let aic = fit(x, y).aic; kept.length > 0;) {
    const options = kept.map((lost) => kept.filter((column) => column !== lost));
    const aics = options.map((columns) => fit(pick(x, columns), y).aic);
    if (Math.min(...aics) >= aic) break;
    aic = Math.min(...aics);
    kept = options[aics.indexOf(aic)];
  }
  return kept;
}

describe.each(cases)('against R: $kind', ({ kind, x, y, names, full, selected, path }) => {
  const [fitAll, select]: any[] =
    kind === 'linear' ? [fitLinear, stepwiseLinear] : [fitMultinomial, stepwiseMultinomial];

  it('has the same terms, coefficients and AIC', () => {
    for (const [fit, expected] of [
      [fitAll(x, y, { names }), full],
      [select(x, y, { names }), selected],
    ]) {
      expect(fit.terms).toEqual(expected.terms);
      expect(fit.aic).toBeCloseTo(expected.aic, 8);
      expect(fit.warnings).toEqual([]);
      expect(JSON.parse(JSON.stringify(fit))).toEqual(fit);
      if (kind === 'linear') {
        expectRelative(fit.intercept, expected.intercept, 1e-9);
        fit.terms.forEach((term, j) =>
          expectRelative(fit.coefficients[j], expected.coefficients[term], 1e-9),
        );
        const rss = predictLinear(fit, x).reduce((total, value, row) => total + (value - y[row]) ** 2, 0);
        expectRelative(rss, expected.rss, 1e-10);
        continue;
      }
      for (const { class: label, intercept, coefficients } of expected.classes) {
        expect(fit.intercepts[label]).toBeCloseTo(intercept, 5);
        fit.terms.forEach((term, j) => expect(fit.coefficients[label][j]).toBeCloseTo(coefficients[term], 5));
      }
      predictMultinomial(fit, x.slice(0, 3))
        .flat()
        .forEach((p, index) => expect(p).toBeCloseTo(expected.fittedFirstRows.flat()[index], 6));
    }
  });

  it('takes the same path', () => {
    expect(select(x, y, { names }).path).toEqual(
      path.map(({ dropped, aic }) => ({ dropped, aic: expect.closeTo(aic, 5) })),
    );
  });

  it('leaves out constant and collinear columns', () => {
    const fit = select(
      x.map((row) => [...row, 0.1, 2 * row[0] - row[1] + 3]),
      y,
      { names: [...names, 'flat', 'mix'] },
    );
    expect(fit.terms).toEqual(selected.terms);
    expect(fit.warnings).toEqual([
      expect.stringMatching(/constant: flat/),
      expect.stringMatching(/collinear.*mix/),
    ]);
  });

  it('ignores units', () => {
    const fit = select(
      x.map((row) => row.map((value, j) => (value + 100) * 10 ** (40 * j - 120))),
      y,
      { names },
    );
    expect(fit.terms).toEqual(selected.terms);
    expect(fit.aic).toBeCloseTo(selected.aic, 6);
  });
});

describe('selection', () => {
  it('keeps what an exhaustive search keeps, with light and heavy tails', () => {
    fc.assert(
      fc.property(
        fc.nat(),
        fc.integer({ min: 2, max: 4 }),
        fc.constantFrom(0, 1, 3),
        (seed, classes, tail) => {
          const { x, y } = problem(seed, 301, 6, classes, tail);
          expect(stepwiseMultinomial(x, y).columns).toEqual(exhaustive(fitMultinomial, x, y));
          expect(stepwiseLinear(x, y).columns).toEqual(exhaustive(fitLinear, x, y));
        },
      ),
      { seed: 1, numRuns: 12 },
    );
  });

  it('gives each of several responses its own selection', () => {
    const { x, y } = cases[0];
    const other = x.map((row, index) => row[2] + Math.sin(index));
    expect(fitLinearDesign(readDesign(x), [y, other])).toEqual([
      stepwiseLinear(x, y),
      stepwiseLinear(x, other),
    ]);
  });
});

describe('hard designs', () => {
  it('keeps two columns that share a huge outlier', () => {
    const { x } = problem(1, 200, 2, 2);
    x[0] = [1e10, 2e10];
    const fit = fitLinear(
      x,
      x.map(([a, b], row) => 1 + 2 * a - b + 0.01 * Math.sin(row)),
    );
    expect(fit.coefficients).toEqual([expect.closeTo(2, 2), expect.closeTo(-1, 2)]);
  });

  it('is not held back by a huge outlier on the right side', () => {
    const { x, y } = problem(2, 400, 2, 2);
    const fit = fitMultinomial([...x, [-1e10, 1e10]], [...y, 1]);
    expect(fit.logLik).toBeCloseTo(fitMultinomial(x, y).logLik, 6);
    expect(fit.warnings).toEqual([]);
  });

  it('loses just the column of a huge outlier on the wrong side', () => {
    const { x, y } = problem(2, 400, 2, 2);
    const fit = fitMultinomial([...x, [0, 1e10]], [...y, 0]);
    expect(fit.logLik).toBeCloseTo(fitMultinomial(pick(x, [0]), y).logLik, 4);
  });

  it('names a separating column, keeps it and predicts by it', () => {
    const { x, y } = problem(3, 150, 3, 3);
    const wider = x.map((row, index) => [...row, (y[index] === 2 ? 5 : 0) + Math.sin(index)]);
    const fit = stepwiseMultinomial(wider, y);
    expect(fit.warnings).toEqual([expect.stringMatching(/separated by x4,/)]);
    expect(fit.terms).toContain('x4');
    predictMultinomial(fit, wider).forEach((p, row) => expect(p[2]).toBeCloseTo(y[row] === 2 ? 1 : 0, 5));
  });

  it('reports separation by a combination, and drops the rest', () => {
    const { x } = problem(4, 100, 4, 2);
    const fit = stepwiseMultinomial(
      x,
      x.map((row) => Number(row[0] > row[1])),
    );
    expect(fit.warnings).toEqual([expect.stringMatching(/columns together/)]);
    expect(fit.terms).toEqual(['x1', 'x2']);
    expect(fit.aic).toBeCloseTo(6, 4);
  });

  it('stays finite on any small table', () => {
    const row = fc.tuple(
      fc.array(fc.integer({ min: -2, max: 2 }), { minLength: 4, maxLength: 4 }),
      fc.nat(2),
    );
    fc.assert(
      fc.property(fc.array(row, { minLength: 3, maxLength: 12 }), (rows) => {
        const x = rows.map(([values]) => values);
        const y = rows.map(([, label], index) => (index < 3 ? index : label));
        for (const fit of [stepwiseLinear(x, y), stepwiseMultinomial(x, y)]) {
          expect(JSON.parse(JSON.stringify(fit))).toEqual(fit);
          expect(fit.warnings.join()).not.toMatch(/converge/);
        }
      }),
      { seed: 2, numRuns: 150 },
    );
  });

  it('says when a linear fit is exact', () => {
    const { x } = cases[0];
    const fit = stepwiseLinear(
      x,
      x.map((row) => 3 * row[1] + 1),
    );
    expect(fit).toMatchObject({ terms: ['x2'], warnings: [expect.stringMatching(/exact/)] });
  });
});

it('holds the kernels to the plain gradient and Hessian', () => {
  const { x, y } = problem(5, 603, 5, 4, 1);
  const likelihood = new LogitLikelihood(
    indices(5).map((j) => Float64Array.from(x, (row) => row[j])),
    y,
    4,
  );
  const beta = Float64Array.from(indices(18), (index) => Math.sin(index) / 50);
  const [gradient, hessian, actual] = [18, 324, 324].map((length) => new Float64Array(length));
  x.forEach((values, row) => {
    const z = [1, ...values];
    const odds = indices(3).map((k) =>
      Math.exp(z.reduce((total, value, j) => total + value * beta[3 * j + k], 0)),
    );
    const p = odds.map((value) => value / (1 + odds[0] + odds[1] + odds[2]));
    for (const a of indices(18)) {
      gradient[a] += z[Math.floor(a / 3)] * (p[a % 3] - Number(y[row] === (a % 3) + 1));
      for (const b of indices(a + 1))
        hessian[18 * a + b] +=
          z[Math.floor(a / 3)] * z[Math.floor(b / 3)] * p[a % 3] * (Number(a % 3 === b % 3) - p[b % 3]);
    }
  });
  likelihood.setOrigin(beta);
  for (const range of [likelihood.bulk, likelihood.far]) {
    likelihood.evaluate(range, 0);
    likelihood.addHessian(range, actual);
  }
  likelihood.gradient().forEach((value, a) => expectRelative(value, gradient[a], 1e-10));
  for (const a of indices(18))
    for (const b of indices(a + 1)) expectRelative(actual[18 * a + b], hessian[18 * a + b], 1e-9);
});

it.each([
  [() => fitLinear([[1], [NaN]], [1, 2]), /x\[1\]\[0\] must be a finite number/],
  [() => fitLinear([[1], [2, 3]], [1, 2]), /x\[1\] must have 1 values/],
  [() => fitLinear([[1], [2]], [1]), /y must have 2 values/],
  [() => fitLinear([[1], [2]], [1, null as any]), /y\[1\]/],
  [() => stepwiseLinear([[1], [2]], [1, 2], { name: [] } as any), /unknown key "name"/],
  [
    () =>
      stepwiseLinear(
        [
          [1, 2],
          [2, 1],
        ],
        [1, 2],
        { names: ['a', 'a'] },
      ),
    /distinct/,
  ],
  [() => fitMultinomial([[1], [2]], [1, 2]), /has no 0/],
  [() => fitMultinomial([[1], [2]], [0, 0]), /at least 2 classes/],
  [() => fitMultinomial([[1], [2]], [0, 0.5]), /y\[1\] must be an integer/],
  [() => predictLinear(fitLinear([[1], [2]], [1, 2]), [[1, 2]]), /must have 1 values/],
  [() => predictMultinomial(fitLinear([[1], [2]], [1, 2]) as any, [[1]]), /result of fitMultinomial/],
])('refuses bad input %#', (call, message) => expect(call).toThrow(message));
