/**
 * The paper's simulation study on the benchmark sites. It resumes from its checkpoint in out/.
 *
 *   npx ts-node bench/study.ts [--particles 400]
 */
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { simulationStudy, type StudyProgress } from '../src';
import { summarizeStudy } from '../src/cli/format/study-summary';
import { fileCheckpoint, threadPool } from '../src/node';
import { benchmarkSites } from './timing';

async function main(): Promise<void> {
  const { values } = parseArgs({ options: { particles: { type: 'string', default: '400' } } });
  const study = await simulationStudy(benchmarkSites, {
    years: 18,
    particles: Number(values.particles),
    seed: 1,
    executor: threadPool(),
    checkpoint: fileCheckpoint(`out/study-${values.particles}.checkpoint`),
    onProgress: ({ done, total, selection }: StudyProgress) =>
      selection ?? console.error(`${done} of ${total}`),
  });
  writeFileSync(`out/study-${values.particles}.json`, JSON.stringify(study));
  console.log([summarizeStudy(study), ...study.warnings].join('\n'));
}

void main();
