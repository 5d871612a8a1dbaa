import { createNetworkPredictor } from '../../regression/network/predictor';
import { readNetwork, type NeuralNetwork } from '../../regression/network/stored';
import { checkInteger, checkNumber } from '../../validation/checks';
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

/** The outputs of a neural network, or their mean over replicates: the logits of any classes, then any targets. */
export interface NeuralPredictor {
  /** Which kind of predictor it is. */
  kind: 'network';
  /** It reads all the statistics that the learner was given. */
  network: NeuralNetwork;
  /** If it has replicates: the further networks, each trained on an independent set, and the divisor that calibrates the mean logits. */
  replicates?: { others: NeuralNetwork[]; temperature: number };
}

/** A fitted map from statistics to outputs, as plain data. */
export type Predictor = LinearPredictor | NeuralPredictor;

/** A predictor ready for use. */
export interface OpenPredictor {
  /** The number of outputs. */
  length: number;
  /** How many of them are logits, if the predictor knows. */
  classes?: number;
  /** Each replicate's outputs for one row. It allocates nothing, and returns the same arrays every time. */
  predict(row: Float64Array): readonly Float64Array[];
}

/** Returns `list` if it is an array, of `length` items if that is given, and `check` passes each. */
export function checkList<Item>(
  name: string,
  list: Item[],
  check?: (name: string, item: Item) => unknown,
  length?: number,
): Item[] {
  if (!Array.isArray(list) || list.length !== (length ?? list.length))
    refuse(name, length === undefined ? 'an array' : `an array of length ${length}`, list);
  if (check) list.forEach((item, index) => check(`${name}[${index}]`, item));
  return list;
}

function openLinear(
  name: string,
  { columns, intercepts, coefficients }: LinearPredictor,
  inputs: number,
): OpenPredictor {
  const width = checkList(`${name}.columns`, columns, (own, column) =>
    checkInteger(own, column, { min: 0, below: inputs }),
  ).length;
  const { length } = checkList(`${name}.intercepts`, intercepts, checkNumber);
  checkList(
    `${name}.coefficients`,
    coefficients,
    (own, row) => checkList(own, row, checkNumber, width),
    length,
  );
  const slopes = Float64Array.from(coefficients.flat());
  const terms = new Float64Array(width);
  const outputs = [new Float64Array(length)];
  return {
    length,
    predict(row) {
      for (let term = 0; term < width; term++) terms[term] = row[columns[term]];
      for (let output = 0; output < length; output++) {
        let total = intercepts[output];
        for (let term = 0; term < width; term++) total += slopes[output * width + term] * terms[term];
        outputs[0][output] = total;
      }
      return outputs;
    },
  };
}

function openNetworks(name: string, { network, replicates }: NeuralPredictor, inputs: number): OpenPredictor {
  const first = readNetwork(`${name}.network`, network);
  const { sizes } = first;
  if (sizes[0] !== inputs) refuse(`The number of inputs of ${name}.network`, String(inputs), sizes[0]);
  const networks = [first];
  if (replicates !== undefined) {
    checkList(`${name}.replicates.others`, replicates?.others, (own, other) => {
      const read = readNetwork(own, other);
      if (read.sizes.join() !== sizes.join() || other.classes !== network.classes)
        refuse(
          `The layers of ${own}`,
          `${sizes.join(', ')}, as the first network has`,
          read.sizes.join(', '),
        );
      networks.push(read);
    });
    const divisor = checkNumber(`${name}.replicates.temperature`, replicates.temperature, { above: 0 });
    for (const read of networks)
      read.network = { ...read.network, temperature: divisor * read.network.temperature };
  }
  let predict: OpenPredictor['predict'] | undefined; // a check alone takes no working memory
  return {
    length: sizes[sizes.length - 1],
    classes: network.classes,
    predict: (row) => (predict ??= createNetworkPredictor(networks))(row),
  };
}

/** Checks a stored predictor of so many statistics, and sets it up. `name` is the field that holds it. */
export function openPredictor(
  name: string,
  predictor: Predictor | null | undefined,
  inputs: number,
): OpenPredictor {
  if (typeof predictor !== 'object' || predictor === null) refuse(name, 'a predictor', predictor);
  if (predictor.kind === 'linear') return openLinear(name, predictor, inputs);
  if (predictor.kind === 'network') return openNetworks(name, predictor, inputs);
  return refuse(`${name}.kind`, '"linear" or "network"', (predictor as Predictor).kind);
}
