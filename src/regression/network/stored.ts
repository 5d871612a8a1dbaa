import { checkInteger, checkNumber } from '../../validation/checks';
import { InputError, refuse } from '../../validation/errors';
import { migrate, type Format } from '../../validation/format';
import type { Notice } from '../../validation/notices';

/** How each column is standardised: (value - centre) / spread. A constant column has spread 0. */
export interface Scaling {
  /** One a column. */
  centres: number[];
  /** One a column. */
  spreads: number[];
}

/** The mean loss a row after one epoch: the log loss, plus `targetWeight` / 2 times each squared standardised error. */
export interface EpochLoss {
  /** On the training rows, during the epoch. */
  training: number;
  /** On the rows held out, with the averaged weights. */
  validation: number;
}

/** How a network does on the rows held out, which also chose its epoch and temperature. */
export interface NeuralValidation {
  /** The number of rows held out. */
  rows: number;
  /** The mean of -log P(true class); `null` without classes. */
  logLoss: number | null;
  /** The share of rows whose likeliest class is the true one; `null` without classes. */
  accuracy: number | null;
  /** The root mean squared error of each target, in its own units; `null` if no such row has it. */
  targetErrors: (number | null)[];
}

/** A trained network: plain data that survives JSON. */
export interface NeuralNetwork {
  /** Identifies the stored layout. */
  format: { name: 'maxstable-network'; version: 1 };
  /** The medians and robust spreads of the inputs. */
  inputs: Scaling;
  /** The units in each hidden layer. */
  hidden: number[];
  /** The number of classes; 0 if it only regresses. */
  classes: number;
  /** The means and standard deviations of the targets. */
  targets: Scaling;
  /** Base64 of little-endian 32-bit floats: for each layer an inputs x outputs matrix by row, then the biases. */
  weights: string;
  /** The logits are divided by this, which calibrates the probabilities. */
  temperature: number;
  /** The losses of each epoch. */
  history: EpochLoss[];
  /** The epoch whose weights were kept, from 1. */
  bestEpoch: number;
  /** Its performance on the rows held out. */
  validation: NeuralValidation;
  /** The seed that repeats the training. */
  seed: number | string;
  /** Reasons to doubt it. */
  warnings: string[];
  /** The same with codes. A network stored by release 0.1.0 has none. */
  notices?: Notice[];
}

export const NETWORK_STAMP = { name: 'maxstable-network', version: 1 } as const;

const NETWORK: Format = {
  name: NETWORK_STAMP.name,
  description: 'a result of fitNeuralNetwork',
  migrations: [],
};

/** Beyond this many spreads an input grows only as its logarithm. */
const LINEAR_RANGE = 3;

export function standardise(value: number, centre: number, spread: number): number {
  if (spread === 0) return 0;
  const standard = (value - centre) / spread;
  const excess = Math.abs(standard) - LINEAR_RANGE;
  return excess > 0 ? Math.sign(standard) * (LINEAR_RANGE + Math.log1p(Math.min(excess, 1e12))) : standard;
}

export function encodeWeights(weights: readonly number[]): string {
  const view = new DataView(new ArrayBuffer(4 * weights.length));
  weights.forEach((weight, index) => view.setFloat32(4 * index, weight, true));
  return btoa(Array.from(new Uint8Array(view.buffer), (byte) => String.fromCharCode(byte)).join(''));
}

function decodeWeights(name: string, text: string, count: number): Float32Array {
  const bytes =
    typeof text === 'string' && text.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(text)
      ? atob(text)
      : '';
  if (bytes.length === 4 * count) {
    const view = new DataView(new ArrayBuffer(bytes.length));
    for (let byte = 0; byte < bytes.length; byte++) view.setUint8(byte, bytes.charCodeAt(byte));
    const weights = new Float32Array(count).map((_, index) => view.getFloat32(4 * index, true));
    if (weights.every(Number.isFinite)) return weights;
  }
  throw new InputError(`${name} must encode ${count} finite numbers. The stored network is damaged.`, {
    code: 'invalid-value',
    argument: name,
  });
}

export function checkHidden(name: string, hidden: readonly number[]): void {
  if (!Array.isArray(hidden) || hidden.length > 8) refuse(name, 'an array of at most 8 layer sizes', hidden);
  for (let layer = 0; layer < hidden.length; layer++)
    checkInteger(`${name}[${layer}]`, hidden[layer], { min: 1, max: 1024 });
}

function checkScaling(name: string, scaling: Scaling): number {
  if (!Array.isArray(scaling?.centres) || scaling.spreads?.length !== scaling.centres.length)
    refuse(name, 'an object with as many centres as spreads', scaling);
  scaling.centres.forEach((centre, column) => {
    checkNumber(`${name}.centres[${column}]`, centre);
    checkNumber(`${name}.spreads[${column}]`, scaling.spreads[column], { min: 0 });
  });
  return scaling.centres.length;
}

/** A stored network, checked. */
export interface ReadNetwork {
  network: NeuralNetwork;
  /** Its numbers of inputs, of units in each hidden layer, and of outputs. */
  sizes: number[];
  /** In the order of `weightPositions`. */
  weights: Float32Array;
}

/** The one reader of stored networks. `name` is the argument or field that holds it. */
export function readNetwork(name: string, stored: unknown): ReadNetwork {
  const network = migrate(NETWORK, name, stored) as unknown as NeuralNetwork;
  checkHidden(`${name}.hidden`, network.hidden);
  checkNumber(`${name}.temperature`, network.temperature, { above: 0 });
  const classes = checkInteger(`${name}.classes`, network.classes, { min: 0, max: 1024 });
  const sizes = [
    checkScaling(`${name}.inputs`, network.inputs),
    ...network.hidden,
    classes + checkScaling(`${name}.targets`, network.targets),
  ];
  const count = sizes.slice(1).reduce((total, outputs, layer) => total + (sizes[layer] + 1) * outputs, 0);
  return { network, sizes, weights: decodeWeights(`${name}.weights`, network.weights, count) };
}
