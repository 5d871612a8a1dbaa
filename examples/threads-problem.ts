// The problem of threads.ts: do these arrivals come steadily, or in bursts? Each thread loads this module itself.
import { logUniform, type AbcProblem, type Random } from 'maxstable';

const observed = [3, 1, 7, 2, 10, 4, 1, 2, 6, 9, 2, 3, 8, 1, 5, 3, 4, 8, 2, 6];
const mean = (values: number[]) => values.reduce((total, value) => total + value) / values.length;
const days = (rate: () => number, random: Random) => observed.map(() => random.poisson(rate()));

export const problem: AbcProblem<number[]> = {
  models: [
    {
      id: 'steady',
      prior: { rate: logUniform(0.5, 50) },
      simulate: ({ rate }, random) => days(() => rate, random),
    },
    {
      id: 'bursts',
      prior: { rate: logUniform(0.5, 50), shape: logUniform(0.2, 20) },
      simulate: ({ rate, shape }, random) => days(() => random.gamma(shape, shape / rate), random),
    },
  ],
  observed,
  summarize: (counts) => [Math.sqrt(mean(counts)), mean(counts.map(Math.sqrt))],
};
