import { indices } from '../../numeric/sample';
import { createRandom, type Random } from '../../random/generator';
import { resolveSeed, type Seed } from '../../random/seed';
import { checkInteger, checkKeys, checkNumber } from '../../validation/checks';
import { InputError } from '../../validation/errors';
import { doubts, option, type Notice } from '../../validation/notices';
import { checkDesign, type Design } from '../design';
import { Heads } from './heads';
import { findInputScaling, WhitenedInputs } from './inputs';
import { weightPositions } from './layers';
import { BATCH, Perceptron } from './perceptron';
import { checkHidden, encodeWeights, NETWORK_STAMP, type EpochLoss, type NeuralNetwork } from './stored';

/** Options of {@link fitNeuralNetwork}. */
export interface NeuralOptions {
  /** The units in each hidden layer. Defaults to `[128, 128]`. */
  hidden?: readonly number[];
  /** Passes over the training rows. Defaults to 15, or as many (up to 200) as make 1,500 steps of 128 rows. */
  epochs?: number;
  /** The peak of the learning rate, which rises over the first 5% of the steps and then falls to 0. Defaults to 0.003. */
  learningRate?: number;
  /** AdamW's decay. By default a weight with no gradient shrinks by a factor e in 4 epochs (at least 600 steps) at the peak rate. */
  weightDecay?: number;
  /** The share of rows held out to choose the epoch and the temperature. Defaults to 0.1, but at most 10,000 rows. */
  validationShare?: number;
  /** The weight of each target's squared error against the log loss of the classes. Defaults to 1. */
  targetWeight?: number;
  /** Defaults to a fresh one. */
  seed?: Seed;
}

/** Flat training data, in single or double precision. */
export interface TrainingSet {
  design: Design<ArrayLike<number>>;
  /** The class of each row: 0, 1, ... */
  labels?: ArrayLike<number>;
  /** As many rows as the design, with `NaN` where a row lacks a target. */
  targets?: Design<ArrayLike<number>>;
  /** Whether a design in single precision may be overwritten, which saves a copy. */
  isDisposable?: boolean;
}

/** Call `runEpoch` up to `epochs` times, then `finish`, which gives the best network so far. */
export interface NetworkTrainer {
  epochs: number;
  runEpoch(): EpochLoss;
  finish(): NeuralNetwork;
}

const FEWEST_ROWS = 20;
const MOST_INPUTS = 2_000;
const WARM_UP = 0.05;
const DECAY_EPOCHS = 4;

type Settings = Required<Omit<NeuralOptions, 'seed' | 'validationShare'>> & {
  heldOut: number;
  stepsPerEpoch: number;
};

function readSettings(options: NeuralOptions, rows: number): Settings {
  checkKeys('options', options, [
    'hidden',
    'epochs',
    'learningRate',
    'weightDecay',
    'validationShare',
    'targetWeight',
    'seed',
  ]);
  const {
    hidden = [128, 128],
    learningRate = 0.003,
    targetWeight = 1,
    validationShare = Math.min(0.1, 10_000 / rows),
  } = options;
  checkHidden('hidden', hidden);
  checkNumber('learningRate', learningRate, { above: 0, max: 0.1 });
  checkNumber('targetWeight', targetWeight, { above: 0, max: 1e6 });
  const heldOut = Math.ceil(rows * checkNumber('validationShare', validationShare, { above: 0, max: 0.5 }));
  const stepsPerEpoch = Math.ceil((rows - heldOut) / BATCH);
  const {
    epochs = Math.min(200, Math.max(15, Math.ceil(1_500 / stepsPerEpoch))),
    weightDecay = 1 / (learningRate * Math.max(600, DECAY_EPOCHS * stepsPerEpoch)),
  } = options;
  checkInteger('epochs', epochs, { min: 1, max: 100_000 });
  checkNumber('weightDecay', weightDecay, { min: 0, below: 1 / learningRate });
  return { hidden, epochs, learningRate, weightDecay, targetWeight, heldOut, stepsPerEpoch };
}

function checkTrainingSet({ design, targets }: TrainingSet): void {
  if (design.rows < FEWEST_ROWS)
    throw new InputError(`x must have at least ${FEWEST_ROWS} rows, got ${design.rows}.`);
  checkInteger('The number of columns of x', design.columns, { min: 1, max: MOST_INPUTS });
  if (targets && targets.rows !== design.rows)
    throw new InputError(`targets must have ${design.rows} rows, as x has, got ${targets.rows}.`);
  checkDesign(design);
}

function shuffle(rows: Int32Array, random: Random): Int32Array {
  for (let last = rows.length - 1; last > 0; last--) {
    const other = Math.floor(random() * (last + 1));
    [rows[last], rows[other]] = [rows[other], rows[last]];
  }
  return rows;
}

/** Sets up a training that the caller drives epoch by epoch, so that it can report progress and stop. */
export function createNetworkTrainer(data: TrainingSet, options: NeuralOptions = {}): NetworkTrainer {
  checkTrainingSet(data);
  const { design } = data;
  const { hidden, epochs, learningRate, weightDecay, targetWeight, heldOut, stepsPerEpoch } = readSettings(
    options,
    design.rows,
  );
  const seed = resolveSeed(options.seed);
  const random = createRandom(seed, 'network');
  const heads = new Heads(design.rows, data.labels, data.targets, targetWeight);
  const sizes = [design.columns, ...hidden, heads.outputs];
  const perceptron = new Perceptron(sizes, random);
  const order = shuffle(Int32Array.from(indices(design.rows)), random);
  const [validationRows, trainingRows] = [order.subarray(0, heldOut), order.subarray(heldOut)];
  const scaling = findInputScaling(design);
  const inputs = new WhitenedInputs(design, scaling, order, perceptron, data.isDisposable);

  const { weights, averages } = perceptron.arrays;
  const [outputs, errors] = [perceptron.values[sizes.length - 1], perceptron.errors[sizes.length - 1]];
  const width = outputs.length / BATCH;
  const history: EpochLoss[] = [];
  let best: { epoch: number; loss: number; weights: Float32Array; outputs: Float32Array } | undefined;
  let steps = 0;

  /** The summed loss of one batch, leaving the derivatives of its outputs in `errors`. */
  function evaluate(rows: Int32Array, using: Float32Array): number {
    inputs.load(rows);
    perceptron.forward(using);
    errors.fill(0, rows.length * width);
    let loss = 0;
    for (let slot = 0; slot < rows.length; slot++)
      loss += heads.loss(rows[slot], outputs, errors, slot * width, 1 / BATCH);
    return loss;
  }

  function train(): number {
    shuffle(trainingRows, random);
    let loss = 0;
    for (let first = 0; first < trainingRows.length; first += BATCH) {
      loss += evaluate(trainingRows.subarray(first, first + BATCH), weights);
      perceptron.backward();
      const progress = (steps++ + 0.5) / (epochs * stepsPerEpoch);
      const rate = learningRate * Math.min(progress / WARM_UP, (1 - progress) / (1 - WARM_UP));
      perceptron.update(rate, weightDecay, Math.max(1, steps / 20));
    }
    return loss / trainingRows.length;
  }

  function validate(): number {
    const kept = new Float32Array(Math.ceil(heldOut / BATCH) * outputs.length);
    let loss = 0;
    for (let first = 0; first < heldOut; first += BATCH) {
      loss += evaluate(validationRows.subarray(first, first + BATCH), averages) / heldOut;
      kept.set(outputs, first * width);
    }
    if (!Number.isFinite(loss))
      throw new InputError(`The training diverged. Lower ${option('learningRate')} from ${learningRate}.`);
    if (!best || loss < best.loss)
      best = { epoch: history.length + 1, loss, weights: averages.slice(), outputs: kept };
    return loss;
  }

  function runEpoch(): EpochLoss {
    if (history.length === epochs) throw new Error(`All ${epochs} epochs have run.`);
    const losses = { training: train(), validation: validate() };
    history.push(losses);
    return losses;
  }

  function finish(): NeuralNetwork {
    if (!best) throw new Error('No epoch has run.');
    const folded = inputs.fold(best.weights);
    const temperature = heads.calibrate(validationRows, best.outputs, width);
    const constant = indices(design.columns).filter((column) => scaling.spreads[column] === 0);
    const notices: Notice[] = [];
    if (constant.length > 0) {
      const message = `The network ignores the constant columns at index ${constant.join(', ')}.`;
      notices.push({ code: 'constant-columns', message });
    }
    if (heldOut < 100) {
      const message = `Only ${heldOut} rows were held out, so the choice of epoch and the calibration are rough.`;
      notices.push({ code: 'few-held-out', message });
    }
    return {
      format: { ...NETWORK_STAMP },
      inputs: scaling,
      hidden: [...hidden],
      classes: heads.classes,
      targets: heads.scaling,
      weights: encodeWeights(weightPositions(sizes).map((position) => folded[position])),
      temperature,
      history: [...history],
      bestEpoch: best.epoch,
      validation: heads.assess(validationRows, best.outputs, width, temperature),
      seed,
      ...doubts(notices),
    };
  }

  return { epochs, runEpoch, finish };
}
