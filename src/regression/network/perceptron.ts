import type { Random } from '../../random/generator';
import { address, createNetworkWorkspace, FLOAT, planLayers, type Kernels, type Layer } from './layers';

/** The rows in one gradient step. */
export const BATCH = 128;

/** Adam's 1 - beta1 and 1 - beta2. */
const MEAN_SHARE = 0.1;
const SQUARE_SHARE = 0.005;

type WeightArray = 'weights' | 'gradients' | 'means' | 'squares' | 'averages' | 'transposed';

/** A multilayer perceptron in the kernels' memory: its passes over one batch, and its optimiser. */
export class Perceptron {
  readonly layers: Layer[];
  readonly kernels: Kernels;
  readonly arrays: Record<WeightArray | 'square', Float32Array>;
  /** For the batch: the inputs, each hidden layer's activations, and the outputs. */
  readonly values: Float32Array[];
  /** The derivatives of the loss in each entry of `values`, before activation. The caller writes the last. */
  readonly errors: Float32Array[];
  private readonly slopes: Float32Array[];
  private steps = 0;

  constructor(sizes: readonly number[], random: Random) {
    const layers = (this.layers = planLayers(sizes));
    const widths = [layers[0].inputs, ...layers.map(({ outputs }) => outputs)];
    const perWeight = [Float32Array, layers[layers.length - 1].end] as const;
    const perUnit = [Float32Array, BATCH * widths.reduce((total, width) => total + width)] as const;
    const workspace = createNetworkWorkspace();
    const arrays = workspace.arrange({
      weights: perWeight,
      gradients: perWeight,
      means: perWeight,
      squares: perWeight,
      averages: perWeight,
      transposed: perWeight,
      square: [Float32Array, widths[0] ** 2],
      values: perUnit,
      errors: perUnit,
      slopes: perUnit,
    });
    [this.values, this.errors, this.slopes] = [arrays.values, arrays.errors, arrays.slopes].map((whole) => {
      let end = 0;
      return widths.map((width) => whole.subarray(end, (end += BATCH * width)));
    });
    this.kernels = workspace.kernels;
    this.arrays = arrays;

    // Small first and last layers start the network close to linear, and close to predicting the mean.
    layers.forEach(({ start, outputs }, layer) => {
      const gain = layer === layers.length - 1 ? 0.1 : layer === 0 ? 0.5 : 1;
      for (let input = 0; input < sizes[layer]; input++) {
        for (let output = 0; output < sizes[layer + 1]; output++) {
          arrays.weights[start + input * outputs + output] = random.normal(0, gain / Math.sqrt(sizes[layer]));
        }
      }
    });
  }

  forward(weights: Float32Array): void {
    const { kernels, layers, values, slopes } = this;
    layers.forEach(({ inputs, outputs, start, biases }, layer) => {
      const out = address(values[layer + 1]);
      kernels.multiply(
        address(values[layer]),
        inputs * FLOAT,
        FLOAT,
        address(weights, start),
        address(weights, biases),
        out,
        BATCH,
        inputs,
        outputs,
      );
      if (layer < layers.length - 1) kernels.activate(out, address(slopes[layer + 1]), BATCH * outputs);
    });
  }

  backward(): void {
    const { kernels, layers, values, errors, slopes } = this;
    const { weights, gradients, transposed } = this.arrays;
    for (let layer = layers.length - 1; layer >= 0; layer--) {
      const { inputs, outputs, start, biases } = layers[layer];
      const error = address(errors[layer + 1]);
      kernels.multiply(
        address(values[layer]),
        FLOAT,
        inputs * FLOAT,
        error,
        0,
        address(gradients, start),
        inputs,
        BATCH,
        outputs,
      );
      kernels.sumRows(error, address(gradients, biases), BATCH, outputs);
      if (layer === 0) break;
      kernels.transpose(address(weights, start), address(transposed), inputs, outputs);
      kernels.multiply(
        error,
        outputs * FLOAT,
        FLOAT,
        address(transposed),
        0,
        address(errors[layer]),
        BATCH,
        outputs,
        inputs,
      );
      kernels.scale(address(errors[layer]), address(slopes[layer]), BATCH * inputs);
    }
  }

  /** One AdamW step. `averages` follows the weights over about `memory` steps. */
  update(rate: number, decay: number, memory: number): void {
    const { weights, gradients, means, squares, averages } = this.arrays;
    this.steps++;
    // These shares make each running mean unbiased from its first step.
    const unbiased = (share: number): number => share / (1 - (1 - share) ** this.steps);
    this.kernels.update(
      address(weights),
      address(gradients),
      address(means),
      address(squares),
      address(averages),
      weights.length,
      rate,
      decay,
      unbiased(MEAN_SHARE),
      unbiased(SQUARE_SHARE),
      unbiased(1 / memory),
    );
  }
}
