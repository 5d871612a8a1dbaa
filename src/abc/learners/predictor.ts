import { createNetworkPredictor } from '../../regression/network/predictor';
import type { NeuralNetwork } from '../../regression/network/stored';
import { refuse } from '../../validation/errors';

/** Outputs that are linear in some of the statistics. */
export interface LinearPredictor {
  /** Which kind of predictor it is. */
  kind: 'linear';
  /** The names of the statistics that any output uses. */
  terms: string[];
  /** Their positions among the statistics that the learner was given. */
  columns: number[];
  /** One for each output. */
  intercepts: number[];
  /** By output, then by term; 0 where that output dropped the term. */
  coefficients: number[][];
}

/** The outputs of a neural network: its logits if it has classes, and otherwise its targets. */
export interface NeuralPredictor {
  /** Which kind of predictor it is. */
  kind: 'network';
  /** It reads all the statistics that the learner was given. */
  network: NeuralNetwork;
}

/** A fitted map from statistics to outputs, as plain data. */
export type Predictor = LinearPredictor | NeuralPredictor;

/** Writes a predictor's outputs for one row, without allocating. */
export type Predict = (row: Float64Array, outputs: Float64Array) => void;

function openLinear({ columns, intercepts, coefficients }: LinearPredictor): Predict {
  const width = columns.length;
  const slopes = Float64Array.from(coefficients.flat());
  const terms = new Float64Array(width);
  return (row, outputs) => {
    for (let term = 0; term < width; term++) terms[term] = row[columns[term]];
    for (let output = 0; output < intercepts.length; output++) {
      let total = intercepts[output];
      for (let term = 0; term < width; term++) total += slopes[output * width + term] * terms[term];
      outputs[output] = total;
    }
  };
}

function openNetwork({ network }: NeuralPredictor): Predict {
  const { evaluate, logits, targets } = createNetworkPredictor(network);
  return (row, outputs) => {
    evaluate(row);
    outputs.set(network.classes > 0 ? logits : targets);
  };
}

export function openPredictor(predictor: Predictor): Predict {
  switch (predictor?.kind) {
    case 'linear':
      return openLinear(predictor);
    case 'network':
      return openNetwork(predictor);
    default:
      return refuse("A predictor's kind", '"linear" or "network"', (predictor as Predictor | null)?.kind);
  }
}
