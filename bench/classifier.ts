/**
 * Trains a classifier on the benchmark sites and scores it on fresh data sets from the priors.
 *
 *   npx ts-node bench/classifier.ts [--tests 5000] [--paper] [--training-size N] [--trained-by <commit or built folder>]
 *
 * Every run is scored on the same data sets, also when an earlier build trains the classifier.
 */
import { createRequire } from 'node:module';
import { parseArgs } from 'node:util';
import { classify, createRandom, paperModels, simulate, type Classifier } from 'maxstable';
import { indices, mean, standardDeviation, sum } from '../src/numeric/sample';
import { findBuild, ROOT } from './against/builds';
import { drawParams } from './priors';
import { benchmarkSites as sites, formatTime } from './timing';

const YEARS = 18;
const BINS = 10;
const models = paperModels();

interface Trial {
  truth: number;
  probabilities: number[];
  seconds: number;
}

/** The data comes from the public simulator, not from the code path that training uses. */
function runTrial(classifier: Classifier, index: number): Trial {
  const truth = index % models.length;
  const random = createRandom('fresh data', index);
  const params = drawParams(models[truth], sites, random);
  const maxima = simulate(models[truth], params as never, sites, { years: YEARS, seed: `fresh ${index}` });
  const started = performance.now();
  const { probabilities } = classify(classifier, maxima);
  const seconds = (performance.now() - started) / 1000;
  return { truth, probabilities: models.map(({ id }) => probabilities[id]), seconds };
}

function estimate(values: number[]): string {
  return `${mean(values).toFixed(3)} ± ${(standardDeviation(values) / Math.sqrt(values.length)).toFixed(3)}`;
}

function isHighest(values: number[], index: number): number {
  return Number(values[index] === Math.max(...values));
}

function familyTotals(probabilities: number[]): number[] {
  return models.map(({ family }) => sum(probabilities.filter((_, model) => models[model].family === family)));
}

/** How often a model was the true one, by the tenth in which its stated probability fell. */
function calibration(trials: Trial[]): object[] {
  const claims = trials.flatMap(({ truth, probabilities }) =>
    probabilities.map((stated, model) => ({ stated, isTrue: Number(model === truth) })),
  );
  return indices(BINS)
    .map((bin) => claims.filter(({ stated }) => Math.min(BINS - 1, Math.floor(BINS * stated)) === bin))
    .filter((own) => own.length > 1)
    .map((own) => ({
      count: own.length,
      stated: mean(own.map(({ stated }) => stated)).toFixed(3),
      true: estimate(own.map(({ isTrue }) => isTrue)),
    }));
}

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: {
      tests: { type: 'string', default: '5000' },
      paper: { type: 'boolean' },
      'training-size': { type: 'string' },
      'trained-by': { type: 'string' },
    },
  });
  const load = createRequire(`${findBuild(values['trained-by'] ?? ROOT)}/package.json`);
  const [{ trainClassifier }, { threadPool }] = [load('maxstable'), load('maxstable/node')];
  const started = performance.now();
  const classifier: Classifier = await trainClassifier(sites, {
    years: YEARS,
    statistics: values.paper ? 'paper' : undefined,
    trainingSize: values['training-size'] ? Number(values['training-size']) : undefined,
    seed: 1,
    executor: threadPool(),
  });
  const training = formatTime((performance.now() - started) / 1000);
  const trials = indices(Number(values.tests)).map((index) => runTrial(classifier, index));
  console.table({
    statistics: classifier.learned.columns.length,
    'training sets': classifier.trainingSize,
    training,
    'stored kB': Math.round(JSON.stringify(classifier).length / 1000),
    'first answer': formatTime(trials[0].seconds),
    'later answers': formatTime(mean(trials.slice(1).map(({ seconds }) => seconds))),
    'right model': estimate(trials.map(({ truth, probabilities }) => isHighest(probabilities, truth))),
    'right family': estimate(
      trials.map(({ truth, probabilities }) => isHighest(familyTotals(probabilities), truth)),
    ),
    'log loss': estimate(trials.map(({ truth, probabilities }) => -Math.log(probabilities[truth]))),
  });
  console.table(calibration(trials));
}

void main();
