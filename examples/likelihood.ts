// Pairwise-likelihood fits, compared by CLIC. Run with: npx ts-node examples/likelihood.ts
import { brownResnick, createRandom, fitPairwise, paperModels, simulate } from 'maxstable';

const random = createRandom(1);
const sites = Array.from({ length: 15 }, () => [4 * random(), 4 * random()]);
const data = simulate(brownResnick, { range: 3, smooth: 1, angle: 0.5, ratio: 2 }, sites, {
  years: 100,
  seed: 1,
});

const { params, standardErrors } = fitPairwise(brownResnick, sites, data);
console.table({ estimate: params, 'standard error': standardErrors });

for (const model of paperModels()) {
  const { clic, warnings } = fitPairwise(model, sites, data);
  console.log(model.id.padEnd(18), clic.toFixed(1), ...warnings);
}
