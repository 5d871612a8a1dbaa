/**
 * Whether a selection's intervals hold the spread of its probabilities over seeds. It prints each run as it ends, and
 * keeps it in out/, so that a later call with more seeds goes on from there. Delete that file after a change of method.
 *
 *   npx ts-node bench/seeds.ts [folder with maxima.csv and sites.csv] [--seeds 20] [--workers 2]
 *                              [--training-size n] [--particles n] [--precision 0.05]
 */
import { appendFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { selectModel, type SelectionResult } from '../src';
import { readStationData } from '../src/io';
import { threadPool } from '../src/node';
import { mean, standardDeviation } from '../src/numeric/sample';

type Run = Pick<SelectionResult, 'seed' | 'probabilities' | 'intervals' | 'simulations'>;

/** An interval that is just wide enough reaches this many standard deviations each way. */
const NEEDED = 1.96;

function summarize(runs: Run[]): void {
  const rows = Object.keys(runs[0].probabilities).map((model) => {
    const values = runs.map(({ probabilities }) => probabilities[model]);
    const intervals = runs.map((run) => run.intervals[model]);
    const [centre, sd] = [mean(values), standardDeviation(values)];
    const held = mean(intervals.map(({ lower, upper }) => Number(lower <= centre && centre <= upper)));
    const width = mean(intervals.map(({ lower, upper }) => upper - lower)) / (2 * NEEDED * sd);
    return { model, mean: centre, sd, 'hold the mean': held, 'width over needed': width };
  });
  console.table(
    JSON.parse(
      JSON.stringify(rows, (_, value) => (typeof value === 'number' ? Number(value.toFixed(3)) : value)),
    ),
  );
  const held = mean(rows.map((row) => row['hold the mean']));
  console.log(
    `${runs.length} seeds: ${(100 * held).toFixed(0)}% of all intervals hold the mean of the runs.`,
  );
}

async function main(): Promise<void> {
  const text = { type: 'string' } as const;
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      seeds: { ...text, default: '20' },
      workers: text,
      'training-size': text,
      particles: text,
      precision: text,
    },
  });
  const [trainingSize, particles, precision, workers] = [
    values['training-size'],
    values.particles,
    values.precision,
    values.workers,
  ].map((value) => (value ? Number(value) : undefined));
  const folder = positionals[0] ?? 'examples/data/irish-wind';
  const read = (name: string) => ({ name, content: readFileSync(join(folder, name)) });
  const { data } = await readStationData({ maxima: read('maxima.csv'), sites: read('sites.csv') });
  const executor = workers === 1 ? undefined : threadPool({ workers });

  mkdirSync('out', { recursive: true });
  const file = `out/${['seeds', basename(folder), trainingSize, particles, precision].filter(Boolean).join('-')}.jsonl`;
  const runs: Run[] = existsSync(file)
    ? readFileSync(file, 'utf8')
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line))
    : [];
  for (let seed = runs.length + 1; seed <= Number(values.seeds); seed++) {
    const before = process.cpuUsage();
    const result = await selectModel(data, { seed, trainingSize, particles, precision, executor });
    const { probabilities, intervals, simulations, effectiveSize, notices } = result;
    runs.push({ seed, probabilities, intervals, simulations });
    appendFileSync(file, `${JSON.stringify(runs.at(-1))}\n`);
    const cells = Object.entries(intervals).map(
      ([id, { lower, upper }]) =>
        `${probabilities[id].toFixed(3)} (${lower.toFixed(2)}, ${upper.toFixed(2)})`,
    );
    const cost = `${simulations} simulations, size ${effectiveSize.toFixed(0)}, ${(process.cpuUsage(before).user / 1e6).toFixed(0)} processor-s`;
    console.log(`seed ${seed}: ${cells.join('  ')}; ${cost}`, ...notices.map(({ code }) => code));
  }
  summarize(runs);
}

void main();
