/**
 * Compares settings of the replicates' networks, and sets of statistics, on one training set of the benchmark sites.
 * Each argument overrides options of fitNeuralNetwork.
 *
 *   npx jiti bench/networks.ts multiscale 250000 '{}' '{"hidden":[64,64]}' '{"learningRate":0.003}'
 */
import {
  fitNeuralNetwork,
  predictNeuralNetwork,
  simulateTrainingSet,
  type StatisticSet,
  type TrainingSet,
} from '../src';
import { readParams } from '../src/abc/engine/simulation-job';
import { HINT_WEIGHT } from '../src/abc/learners/neural';
import { planNetwork } from '../src/abc/summaries/replicate-job';
import { planReplicates } from '../src/abc/summaries/replicates';
import { rowOf } from '../src/abc/summaries/training-set';
import { indices, mean } from '../src/numeric/sample';
import { softmax } from '../src/regression/softmax';
import { statisticsProblem } from './problem';
import { benchmarkSites as sites } from './timing';

const [set = 'multiscale', size = '250000', ...variants] = process.argv.slice(2);
const maxima = indices(18).map((year) => sites.map(() => year));
const { problem, targets } = statisticsProblem({ sites, maxima }, set as StatisticSet);
const targetNames = [...new Set(targets.flat().map(({ name }) => name))];

function toRows(training: TrainingSet): { x: Float64Array[]; labels: number[]; targets: number[][] } {
  const { rowsPerModel, models } = training;
  const labels = indices(rowsPerModel * models.length).map((row) => Math.floor(row / rowsPerModel));
  return {
    x: labels.map((_, row) => rowOf(training, row)),
    labels,
    targets: labels.map((model, row) => {
      const { names, values } = models[model];
      const params = readParams(names, values, (row % rowsPerModel) * names.length);
      return targetNames.map(
        (wanted) => targets[model].find(({ name }) => name === wanted)?.of(params) ?? NaN,
      );
    }),
  };
}

async function main(): Promise<void> {
  const { count, rowsPerModel } = planReplicates(Number(size), targets.length);
  const test = toRows(await simulateTrainingSet(problem, { seed: 1, size: 20_000, label: 'test' }));
  const options = (variants.length > 0 ? variants : ['{}']).map((text) => JSON.parse(text));
  const pooled = options.map(() => test.x.map(() => targets.map(() => 0)));
  for (const seed of indices(count)) {
    const { x, ...responses } = toRows(
      await simulateTrainingSet(problem, { seed, size: rowsPerModel * targets.length }),
    );
    options.forEach((own, variant) => {
      const network = fitNeuralNetwork(x, responses, {
        ...planNetwork(x.length),
        targetWeight: HINT_WEIGHT,
        seed,
        ...own,
      });
      predictNeuralNetwork(network, test.x).forEach(({ probabilities }, row) =>
        probabilities.forEach((share, model) => (pooled[variant][row][model] += Math.log(share) / count)),
      );
    });
  }
  options.forEach((own, variant) => {
    const logLoss = mean(pooled[variant].map((logits, row) => -Math.log(softmax(logits)[test.labels[row]])));
    console.log(`${JSON.stringify(own)}: log loss ${logLoss.toFixed(3)}`);
  });
}

void main();
