import { refuse } from '../validation/errors';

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

/** A fitted map from statistics to outputs, as plain data. */
export type Predictor = LinearPredictor;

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

export function openPredictor(predictor: Predictor): Predict {
  switch (predictor?.kind) {
    case 'linear':
      return openLinear(predictor);
    default:
      return refuse("A predictor's kind", '"linear"', predictor?.kind);
  }
}
