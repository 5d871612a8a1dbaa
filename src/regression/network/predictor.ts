import { refuse } from '../../validation/errors';
import { softmax } from '../softmax';
import { address, createNetworkWorkspace, planLayers, weightPositions } from './layers';
import { decodeWeights, readSizes, standardise, type NeuralNetwork } from './stored';

/** Evaluates one row at a time without allocating. Each `evaluate` overwrites the three arrays. */
export interface NetworkPredictor {
  /** Reads the inputs from `values`, starting at `offset`. A `NaN` input makes every output `NaN`. */
  evaluate(values: ArrayLike<number>, offset?: number): void;
  /** Calibrated, and defined up to a common constant. */
  logits: Float64Array;
  probabilities: Float64Array;
  /** In their own units. */
  targets: Float64Array;
}

export function createNetworkPredictor(network: NeuralNetwork): NetworkPredictor {
  const sizes = readSizes(network);
  const layers = planLayers(sizes);
  const widest = Math.max(...layers.map(({ outputs }) => outputs));
  const { kernels, arrange } = createNetworkWorkspace();
  const { weights, inputs, even, odd, slopes } = arrange({
    weights: [Float32Array, layers[layers.length - 1].end],
    inputs: [Float32Array, layers[0].inputs],
    even: [Float32Array, widest],
    odd: [Float32Array, widest],
    slopes: [Float32Array, widest],
  });
  const positions = weightPositions(sizes);
  decodeWeights(network.weights, positions.length).forEach(
    (weight, index) => (weights[positions[index]] = weight),
  );

  const { classes, temperature } = network;
  const [centres, spreads] = [
    Float64Array.from(network.inputs.centres),
    Float64Array.from(network.inputs.spreads),
  ];
  const [means, deviations] = [
    Float64Array.from(network.targets.centres),
    Float64Array.from(network.targets.spreads),
  ];
  const [logits, probabilities, targets] = [classes, classes, means.length].map(
    (length) => new Float64Array(length),
  );

  function evaluate(values: ArrayLike<number>, offset = 0): void {
    if (values.length < offset + centres.length)
      refuse('values', `an array of ${centres.length} inputs`, values);
    for (let input = 0; input < centres.length; input++)
      inputs[input] = standardise(values[offset + input], centres[input], spreads[input]);
    let current = inputs;
    for (let layer = 0; layer < layers.length; layer++) {
      const { start, biases, outputs } = layers[layer];
      const next = layer % 2 === 0 ? even : odd;
      kernels.multiplyRow(
        address(current),
        address(weights, start),
        address(weights, biases),
        address(next),
        sizes[layer],
        outputs,
      );
      if (layer < layers.length - 1) kernels.activate(address(next), address(slopes), outputs);
      current = next;
    }
    for (let label = 0; label < classes; label++)
      probabilities[label] = logits[label] = current[label] / temperature;
    softmax(probabilities);
    for (let target = 0; target < means.length; target++)
      targets[target] = means[target] + deviations[target] * current[classes + target];
  }

  return { evaluate, logits, probabilities, targets };
}
