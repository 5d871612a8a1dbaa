/**
 * A wide selection on real data, and the chance that three quarters of its stations pass their 100-year level.
 *
 *   npx ts-node bench/wide.ts folder...
 *
 * Each folder holds maxima.csv and sites.csv.
 */
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { jointExceedance, lastingDependence, selectModel, wideModels, type Chance } from '../src';
import { readStationData } from '../src/io';

const folders = process.argv.slice(2);

function describe(chance: Chance | null | undefined): string {
  if (!chance) return 'no particles';
  const [probability, lower, upper] = [chance.probability, chance.lower, chance.upper].map((value) =>
    value.toExponential(1),
  );
  return `${probability} (${lower} to ${upper})`;
}

async function main(): Promise<void> {
  for (const folder of folders) {
    const [maxima, sites] = ['maxima.csv', 'sites.csv'].map((name) => ({
      name,
      content: readFileSync(join(folder, name)),
    }));
    const { data } = await readStationData({ maxima, sites });
    const result = await selectModel(data, { models: wideModels(), seed: 1 });
    const atLeast = Math.round(0.75 * data.sites.length);
    const answer = await jointExceedance(result, {
      returnPeriod: 100,
      atLeast,
      maxSimulations: 30_000,
      draws: 150,
      seed: 1,
    });
    const { probability, monteCarloError } = lastingDependence(result)!;
    console.log(
      `${basename(folder)}: dependence lasts with probability ${probability.toFixed(2)} ± ${monteCarloError.toFixed(2)}`,
    );
    for (const [id, { lower, upper }] of Object.entries(result.intervals))
      console.log(
        `  ${id}: ${result.probabilities[id].toFixed(2)} (${lower.toFixed(2)} to ${upper.toFixed(2)})`,
      );
    console.log(
      `  At least ${atLeast}: ${describe(answer)}; Gaussian benchmark ${answer.gaussian?.toExponential(1)}`,
    );
    console.log(
      `  If it lasts: ${describe(answer.byTail?.lasting)}; if it fades: ${describe(answer.byTail?.fading)}`,
    );
    console.log(`  Notices: ${[...new Set(result.notices.map(({ code }) => code))].join(', ')}`);
  }
}

void main();
