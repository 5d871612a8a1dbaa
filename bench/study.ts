/**
 * The paper's simulation study on the benchmark sites. It prints each data set as it ends, and resumes from its
 * checkpoint in out/. `--adjustment none` gives the sampler's far lower tolerance, at about eight times the simulations.
 *
 *   npx ts-node bench/study.ts [--particles 400] [--data-sets 150] [--workers 2] [--adjustment none]
 */
import { mkdirSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { simulationStudy, type Adjustment, type StudyProgress } from '../src';
import { summarizeStudy } from '../src/cli/format/study-summary';
import { fileCheckpoint, threadPool } from '../src/node';
import { benchmarkSites } from './timing';

function printRun({ done, total, run }: StudyProgress): void {
  if (!run) return;
  const { model, probabilities, classifierProbabilities, effectiveSize, simulations, backedOff } = run;
  console.log(
    `${done} of ${total}: ${model} ${probabilities[model].toFixed(2)} (classifier ${classifierProbabilities[model].toFixed(2)}), ` +
      `size ${effectiveSize.toFixed(0)} from ${simulations} simulations${backedOff ? ', backed off' : ''}`,
  );
}

async function main(): Promise<void> {
  const text = { type: 'string' } as const;
  const { values } = parseArgs({
    options: {
      particles: { ...text, default: '400' },
      'data-sets': { ...text, default: '150' },
      workers: text,
      adjustment: text,
    },
  });
  const [particles, dataSets] = [Number(values.particles), Number(values['data-sets'])];
  const name = `out/${['study', particles, dataSets, values.adjustment].filter(Boolean).join('-')}`;
  mkdirSync('out', { recursive: true });
  const study = await simulationStudy(benchmarkSites, {
    years: 18,
    particles,
    dataSets,
    adjustment: values.adjustment as Adjustment | undefined,
    seed: 1,
    executor:
      values.workers === '1'
        ? undefined
        : threadPool({ workers: values.workers ? Number(values.workers) : undefined }),
    checkpoint: fileCheckpoint(`${name}.checkpoint`),
    onProgress: printRun,
  });
  writeFileSync(`${name}.json`, JSON.stringify(study));
  const smallest = Math.min(...study.runs.map(({ effectiveSize }) => effectiveSize));
  console.log([summarizeStudy(study), ...study.warnings].join('\n'));
  console.log(
    `The smallest effective size is ${smallest.toFixed(0)} of ${particles}. ${(process.cpuUsage().user / 6e7).toFixed(1)} processor-minutes.`,
  );
}

void main();
