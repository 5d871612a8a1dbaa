import { binary, type Kernels } from '../../kernels/network.generated';
import { createWorkspace, type Workspace } from '../../kernels/workspace';

export type { Kernels };

/** The bytes in a single-precision number. */
export const FLOAT = 4;

/**
 * One layer's place in a flat array of weights: an `inputs` x `outputs` matrix, then a row of biases. Both sizes
 * are padded to the kernels' tiles. The padding is 0, gets no gradient and so stays 0.
 */
export interface Layer {
  inputs: number;
  outputs: number;
  start: number;
  biases: number;
  end: number;
}

export function createNetworkWorkspace(): Workspace<Kernels> {
  return createWorkspace(binary);
}

/** @param sizes - The numbers of inputs, of units in each hidden layer, and of outputs. */
export function planLayers(sizes: readonly number[]): Layer[] {
  const padded = sizes.map((size, index) =>
    index === 0 ? Math.ceil(size / 8) * 8 : Math.ceil(size / 32) * 32,
  );
  let end = 0;
  return padded.slice(1).map((outputs, index) => {
    const inputs = padded[index];
    const start = end;
    end += (inputs + 1) * outputs;
    return { inputs, outputs, start, biases: end - outputs, end };
  });
}

/** The positions of the weights that are not padding: layer by layer, input by input, the biases last. */
export function weightPositions(sizes: readonly number[]): number[] {
  const positions: number[] = [];
  planLayers(sizes).forEach(({ start, biases, outputs }, layer) => {
    for (let input = 0; input <= sizes[layer]; input++) {
      const row = input < sizes[layer] ? start + input * outputs : biases;
      for (let output = 0; output < sizes[layer + 1]; output++) positions.push(row + output);
    }
  });
  return positions;
}

/** The byte address of an entry, as the kernels take it. */
export function address(array: Float32Array, index = 0): number {
  return array.byteOffset + index * FLOAT;
}
