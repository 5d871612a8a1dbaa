import type { Job } from '../../execution/executor';
import { indices, mean } from '../../numeric/sample';
import { createNetworkPredictor } from '../../regression/network/predictor';
import { BATCH } from '../../regression/network/perceptron';
import { readNetwork, type NeuralNetwork } from '../../regression/network/stored';
import type { NeuralOptions } from '../../regression/network/trainer';
import { softmax } from '../../regression/softmax';
import { sourceOf } from '../../validation/source';
import type { AbcProblem } from '../engine/problem';
import type { Layout } from '../engine/simulation-job';
import { HINT_WEIGHT, trainNetwork } from '../learners/neural';
import { checkUsableRows } from './screening';
import { simulateRows, type TrainingDraws } from './training';
import { trainingJob } from './training-job';

/** What all the replicates of a run share. */
export interface ReplicateSetup {
  layout: Layout;
  /** The logarithm of each model's prior probability. */
  logPriors: number[];
  /** The number of statistics, and the positions of those to learn from. */
  width: number;
  columns: number[];
  /** The number of targets, and for each model the positions of its own among them. */
  targets: number;
  slots: number[][];
}

/** One replicate: a training set to simulate, and a network to train on it. */
export interface ReplicateTask {
  draws: TrainingDraws;
  /** For each model, its own targets draw by draw. */
  targets: Float32Array[];
  /** The statistics, if other workers have simulated them already. */
  statistics?: Float32Array;
}

export interface Replicate {
  network: NeuralNetwork;
  /** The data sets left out because a statistic was not finite. */
  lost: number;
  /** Entry [i][j] is the mean probability that it gives model j on its own training sets of model i. */
  averages: number[][];
}

/** The training sets of each model on which a replicate is scored. */
const SCORED_SETS = 200;
const MOST_HELD_OUT = 1500;
const FEWEST_STEPS = 300;
const FEWEST_DECAY_STEPS = 400;
const LEARNING_RATE = 0.008;

/**
 * Compare other settings with bench/networks.ts. A narrow first layer keeps every draw cheap. An unused weight shrinks
 * by a factor e in a quarter of the training: with less decay the replicates agree less, and their mean is no better.
 */
export function planNetwork(rows: number): NeuralOptions {
  const epochs = Math.min(40, Math.max(8, Math.ceil((FEWEST_STEPS * BATCH) / rows)));
  const decaySteps = Math.max(FEWEST_DECAY_STEPS, (epochs * rows) / BATCH / 4);
  return {
    hidden: [32, 64, 32],
    epochs,
    learningRate: LEARNING_RATE,
    weightDecay: 1 / (LEARNING_RATE * decaySteps),
    validationShare: Math.min(0.1, MOST_HELD_OUT / rows),
  };
}

/** Moves the kept columns of the rows that are finite in them to the start of `out`, and returns those rows. */
function keepUsable(
  statistics: Float32Array,
  { width, columns }: ReplicateSetup,
  out: Float32Array,
): number[] {
  const kept = Int32Array.from(columns);
  const rows: number[] = [];
  for (let start = 0; start < statistics.length; start += width) {
    const end = rows.length * kept.length;
    let zero = 0; // NaN once a value is not finite
    for (let index = 0; index < kept.length; index++)
      zero += 0 * (out[end + index] = statistics[start + kept[index]]);
    if (zero === 0) rows.push(start / width);
  }
  return rows;
}

/** Every row's targets, with `NaN` for those of other models. */
function gatherTargets(
  { draws, targets }: ReplicateTask,
  setup: ReplicateSetup,
  rows: number[],
): Float32Array {
  const values = new Float32Array(rows.length * setup.targets).fill(NaN);
  rows.forEach((row, place) => {
    const [model, draw] = [Math.floor(row / draws.rowsPerModel), row % draws.rowsPerModel];
    const slots = setup.slots[model];
    for (let own = 0; own < slots.length; own++)
      values[place * setup.targets + slots[own]] = targets[model][draw * slots.length + own];
  });
  return values;
}

/** The job whose tasks each make one replicate. Its training set lives and dies on the worker. */
export function replicateJob(
  problem: AbcProblem<unknown, unknown>,
  setup: ReplicateSetup,
  signal?: AbortSignal,
): Job<ReplicateTask, Replicate> {
  const { layout, width } = setup;
  const columns = setup.columns.length;
  const simulation = trainingJob(problem, layout, width);

  async function run(task: ReplicateTask): Promise<Replicate> {
    const { seed, label, rowsPerModel } = task.draws;
    const total = rowsPerModel * layout.length;
    const buffer = new Float32Array(total * width);
    if (!task.statistics) await simulateRows(simulation, task.draws, buffer, { signal });
    const rows = keepUsable(task.statistics ?? buffer, setup, buffer);
    const values = buffer.subarray(0, rows.length * columns);
    const labels = Int32Array.from(rows, (row) => Math.floor(row / rowsPerModel));
    const scored = layout.map(({ id }, model) => {
      const first = labels.indexOf(model);
      const count = first < 0 ? 0 : labels.lastIndexOf(model) + 1 - first;
      checkUsableRows(id, count, rowsPerModel);
      return indices(Math.min(count, SCORED_SETS)).map((row) =>
        values.slice((first + row) * columns, (first + row + 1) * columns),
      );
    });

    const classifies = layout.length > 1;
    const network = await trainNetwork(
      {
        design: { rows: rows.length, columns, values },
        labels: classifies ? labels : undefined,
        targets: { rows: rows.length, columns: setup.targets, values: gatherTargets(task, setup, rows) },
        isDisposable: true,
      },
      { ...planNetwork(rows.length), targetWeight: classifies ? HINT_WEIGHT : 1, seed: `${seed}/${label}` },
      signal,
    );
    const predict = createNetworkPredictor([readNetwork('network', network)]);
    const averages = scored.map((own) => {
      const odds = own.map((row) => predict(row)[0].slice(0, network.classes));
      const probabilities = odds.map((logits) =>
        softmax(logits.map((logit, model) => logit + setup.logPriors[model])),
      );
      return indices(network.classes).map((model) => mean(probabilities.map((shares) => shares[model])));
    });
    return { network, lost: total - rows.length, averages };
  }

  return {
    run,
    describe: () => ({
      builtin: 'abc.replicate',
      args: { problem: sourceOf('The problem', problem), setup },
    }),
  };
}
