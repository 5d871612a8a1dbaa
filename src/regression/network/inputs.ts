import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import { indices } from '../../numeric/sample';
import { columnOf, robustScale, type Design } from '../design';
import { address, FLOAT } from './layers';
import { BATCH, type Perceptron } from './perceptron';
import { standardise, type Scaling } from './stored';

/** Added to each variance before whitening, so that directions which hardly vary are not blown up. */
const RIDGE = 0.01;
/** Enough batches for a covariance. */
const COVARIANCE_BATCHES = 200;

export function findInputScaling(design: Design<ArrayLike<number>>): Scaling {
  const scales = indices(design.columns).map((column) => robustScale(columnOf(design, column)));
  return { centres: scales.map(({ centre }) => centre + 0), spreads: scales.map(({ spread }) => spread) };
}

/**
 * The standardised inputs, whitened. Gradient descent is slow along the small differences between correlated
 * columns, which often hold the signal. The map is linear, so it is folded into the first layer afterwards.
 */
export class WhitenedInputs {
  private readonly values: Float32Array;
  private readonly width: number;
  private readonly whitening: number[][];

  /** @param order - Every row, shuffled. */
  constructor(
    design: Design<ArrayLike<number>>,
    { centres, spreads }: Scaling,
    order: Int32Array,
    private readonly perceptron: Perceptron,
  ) {
    const { rows, columns } = design;
    const width = (this.width = perceptron.layers[0].inputs);
    const values = (this.values = new Float32Array(rows * width));
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        values[row * width + column] = standardise(
          design.values[row * columns + column],
          centres[column],
          spreads[column],
        );
      }
    }
    const moments = this.secondMoments(order.subarray(0, COVARIANCE_BATCHES * BATCH));
    const factor = new CholeskyDecomposition(moments.add(Matrix.eye(width, width, RIDGE)))
      .lowerTriangularMatrix;
    this.whitening = inverse(factor).transpose().to2DArray();

    const { kernels, arrays } = perceptron;
    const [batch, whitened] = [perceptron.values[0], perceptron.errors[0]];
    arrays.square.set(this.whitening.flat());
    for (let start = 0; start < values.length; start += batch.length) {
      const block = values.subarray(start, start + batch.length);
      batch.set(block);
      kernels.multiply(
        address(batch),
        width * FLOAT,
        FLOAT,
        address(arrays.square),
        0,
        address(whitened),
        BATCH,
        width,
        width,
      );
      block.set(whitened.subarray(0, block.length));
    }
  }

  private secondMoments(rows: Int32Array): Matrix {
    const { width } = this;
    const { kernels, arrays, values } = this.perceptron;
    const sums = new Float64Array(width * width);
    for (let first = 0; first < rows.length; first += BATCH) {
      this.load(rows.subarray(first, first + BATCH));
      kernels.multiply(
        address(values[0]),
        FLOAT,
        width * FLOAT,
        address(values[0]),
        0,
        address(arrays.square),
        width,
        BATCH,
        width,
      );
      for (let cell = 0; cell < sums.length; cell++) sums[cell] += arrays.square[cell] / rows.length;
    }
    // Slightly more than the rounding error of single precision keeps the matrix positive definite.
    for (let column = 0; column < width; column++) sums[column * width + column] *= 1 + 1e-4;
    return Matrix.from1DArray(width, width, sums);
  }

  /** Makes these rows the perceptron's batch. */
  load(rows: Int32Array): void {
    const { width, values } = this;
    const batch = this.perceptron.values[0].fill(0, rows.length * width);
    for (let slot = 0; slot < rows.length; slot++)
      batch.set(values.subarray(rows[slot] * width, (rows[slot] + 1) * width), slot * width);
  }

  /** The weights that give the same outputs from inputs that are only standardised. */
  fold(weights: Float32Array): Float32Array {
    const { outputs } = this.perceptron.layers[0];
    const folded = weights.slice();
    this.whitening.forEach((row, input) => {
      for (let output = 0; output < outputs; output++) {
        folded[input * outputs + output] = row.reduce(
          (total, entry, inner) => total + entry * weights[inner * outputs + output],
          0,
        );
      }
    });
    return folded;
  }
}
