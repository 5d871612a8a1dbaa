import type { AbcProblem } from '../../src/abc';
import { exponential, normal, uniform } from '../../src/random';
import reference from '../fixtures/reference/toy-abc.json';

export const [countsAnswer, normalAnswer] = reference.cases;

const logFactorial = (count: number): number => (count < 2 ? 0 : Math.log(count) + logFactorial(count - 1));

function repeat(length: number, draw: () => number): number[] {
  const values = [];
  while (values.length < length) values.push(draw());
  return values;
}

/** Poisson or geometric counts. The summaries are sufficient for the model and its parameter together. */
export const counts: AbcProblem<number[]> = {
  models: [
    {
      id: 'poisson',
      prior: { rate: exponential(1) },
      simulate: ({ rate }, random) => repeat(20, () => random.poisson(rate)),
    },
    {
      id: 'geometric',
      prior: { p: uniform(0, 1) },
      simulate: ({ p }, random) =>
        repeat(20, () => Math.min(100, Math.floor(Math.log(random()) / Math.log1p(-p)))),
    },
  ],
  observed: countsAnswer.data,
  summarize: (data) => [
    data.reduce((sum, count) => sum + count),
    data.reduce((sum, count) => sum + logFactorial(count), 0),
  ],
};

/** The mean of 25 unit normals, which is 0 or unknown. */
export const normalMean: AbcProblem<number[]> = {
  models: [
    { id: 'fixed', prior: {}, simulate: (_, random) => [random.normal(0, 0.2)] },
    { id: 'free', prior: { mu: normal(0, 1) }, simulate: ({ mu }, random) => [random.normal(mu, 0.2)] },
  ],
  observed: [0.428],
};

const estimates = [0.9, -0.5, 0.35, 0.1];

/** Nested regressions on four orthogonal covariates, whose coefficients are each estimated with an error of 0.2. */
export const regression: AbcProblem<number[]> = {
  models: [1, 2, 3, 4].map((size) => {
    const names = estimates.slice(0, size).map((_, index) => `b${index + 1}`);
    return {
      id: `terms-${size}`,
      prior: Object.fromEntries(names.map((name) => [name, normal(0, 1)])),
      simulate: (params, random) =>
        estimates.map((_, index) => random.normal(index < size ? params[names[index]] : 0, 0.2)),
    };
  }),
  observed: estimates,
};

/** Independent means with standard normal priors, each observed with the error of a mean of ten unit normals. */
export function meansInDimensions(count: number) {
  const names = Array.from({ length: count }, (_, index) => `mu${index + 1}`);
  const variance = 0.1;
  const observed = names.map((_, index) => Math.sin(index + 1));
  const problem: AbcProblem<number[]> = {
    models: [
      {
        id: 'means',
        prior: Object.fromEntries(names.map((name) => [name, normal(0, 1)])),
        simulate: (params, random) => names.map((name) => random.normal(params[name], Math.sqrt(variance))),
      },
    ],
    observed,
  };
  const answers = observed.map((value) => ({
    mean: value / (1 + variance),
    sd: Math.sqrt(variance / (1 + variance)),
  }));
  return { problem, exact: Object.fromEntries(names.map((name, index) => [name, answers[index]])) };
}
