// From a selection to risk, on the Irish wind maxima. Run with: npx ts-node examples/risk.ts [--quick]
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  crossValidateMargins,
  eventSet,
  gridPlaces,
  jointExceedance,
  networkReturnLevels,
  quickSettings,
  returnLevels,
  returnLevelsAt,
  selectModel,
} from 'maxstable';
import { readStationData } from 'maxstable/io';
import { threadPool } from 'maxstable/node';

const read = (name: string): Buffer => readFileSync(join(__dirname, 'data/irish-wind', name));
const INTERVAL = ['estimate', 'lower', 'upper'];

async function main(): Promise<void> {
  const { data } = await readStationData(
    { maxima: read('maxima.csv'), sites: read('sites.csv') },
    { unit: 'knots' },
  );
  const isQuick = process.argv.includes('--quick');
  const run = { seed: 1, executor: threadPool() };
  const result = await selectModel(data, { ...(isQuick ? quickSettings : {}), ...run });
  const returnPeriod = 50;

  console.log('1. The yearly chance that at least 6 of the 12 stations exceed their 50-year wind');
  const joint = await jointExceedance(result, { returnPeriod, atLeast: 6, ...run });
  console.table({ 'all models': joint, ...joint.byModel }, ['weight', 'probability', 'lower', 'upper']);
  console.log(`Independent stations would give ${joint.independence.toPrecision(2)}. ${joint.note}`);

  console.log('2. 50-year winds in knots, at the stations and for the network');
  const levels = returnLevels(result, { returnPeriod });
  console.table(levels.stations, ['name', ...INTERVAL]);
  const network = await networkReturnLevels(result, { returnPeriod, ...run });
  console.table({ maximum: network.maximum, mean: network.mean }, INTERVAL);

  console.log('3. Two towns without a station, by the method that best predicts stations left out');
  const validation = crossValidateMargins(result, { returnPeriod });
  console.table({ trend: validation.trend, kriging: validation.kriging });
  const method = validation.best;
  const towns = {
    ids: ['Galway', 'Athlone'],
    sites: [
      [-9.05, 53.27],
      [-7.94, 53.42],
    ],
  };
  const inTowns = returnLevelsAt(result, towns, { returnPeriod, method });
  console.table(inTowns.places, ['id', ...INTERVAL]);

  console.log('4. Simulated years on a grid');
  const places = gridPlaces(result, { columns: 10 });
  const events = eventSet(result, { years: isQuick ? 1000 : 10_000, places, method, ...run });
  let stormy = 0;
  for await (const { values } of events) if (values.filter((value) => value > 34).length > 50) stormy++;
  console.log(`Over half of the grid passes 34 knots in ${stormy} of ${events.years} years.`);

  for (const { warnings } of [joint, levels, network, validation, inTowns, events])
    for (const warning of warnings) console.warn(warning);
}

void main();
