// The published procedure, step by step, on the Irish wind maxima. Run with: npx ts-node examples/paper.ts [--quick]
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkFit, paperSettings, quickSettings, selectModel } from 'maxstable';
import { readStationData } from 'maxstable/io';
import { threadPool } from 'maxstable/node';

const read = (name: string): Buffer => readFileSync(join(__dirname, 'data/irish-wind', name));

async function main(): Promise<void> {
  const { data } = await readStationData(
    { maxima: read('maxima.csv'), sites: read('sites.csv') },
    { unit: 'knots' },
  );
  const size = process.argv.includes('--quick') ? quickSettings : {};
  const executor = threadPool();
  const result = await selectModel(data, { ...paperSettings, ...size, seed: 1, executor });

  console.log('1. A GEV at each station');
  console.table(Object.fromEntries(result.margins.map((fit, site) => [result.data.names[site], fit])), [
    'location',
    'scale',
    'shape',
  ]);
  console.log('2. Pairwise fits, whose scores are among the statistics');
  console.table(result.fits, ['logLik', 'clic']);
  console.log(
    `3. Summaries learned from ${result.statistics.length} statistics: average probabilities on test data`,
  );
  console.table(result.classifier?.test.map((row) => row.map((value) => Number(value.toFixed(2)))));
  console.log('4. Model probabilities by round');
  console.table(result.rounds.map(({ probabilities }) => probabilities));

  const [best] = result.models.toSorted((a, b) => result.probabilities[b.id] - result.probabilities[a.id]);
  console.log(`5. The posterior of ${best.label}`);
  console.table(result.posterior[best.id]);
  console.log('6. Posterior predictive checks');
  const checks = await checkFit(result, { seed: 1, executor });
  console.table(checks.stations);
  for (const warning of [...result.warnings, ...checks.warnings]) console.warn(warning);
}

void main();
