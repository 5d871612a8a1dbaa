// How often two sites share a rare year, where dependence lasts and where it fades. Run with: npx ts-node examples/tails.ts
import {
  brownResnick,
  gaussianCopula,
  huserWadsworth,
  inverted,
  maxMixture,
  poweredExponential,
  simulate,
  withNugget,
} from 'maxstable';

const sites = [
  [0, 0],
  [1, 0],
];
const field = { range: 3, smooth: 1 };
const options = { years: 200_000, seed: 1 };
const records = {
  'Brown-Resnick': simulate(brownResnick, field, sites, options),
  'with a nugget': simulate(withNugget(brownResnick), { ...field, nugget: 0.3 }, sites, options),
  inverted: simulate(inverted(brownResnick), field, sites, options),
  'Gaussian copula': simulate(gaussianCopula(poweredExponential), field, sites, options),
  'Huser-Wadsworth': simulate(huserWadsworth(poweredExponential), { ...field, delta: 0.7 }, sites, options),
  'max-mixture': simulate(maxMixture(poweredExponential), { ...field, share: 0.5 }, sites, options),
};

/** Of the years in which the first site passes its level of this return period, the share in which the second does. */
function sharedYears(record: number[][], period: number): number {
  const level = -1 / Math.log1p(-1 / period);
  const rare = record.filter(([first]) => first > level);
  return Number((rare.filter(([, second]) => second > level).length / rare.length).toFixed(2));
}

console.table(
  Object.entries(records).map(([model, record]) => ({
    model,
    ...Object.fromEntries([5, 50, 500].map((period) => [`${period} years`, sharedYears(record, period)])),
  })),
);
