// Fits and checks each Irish station's yearly wind maxima. Run with: npx ts-node examples/margins.ts
import { readFileSync } from 'node:fs';
import { fitGev, gevQuantile, kolmogorovSmirnov, ljungBox, mannKendall } from 'maxstable';

const [header, ...rows] = readFileSync(`${__dirname}/data/irish-wind/maxima.csv`, 'utf8')
  .trim()
  .split('\n')
  .map((line) => line.trim().split(','));
const round = (value: number): number => Number(value.toFixed(2));

const stations = header.slice(1).map((station, site) => {
  const values = rows.map((row) => Number(row[site + 1]));
  const fit = fitGev(values);
  for (const warning of fit.warnings) console.warn(`${station}: ${warning}`);
  return {
    station,
    location: round(fit.location),
    scale: round(fit.scale),
    shape: round(fit.shape),
    '50-year level': round(gevQuantile(1 - 1 / 50, fit)),
    'p (fit)': round(kolmogorovSmirnov(values, { seed: 1 }).pValue),
    'p (autocorrelation)': round(ljungBox(values).pValue),
    'p (trend)': round(mannKendall(values).pValue),
  };
});
console.table(stations);
