import { checkKeys } from '../../validation/checks';
import { InputError, refuse } from '../../validation/errors';
import { readSeries, type Table } from '../../validation/table';
import { checkLength, mapRows, readDesign, type Covariates, type Design } from '../design';
import { softmax } from '../softmax';
import { createNetworkPredictor } from './predictor';
import { readNetwork, type NeuralNetwork } from './stored';
import { createNetworkTrainer, type NeuralOptions } from './trainer';

/** What a network learns: classes, numbers or both. */
export interface NeuralResponses {
  /** The class of each row: 0, 1, ..., with none unused. */
  labels?: ArrayLike<number>;
  /** By row, then by target; `NaN` or `null` where a row lacks that target. */
  targets?: Table;
}

/** What a network says of one row. */
export interface NeuralPrediction {
  /** One a class; empty if it was trained without labels. */
  probabilities: number[];
  /** The estimated mean of each target, given that the row has it. */
  targets: number[];
}

function readTargets(targets: Table, rows: number): Design {
  checkLength('targets', targets, rows);
  const columns = readSeries('targets[0]', targets[0]).length;
  if (columns === 0) refuse('targets[0]', 'an array of at least one target', targets[0]);
  const values = new Float64Array(rows * columns);
  for (let row = 0; row < rows; row++) {
    const cells = readSeries(`targets[${row}]`, targets[row]);
    if (cells.length !== columns)
      throw new InputError(`targets[${row}] must have ${columns} values, got ${cells.length}.`);
    values.set(cells, row * columns);
  }
  return { rows, columns, values };
}

/**
 * Trains a multilayer perceptron whose hidden layers are shared by a softmax over the classes and a least-squares
 * output for each target. It minimises by AdamW in single precision, keeps the averaged weights of the epoch that
 * does best on held-out rows, and calibrates the probabilities on those rows. Inputs may be correlated,
 * heavy-tailed and in any units. One seed gives one network.
 *
 * @throws {@link InputError} if an input is not finite, there are fewer than 20 rows, the sizes disagree, or an option is unknown or out of range.
 * @example
 * ```ts
 * import { createRandom } from 'maxstable/random';
 * import { fitNeuralNetwork } from 'maxstable/regression';
 *
 * const random = createRandom(1);
 * const x = Array.from({ length: 2000 }, () => [random.normal(), random.normal()]);
 * const labels = x.map(([a, b]) => (a * b > 0 ? 1 : 0));
 * console.log(fitNeuralNetwork(x, { labels }, { hidden: [32, 32], seed: 1 }).validation.accuracy);
 * ```
 */
export function fitNeuralNetwork(
  x: Covariates,
  responses: NeuralResponses,
  options: NeuralOptions = {},
): NeuralNetwork {
  checkKeys('responses', responses, ['labels', 'targets']);
  const design = readDesign(x);
  const targets = responses.targets === undefined ? undefined : readTargets(responses.targets, design.rows);
  const trainer = createNetworkTrainer({ design, labels: responses.labels, targets }, options);
  for (let epoch = 0; epoch < trainer.epochs; epoch++) trainer.runEpoch();
  return trainer.finish();
}

/**
 * The class probabilities and targets of each row.
 *
 * @throws {@link InputError} if the network is damaged or of another version, or a row has another length or a value that is not finite.
 * @example
 * ```ts
 * import { fitNeuralNetwork, predictNeuralNetwork } from 'maxstable/regression';
 *
 * const x = Array.from({ length: 1000 }, (_, row) => [row / 200]);
 * const network = fitNeuralNetwork(x, { targets: x.map(([angle]) => [Math.sin(angle)]) }, { seed: 1 });
 * console.log(predictNeuralNetwork(network, [[Math.PI / 2]])[0].targets); // about [1]
 * ```
 */
export function predictNeuralNetwork(network: NeuralNetwork, x: Covariates): NeuralPrediction[] {
  const read = readNetwork('network', network);
  const evaluate = createNetworkPredictor([read]);
  return mapRows(x, read.sizes[0], (row) => {
    const outputs = Array.from(evaluate(row)[0]);
    return {
      probabilities: softmax(outputs.slice(0, network.classes)),
      targets: outputs.slice(network.classes),
    };
  });
}
