// Are these counts Poisson or geometric? Run with: npx ts-node examples/abc.ts
import { exponential, smcAbc, uniform, type AbcProblem } from 'maxstable';

const observed = [0, 0, 1, 1, 0, 0, 2, 3, 0, 1, 3, 3, 2, 1, 0, 1, 1, 0, 1, 0];
const sum = (values: number[]) => values.reduce((total, value) => total + value);

const problem: AbcProblem<number[]> = {
  models: [
    {
      id: 'poisson',
      prior: { rate: exponential(1) },
      simulate: ({ rate }, random) => observed.map(() => random.poisson(rate)),
    },
    {
      id: 'geometric',
      prior: { p: uniform(0, 1) },
      simulate: ({ p }, random) => observed.map(() => Math.floor(Math.log(random()) / Math.log(1 - p))),
    },
  ],
  observed,
  summarize: (counts) => [sum(counts), sum(counts.map((count) => count ** 2))],
};

smcAbc(problem, { seed: 1 }).then(({ probabilities, intervals, posterior }) => {
  console.log(probabilities, intervals);
  console.table(posterior.poisson);
});
