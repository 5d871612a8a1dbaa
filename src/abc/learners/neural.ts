import { createRandom } from '../../random/generator';
import { BATCH, Perceptron } from '../../regression/network/perceptron';
import type { NeuralNetwork } from '../../regression/network/stored';
import { createNetworkTrainer, type NeuralOptions, type TrainingSet } from '../../regression/network/trainer';
import { doubts, noticesOf } from '../../validation/notices';
import type { Design } from '../../regression/design';
import { isPauseDue, pause } from '../../execution/executor';
import type { Learner, LearnerFit, LearningData } from './learner';

/** The weight of the parameters while learning to classify. They say more a row than its label, and so curb overfitting. */
export const HINT_WEIGHT = 0.3;
const TIMED_STEPS = 6;

function planTraining(rows: number): { hidden: number[]; epochs: number } {
  return {
    hidden: rows < 30_000 ? [64, 64] : [128, 128],
    epochs: Math.min(200, Math.max(12, Math.ceil((1500 * BATCH) / rows))),
  };
}

function toTargets(rows: number, responses: Float64Array[]): Design | undefined {
  const columns = responses.length;
  if (columns === 0) return undefined;
  const values = new Float64Array(rows * columns);
  responses.forEach((response, column) =>
    response.forEach((value, row) => (values[row * columns + column] = value)),
  );
  return { rows, columns, values };
}

/** Trains a network, and gives timers and the signal a turn between epochs. */
export async function trainNetwork(
  set: TrainingSet,
  options: NeuralOptions,
  signal?: AbortSignal,
): Promise<NeuralNetwork> {
  const trainer = createNetworkTrainer(set, options);
  for (let epoch = 0; epoch < trainer.epochs; epoch++) {
    if (isPauseDue()) await pause();
    signal?.throwIfAborted();
    trainer.runEpoch();
  }
  return trainer.finish();
}

async function train(
  data: LearningData,
  set: Omit<TrainingSet, 'design'>,
  targetWeight: number,
): Promise<LearnerFit> {
  const { rows, seed, signal } = data;
  const network = await trainNetwork(
    { design: data, ...set },
    { ...planTraining(rows), targetWeight, seed },
    signal,
  );
  return { predictor: { kind: 'network', network }, ...doubts(noticesOf(network)) };
}

/** Times a few steps of a network of the same size. */
function forecastSeconds({ rows, columns }: LearningData): number {
  const { hidden, epochs } = planTraining(rows);
  const perceptron = new Perceptron([columns, ...hidden, 32], createRandom(0));
  let quickest = Infinity;
  for (let step = 0; step < TIMED_STEPS; step++) {
    const started = performance.now();
    perceptron.forward(perceptron.arrays.weights);
    perceptron.backward();
    quickest = Math.min(quickest, performance.now() - started);
  }
  // Preparing the inputs takes about as long as two epochs.
  return (quickest / 1000) * (rows / BATCH) * (epochs + 2);
}

/**
 * Learns summaries with neural networks. Unlike {@link stepwiseLearner} it finds curves and interactions, and it
 * needs about ten times as many data sets. On a training set that you give, one network learns the model and another
 * all the parameters, as parallel tasks; each has two hidden layers, of 128 units from 30,000 data sets and of 64 below
 * that. A selection simulates its own sets, and averages several replicates of one network that learns both.
 *
 * @example
 * ```ts
 * import { learnSummaries, neuralLearner, type TrainingSet } from 'maxstable/abc';
 *
 * declare const training: TrainingSet;
 * const learned = await learnSummaries(training, { learner: neuralLearner });
 * ```
 */
export const neuralLearner: Learner = {
  name: 'neural',
  source: { builtin: 'abc.neuralLearner' },
  pooled: true,
  setsPerModel: 50_000,
  classify: (data, labels, responses = []) =>
    train(data, { labels, targets: toTargets(data.rows, responses) }, HINT_WEIGHT),
  regress: (data, responses) => train(data, { targets: toTargets(data.rows, responses) }, 1),
  forecastSeconds,
};
