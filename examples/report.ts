// Checks, a figure and the report for the Irish wind maxima. Run with: npx ts-node examples/report.ts [--quick]
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkFit, quickSettings, selectModel } from 'maxstable';
import { readStationData } from 'maxstable/io';
import { threadPool } from 'maxstable/node';
import { createReport, formatParticles, plotExtremalCoefficients } from 'maxstable/plot';

const read = (name: string): Buffer => readFileSync(join(__dirname, 'data/irish-wind', name));
const folder = join('out', 'report');

async function main(): Promise<void> {
  const { data } = await readStationData(
    { maxima: read('maxima.csv'), sites: read('sites.csv') },
    { unit: 'knots' },
  );
  const size = process.argv.includes('--quick') ? quickSettings : {};
  const executor = threadPool();
  const result = await selectModel(data, { ...size, seed: 1, executor });

  const checks = await checkFit(result, { executor });
  console.log(`The models ${checks.overall.flagged ? 'do not fit' : 'fit'}. The stations that fit worst:`);
  console.table(checks.stations.slice(0, 3), ['id', 'score', 'pValue', 'flagged']);
  for (const warning of checks.warnings) console.warn(warning);

  const title = 'Yearly maxima of wind at 12 Irish stations';
  const files = {
    'report.html': await createReport(result, { title, checks, executor }),
    'irish-wind.svg': plotExtremalCoefficients(result, { title }),
    'particles.csv': formatParticles(result),
  };
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  console.log(`Wrote ${Object.keys(files).join(', ')} in ${folder}.`);
}

void main();
