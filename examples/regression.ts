// A logit and a network on a problem that is partly non-linear. Run with: npx ts-node examples/regression.ts
import {
  createRandom,
  fitNeuralNetwork,
  predictMultinomial,
  predictNeuralNetwork,
  stepwiseMultinomial,
} from 'maxstable';

const random = createRandom(1);
const names = ['slope', 'bowl', 'noise'];

function draw(rows: number): { x: number[][]; labels: number[] } {
  const x = Array.from({ length: rows }, () => names.map(() => random.normal()));
  return { x, labels: x.map(([slope, bowl]) => (slope + bowl ** 2 > random.normal(1, 0.5) ? 1 : 0)) };
}

const training = draw(5000);
const test = draw(5000);
const accuracy = (probabilities: number[][]): number =>
  probabilities.filter((row, index) => row[test.labels[index]] > 0.5).length / probabilities.length;

const logit = stepwiseMultinomial(training.x, training.labels, { names });
console.log(
  `The logit keeps ${logit.terms.join(', ')}; accuracy ${accuracy(predictMultinomial(logit, test.x))}`,
);

const network = fitNeuralNetwork(training.x, { labels: training.labels }, { hidden: [32, 32], seed: 1 });
const predictions = predictNeuralNetwork(network, test.x).map(({ probabilities }) => probabilities);
console.log(`The network keeps epoch ${network.bestEpoch}; accuracy ${accuracy(predictions)}`);
