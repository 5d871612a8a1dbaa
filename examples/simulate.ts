// Exact simulation from each model. Run with: npx ts-node examples/simulate.ts
import { brownResnick, extremalT, matern, simulate, tCopula } from 'maxstable';

const sites = [
  [0, 0],
  [1, 0],
  [0, 2],
  [3, 1],
];
const options = { years: 100_000, seed: 1 };
const level = -1 / Math.log(1 - 1 / 50); // the 50-year level on the unit Frechet scale
const allAtOnce = (years: number[][]): number =>
  years.filter((row) => row.every((z) => z > level)).length / years.length;

console.log('The yearly chance that all four sites exceed their 50-year level:');
console.table({
  'Brown-Resnick': allAtOnce(simulate(brownResnick, { range: 3, smooth: 1 }, sites, options)),
  'extremal-t': allAtOnce(simulate(extremalT(matern), { range: 3, smooth: 1, dof: 2.3 }, sites, options)),
  't copula': allAtOnce(simulate(tCopula(matern), { range: 3, smooth: 1, dof: 2.3 }, sites, options)),
});
