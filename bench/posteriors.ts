/**
 * Sets this build's credible intervals beside an earlier build's, on the same data sets from the five models' priors.
 * Each build trains its default classifier once, and samples with its defaults. The runs of the earlier build are kept
 * in out/, since they take most of the time.
 *
 *   npx ts-node bench/posteriors.ts --against <commit or built folder> [--data-sets 40]
 */
import { appendFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { createRandom, paperModels, simulate, type ParameterSummary } from '../src';
import { indices, mean, standardDeviation } from '../src/numeric/sample';
import { findBuild, ROOT } from './against/builds';
import { drawParams } from './priors';
import { benchmarkSites as sites } from './timing';

const YEARS = 18;
const PARAMETERS = ['range', 'smooth', 'angle', 'ratio', 'dof'];
const ON_LOG_SCALE = ['range', 'ratio', 'dof'];

interface Trial {
  model: string;
  params: Record<string, number>;
  maxima: number[][];
}

/** The true model's posterior. It is empty if that model kept no particle. */
type Posterior = Record<string, ParameterSummary>;

function drawTrial(index: number): Trial {
  const models = paperModels();
  const model = models[index % models.length];
  const random = createRandom('posteriors', index);
  const params = drawParams(model, sites, random);
  const maxima = simulate(model, params as never, sites, { years: YEARS, seed: random });
  return { model: model.id, params, maxima };
}

async function posteriorsOf(build: string, trials: Trial[], file?: string): Promise<Posterior[]> {
  const lines = file && existsSync(file) ? readFileSync(file, 'utf8').trim().split('\n') : [];
  const found: Posterior[] = lines.map((line) => JSON.parse(line));
  if (found.length >= trials.length) return found;
  const load = createRequire(`${build}/package.json`);
  const [{ selectModel, trainClassifier }, executor] = [
    load('maxstable'),
    load('maxstable/node').threadPool(),
  ];
  const classifier = await trainClassifier(sites, { years: YEARS, seed: 1, executor });
  for (const { model, maxima } of trials.slice(found.length)) {
    const { posterior } = await selectModel({ sites, maxima }, { classifier, seed: found.length, executor });
    found.push(posterior[model]);
    if (file) appendFileSync(file, `${JSON.stringify(posterior[model])}\n`);
  }
  await executor.close();
  return found;
}

function compare(name: string, trials: Trial[], now: Posterior[], before: Posterior[]): object {
  const scale = ON_LOG_SCALE.includes(name) ? Math.log : Number;
  const shared = indices(trials.length).filter((index) => now[index][name] && before[index][name]);
  const logWidth = ({ [name]: { lower, upper } }: Posterior): number => Math.log(scale(upper) - scale(lower));
  const changes = shared.map((index) => logWidth(now[index]) - logWidth(before[index]));
  const ratio = Math.exp(mean(changes));
  const held = (posteriors: Posterior[]): number =>
    shared.filter((index) => {
      const [{ lower, upper }, truth] = [posteriors[index][name], trials[index].params[name]];
      return lower <= truth && truth <= upper;
    }).length;
  return {
    parameter: name,
    'data sets': shared.length,
    'width over the earlier': `${ratio.toFixed(2)} ± ${((ratio * standardDeviation(changes)) / Math.sqrt(changes.length)).toFixed(2)}`,
    'truths held now': held(now),
    before: held(before),
  };
}

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: { against: { type: 'string' }, 'data-sets': { type: 'string', default: '40' } },
  });
  if (!values.against) throw new Error('Give --against, with a commit or a built folder.');
  const trials = indices(Number(values['data-sets'])).map(drawTrial);
  const earlier = findBuild(values.against);
  mkdirSync('out', { recursive: true });
  const before = await posteriorsOf(earlier, trials, `out/posteriors-${basename(earlier)}.jsonl`);
  const now = await posteriorsOf(findBuild(ROOT), trials);
  console.table(PARAMETERS.map((name) => compare(name, trials, now, before)));
}

void main();
