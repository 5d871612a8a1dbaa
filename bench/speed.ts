/**
 * Times each stage and, where R has SpatialExtremes and nnet, the peer in the same run.
 *
 *   npm run bench [-- simulate families draw fit regression workers scale]
 *
 * Or times the build in dist/ in turns with an earlier one, with peak memory. `memory` also runs without --against.
 *
 *   npm run bench -- --against <commit or built folder> [select paper quick wide simulate grid memory]
 *                    [--data <folder with maxima.csv and sites.csv>]... [--turns 1] [--workers n]
 *
 * One row of a group is named as in select:irish-wind, simulate:brown-resnick or memory:years.
 */
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { checkInteger } from '../src/validation/checks';
import { compareBuilds } from './against/compare';
import { familyRows } from './families';
import { scaleRows, workerRows } from './scaling';
import { drawRows, fitRows, regressionRows, simulateRows, type Row } from './stages';
import { hasPeer } from './timing';

const sections: Record<string, (withPeer: boolean) => Row[] | Promise<Row[]>> = {
  simulate: simulateRows,
  families: familyRows,
  draw: drawRows,
  fit: fitRows,
  regression: regressionRows,
  workers: workerRows,
  scale: scaleRows,
};

async function timeSections(asked: string[]): Promise<void> {
  const withPeer = hasPeer();
  if (!withPeer) console.log('R with SpatialExtremes and nnet was not found, so there are no ratios to it.');
  for (const name of asked.length > 0 ? asked : Object.keys(sections)) {
    console.log(`\n${name}`);
    console.table(await sections[name](withPeer));
  }
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      against: { type: 'string' },
      data: { type: 'string', multiple: true },
      turns: { type: 'string' },
      workers: { type: 'string' },
    },
  });
  console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
  const hasRowNames = positionals.some((name) => !sections[name]);
  if (Object.keys(values).length === 0 && !hasRowNames) return timeSections(positionals);
  const count = (name: string, text: string): number => checkInteger(name, Number(text), { min: 1 });
  compareBuilds(positionals, {
    against: values.against,
    data: values.data ?? [],
    turns: count('--turns', values.turns ?? '1'),
    workers: values.workers === undefined ? undefined : count('--workers', values.workers),
  });
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
