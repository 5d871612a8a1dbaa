import { cholesky, whiten } from '../../numeric/dense';
import { indices } from '../../numeric/sample';
import { ROUNDING } from '../basis';
import { columnOf, evenSample, robustScale, type Design } from '../design';
import { address, FLOAT } from './layers';
import { BATCH, type Perceptron } from './perceptron';
import { standardise, type Scaling } from './stored';

/** Added to each variance before whitening, so that directions which hardly vary are not blown up. */
const RIDGE = 0.03;
/** Enough rows for a median and a spread, and enough batches for a covariance. */
const SCALE_ROWS = 600;
const COVARIANCE_BATCHES = 64;

export function findInputScaling(design: Design<ArrayLike<number>>): Scaling {
  const rows = evenSample(design.rows, SCALE_ROWS);
  const sample = new Float64Array(rows.length);
  const scales = indices(design.columns).map((column) => {
    for (let slot = 0; slot < rows.length; slot++)
      sample[slot] = design.values[rows[slot] * design.columns + column];
    const scale = robustScale(sample);
    // A column that seldom varies may look constant in the sample.
    return scale.spread > 0 ? scale : robustScale(columnOf(design, column));
  });
  return {
    centres: scales.map(({ centre }) => centre + 0),
    // A column that varies only by rounding error is constant.
    spreads: scales.map(({ centre, spread }) => (spread > ROUNDING * Math.abs(centre) ? spread : 0)),
  };
}

/**
 * The standardised inputs, whitened. Gradient descent is slow along the small differences between correlated
 * columns, which often hold the signal. The map is linear, so it is folded into the first layer afterwards.
 */
export class WhitenedInputs {
  private readonly values: Float32Array;
  private readonly columns: number;
  /** The columns with the perceptron's padding. */
  private readonly width: number;

  /** @param order - Every row, shuffled. */
  constructor(
    design: Design<ArrayLike<number>>,
    scaling: Scaling,
    order: Int32Array,
    private readonly perceptron: Perceptron,
    isDisposable = false,
  ) {
    const { rows, columns, values } = design;
    this.columns = columns;
    this.width = perceptron.layers[0].inputs;
    this.values = isDisposable && values instanceof Float32Array ? values : new Float32Array(rows * columns);
    this.standardise(design, scaling);

    // With L L' the matrix of second moments, a row x becomes x (L')^-1.
    const moments = this.secondMoments(order.subarray(0, COVARIANCE_BATCHES * BATCH));
    const factor = cholesky(columns, (row, column) => {
      const moment = moments[row * this.width + column];
      // Slightly more than the rounding error of single precision keeps the matrix positive definite.
      return row === column ? moment * (1 + 1e-4) + RIDGE : moment;
    })!;
    const unit = new Float64Array(columns);
    perceptron.arrays.square.fill(0);
    for (let column = 0; column < columns; column++) {
      unit.fill(0)[column] = 1;
      perceptron.arrays.square.set(whiten(factor, unit), column * this.width);
    }
    for (let first = 0; first < rows; first += BATCH) this.whiten(order.subarray(first, first + BATCH));
  }

  private standardise({ rows, columns, values }: Design<ArrayLike<number>>, scaling: Scaling): void {
    const [centres, spreads] = [Float64Array.from(scaling.centres), Float64Array.from(scaling.spreads)];
    const out = this.values;
    for (let row = 0, cell = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++, cell++)
        out[cell] = standardise(values[cell], centres[column], spreads[column]);
    }
  }

  private secondMoments(rows: Int32Array): Float64Array {
    const { width } = this;
    const { kernels, arrays, values } = this.perceptron;
    const [batch, square] = [address(values[0]), arrays.square];
    const sums = new Float64Array(width * width);
    for (let first = 0; first < rows.length; first += BATCH) {
      this.load(rows.subarray(first, first + BATCH));
      kernels.multiply(batch, FLOAT, width * FLOAT, batch, 0, address(square), width, BATCH, width);
      for (let cell = 0; cell < sums.length; cell++) sums[cell] += square[cell];
    }
    return sums.map((total) => total / rows.length);
  }

  private whiten(rows: Int32Array): void {
    const { columns, width } = this;
    const { kernels, arrays, values, errors } = this.perceptron;
    this.load(rows);
    kernels.multiplyTriangle(address(values[0]), address(arrays.square), address(errors[0]), BATCH, width);
    for (let slot = 0; slot < rows.length; slot++)
      this.values.set(errors[0].subarray(slot * width, slot * width + columns), rows[slot] * columns);
  }

  /** Makes these rows the perceptron's batch. */
  load(rows: Int32Array): void {
    const { columns, width, values } = this;
    const batch = this.perceptron.values[0].fill(0, rows.length * width);
    for (let slot = 0; slot < rows.length; slot++)
      batch.set(values.subarray(rows[slot] * columns, (rows[slot] + 1) * columns), slot * width);
  }

  /** The weights that give the same outputs from inputs that are only standardised. */
  fold(weights: Float32Array): Float32Array {
    const { width } = this;
    const { kernels, layers, arrays } = this.perceptron;
    // Both arrays are scratch between steps.
    const { square, transposed: given, gradients: folded } = arrays;
    given.set(weights);
    folded.set(weights);
    kernels.multiply(
      address(square),
      width * FLOAT,
      FLOAT,
      address(given),
      0,
      address(folded),
      width,
      width,
      layers[0].outputs,
    );
    return folded.slice();
  }
}
