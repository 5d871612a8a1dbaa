// From files to a checked data set. Run from the repository's root: npx ts-node examples/files.ts
import { readFileSync } from 'node:fs';
import { blockMaxima, formatMaxima, inspectData, readSeries, readStationData } from '../src/io';

function load(name: string): { name: string; content: Uint8Array } {
  return { name, content: readFileSync(`examples/data/irish-wind/${name}`) };
}

/** A table of maxima and a table of sites, matched by id and then inspected. */
async function readTables(): Promise<void> {
  const { data, warnings } = await readStationData(
    { maxima: load('maxima.csv'), sites: load('sites.csv') },
    { unit: 'knots', exclude: ['Malin Head'], years: { from: 1963 } },
  );
  const report = inspectData(data);
  console.log(report.description);
  for (const warning of [...warnings, ...report.warnings]) console.log(`Warning: ${warning}`);
}

/** Made-up monthly lows, as a German spreadsheet saves them, reduced to each winter's minimum. */
function reduceSeries(): void {
  const text = `Station;Datum;Tmin (°C)
007;12.2020;-6,5
007;01.2021;-11,2
007;02.2021;-14,8
007;12.2021;-9,1
007;01.2022;-999
007;02.2022;-3,4`;
  const winters = blockMaxima(readSeries(text).series, { season: { from: 12, to: 2 }, tail: 'lower' });
  console.log(`\n${formatMaxima(winters)}`);
  for (const warning of winters.warnings) console.log(`Warning: ${warning}`);
}

readTables().then(reduceSeries);
