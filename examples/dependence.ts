// Estimated against true extremal coefficients. Run with: npx ts-node examples/dependence.ts
import { brownResnick, extremalCoefficient, pairDependence, simulate } from 'maxstable';

const sites = [
  [0, 0],
  [1, 0],
  [0, 2],
  [5, 4],
];
const params = { range: 3, smooth: 1 };
const data = simulate(brownResnick, params, sites, { years: 500, seed: 1 });

console.table(
  pairDependence(sites, data).map((pair) => ({
    distance: pair.distance.toFixed(2),
    tau: pair.kendallTau?.toFixed(2),
    estimated: pair.extremalCoefficient?.toFixed(2),
    true: extremalCoefficient(
      brownResnick,
      params,
      pair.sites.map((site) => sites[site]),
    ).toFixed(2),
  })),
);
