import { indices } from '../../numeric/sample';
import { address, createNetworkWorkspace, planLayers, weightPositions } from './layers';
import type { ReadNetwork } from './stored';

/**
 * Gives each network's outputs for one row: its calibrated logits, then its targets in their own units. It allocates
 * nothing, and returns the same arrays every time. A `NaN` input makes every output `NaN`.
 */
export type NetworkPredictor = (row: ArrayLike<number>) => readonly Float64Array[];

/** Sets up networks that all have the same sizes, in one working memory. */
export function createNetworkPredictor(networks: readonly ReadNetwork[]): NetworkPredictor {
  const { sizes } = networks[0];
  const layers = planLayers(sizes);
  const [width, span] = [layers[0].inputs, layers[layers.length - 1].end];
  const widest = Math.max(...layers.map(({ outputs }) => outputs));
  const { kernels, arrange } = createNetworkWorkspace();
  const { weights, centres, factors, given, inputs, even, odd, slopes } = arrange({
    weights: [Float32Array, networks.length * span],
    centres: [Float64Array, networks.length * width],
    factors: [Float64Array, networks.length * width],
    given: [Float64Array, width],
    inputs: [Float32Array, width],
    even: [Float32Array, widest],
    odd: [Float32Array, widest],
    slopes: [Float32Array, widest],
  });

  const positions = weightPositions(sizes);
  const members = networks.map(({ network, weights: own }, index) => {
    own.forEach((weight, place) => (weights[index * span + positions[place]] = weight));
    centres.set(network.inputs.centres, index * width);
    factors.set(
      network.inputs.spreads.map((spread) => (spread > 0 ? 1 / spread : 0)),
      index * width,
    );
    const classes = indices(network.classes);
    return {
      weights: address(weights, index * span),
      centres: centres.subarray(index * width).byteOffset,
      factors: factors.subarray(index * width).byteOffset,
      shifts: Float64Array.from([...classes.map(() => 0), ...network.targets.centres]),
      scales: Float64Array.from([...classes.map(() => 1 / network.temperature), ...network.targets.spreads]),
    };
  });
  const results = networks.map(() => new Float64Array(sizes[sizes.length - 1]));
  const [givenAt, inputsAt, slopesAt] = [given, inputs, slopes].map(({ byteOffset }) => byteOffset);
  // The layers write to two arrays in turn.
  const steps = layers.map(({ start, biases, outputs }, layer) => ({
    matrix: start * Float32Array.BYTES_PER_ELEMENT,
    biases: biases * Float32Array.BYTES_PER_ELEMENT,
    inputs: sizes[layer],
    outputs,
    target: address(layer % 2 === 0 ? even : odd),
  }));
  const last = layers.length % 2 === 1 ? even : odd;

  return (row) => {
    given.set(row);
    for (let index = 0; index < members.length; index++) {
      const member = members[index];
      kernels.standardise(givenAt, member.centres, member.factors, inputsAt, width);
      for (let layer = 0, source = inputsAt; layer < steps.length; layer++) {
        const { matrix, biases, inputs, outputs, target } = steps[layer];
        kernels.multiplyRow(
          source,
          member.weights + matrix,
          member.weights + biases,
          target,
          inputs,
          outputs,
        );
        if (layer < steps.length - 1) kernels.activate(target, slopesAt, outputs);
        source = target;
      }
      const result = results[index];
      for (let output = 0; output < result.length; output++)
        result[output] = member.shifts[output] + member.scales[output] * last[output];
    }
    return results;
  };
}
