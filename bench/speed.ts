/**
 * Times each stage and, where R has SpatialExtremes and nnet, the peer in the same run.
 *
 *   npm run bench [-- simulate draw fit regression workers scale]
 */
import { cpus } from 'node:os';
import { scaleRows, workerRows } from './scaling';
import { drawRows, fitRows, regressionRows, simulateRows, type Row } from './stages';
import { hasPeer } from './timing';

const sections: Record<string, (withPeer: boolean) => Row[] | Promise<Row[]>> = {
  simulate: simulateRows,
  draw: drawRows,
  fit: fitRows,
  regression: regressionRows,
  workers: workerRows,
  scale: scaleRows,
};

async function main(): Promise<void> {
  const asked = process.argv.slice(2);
  const unknown = asked.find((name) => !sections[name]);
  if (unknown)
    throw new Error(`There is no section ${unknown}. Choose from ${Object.keys(sections).join(', ')}.`);
  const withPeer = hasPeer();
  console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
  if (!withPeer) console.log('R with SpatialExtremes and nnet was not found, so there are no ratios to it.');
  for (const name of asked.length > 0 ? asked : Object.keys(sections)) {
    console.log(`\n${name}`);
    console.table(await sections[name](withPeer));
  }
}

void main();
