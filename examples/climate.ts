// Risk in a warming climate, on simulated heat at nine stations. Run with: npx ts-node examples/climate.ts [--quick]
import {
  brownResnick,
  compareClimates,
  fitMargins,
  frechetToGev,
  jointExceedance,
  quickSettings,
  returnLevels,
  selectModel,
  simulate,
} from 'maxstable';
import { threadPool } from 'maxstable/node';

// Sixty summers that warm by 0.05 degrees a year.
const sites = [0, 1, 2].flatMap((x) => [0, 1, 2].map((y) => [x, y]));
const years = Array.from({ length: 60 }, (_, index) => 1961 + index);
const maxima = simulate(brownResnick, { range: 1.5, smooth: 1 }, sites, { years: years.length, seed: 1 }).map(
  (row, index) =>
    row.map((value) => frechetToGev(value, { location: 34 + 0.05 * index, scale: 1.5, shape: -0.2 })),
);
const data = { sites, maxima, years, unit: '°C' };

async function main(): Promise<void> {
  console.log('Without a trend:', fitMargins(data).warnings);

  const run = { seed: 1, executor: threadPool() };
  const settings = process.argv.includes('--quick') ? quickSettings : {};
  const result = await selectModel(data, { trend: 'shift', shape: 'shared', ...settings, ...run });
  console.table({ 'warming a year': result.trend?.slope, shape: result.shape }, [
    'estimate',
    'lower',
    'upper',
  ]);

  console.log('50-year levels in the climate of 2020:');
  const { stations } = returnLevels(result, { returnPeriod: 50, year: 2020 });
  console.table(stations, ['id', 'estimate', 'lower', 'upper', 'predictive']);

  const event = { thresholds: 39, atLeast: 5, ...run };
  const { ratio, levelChange } = await compareClimates(result, { ...event, from: 1961, to: 2020 });
  console.log('39 °C at five stations or more, in 2020 against 1961:');
  console.table({ 'times likelier': ratio, 'move of the level': levelChange });

  const { probability, warnings } = await jointExceedance(result, {
    ...event,
    thresholds: 42,
    year: 2021,
    horizon: 20,
  });
  console.log('The chance of 42 °C at five stations at least once from 2021 to 2040:', probability, warnings);
}

void main();
