import { binary, type Kernels } from '../kernels/regression.generated';
import { createWorkspace } from '../kernels/workspace';
import { indices } from '../numeric/sample';

/** The rows from `first` up to `end`; both are even. */
export type RowRange = readonly [first: number, end: number];

/** A value is far beyond `always` spreads from its centre, and beyond `sometimes` if it is among the `count` largest. */
const FAR = { always: 1_000, sometimes: 20, count: 50 };
/** The rows that the Gram kernel takes at a time. */
const BLOCK = 256;
/** The label of the empty rows that pad a range to an even length. */
const PADDING = -1;

const roundUp = (count: number, multiple: number): number => Math.ceil(count / multiple) * multiple;

function findFarRows(covariates: readonly Float64Array[], rows: number): boolean[] {
  const isFar = new Array<boolean>(rows).fill(false);
  for (const values of covariates) {
    const outlying = values
      .map(Math.abs)
      .filter((size) => size > FAR.sometimes)
      .sort();
    const limit = Math.min(FAR.always, outlying.at(-FAR.count) ?? FAR.sometimes);
    values.forEach((value, row) => (isFar[row] ||= Math.abs(value) > limit));
  }
  return isFar;
}

/**
 * The negative log-likelihood ("loss") of a multinomial logit and its derivatives, on standardised columns.
 * Coefficients are stored as `[column * logits + class - 1]`, column 0 being the intercept.
 *
 * Rows are split in two. The loss of the `bulk` is close to quadratic, so its Hessian can be reused. The loss of
 * a `far` row is close to a hinge, whose curvature changes at every step.
 */
export class LogitLikelihood {
  readonly logits: number;
  readonly bulk: RowRange;
  readonly far: RowRange;
  columns: number;
  readonly kernels: Kernels;
  /** Room for the solver in the kernels' memory. */
  readonly scratch: Record<'bulkFactor' | 'factor' | 'vector', Float64Array>;
  private readonly arrays: Record<
    'design' | 'coefficients' | 'predictors' | 'slopes' | 'residuals' | 'weights' | 'block' | 'sums',
    Float64Array
  >;
  private readonly labels: Int32Array;
  /** The probabilities of the last `evaluate`, as `[row * classes + class]`. */
  private readonly probabilities: Float64Array;
  private readonly stride: number;

  constructor(covariates: readonly Float64Array[], labels: ArrayLike<number>, classes: number) {
    const isFar = findFarRows(covariates, labels.length);
    const [bulkRows, farRows] = [false, true].map((wanted) => {
      const rows = indices(labels.length).filter((row) => isFar[row] === wanted);
      return rows.length % 2 === 0 ? rows : [...rows, PADDING];
    });
    const order = [...bulkRows, ...farRows];
    this.bulk = [0, bulkRows.length];
    this.far = [bulkRows.length, order.length];
    this.labels = Int32Array.from(order, (row) => (row === PADDING ? PADDING : labels[row]));
    this.logits = classes - 1;
    this.columns = covariates.length + 1;
    this.stride = roundUp(order.length, 16) + 8; // an odd number of cache lines, so that columns do not collide
    this.probabilities = new Float64Array(order.length * classes);

    const { logits, stride, size, pairs } = this;
    const width = roundUp(this.columns, 4);
    const workspace = createWorkspace(binary);
    this.kernels = workspace.kernels;
    this.scratch = this.arrays = workspace.arrange({
      design: [Float64Array, width * stride],
      coefficients: [Float64Array, width * logits],
      predictors: [Float64Array, logits * stride],
      slopes: [Float64Array, logits * stride],
      residuals: [Float64Array, roundUp(logits, 2) * stride],
      weights: [Float64Array, pairs * stride],
      block: [Float64Array, pairs * BLOCK],
      sums: [Float64Array, width * pairs * width],
      bulkFactor: [Float64Array, size * size],
      factor: [Float64Array, size * size],
      vector: [Float64Array, size],
    });
    const { design } = this.arrays;
    order.forEach((source, row) => {
      if (source === PADDING) return;
      design[row] = 1;
      for (let column = 1; column < this.columns; column++)
        design[column * stride + row] = covariates[column - 1][source];
    });
  }

  /** The number of coefficients. */
  get size(): number {
    return this.columns * this.logits;
  }

  /** The number of unordered pairs of logits, rounded up to whole tiles. */
  private get pairs(): number {
    return roundUp((this.logits * (this.logits + 1)) / 2, 2);
  }

  removeColumn(column: number): void {
    this.arrays.design.copyWithin(column * this.stride, (column + 1) * this.stride);
    this.columns--;
  }

  private combine(values: Float64Array, out: Float64Array): void {
    const { design, coefficients } = this.arrays;
    coefficients.fill(0).set(values);
    this.kernels.combineColumns(
      design.byteOffset,
      this.stride * 8,
      this.columns,
      this.far[1],
      coefficients.byteOffset,
      this.logits,
      out.byteOffset,
    );
  }

  /** Starts the line that `evaluate` moves along. */
  setOrigin(coefficients: Float64Array): void {
    this.combine(coefficients, this.arrays.predictors);
  }

  setDirection(direction: Float64Array): void {
    this.combine(direction, this.arrays.slopes);
  }

  /** Moves the origin along the line. */
  advance(step: number): void {
    const { predictors, slopes } = this.arrays;
    for (let index = 0; index < predictors.length; index++) predictors[index] += step * slopes[index];
  }

  /** The loss of some rows at origin + step x direction. The derivatives below are taken at that point. */
  evaluate([first, end]: RowRange, step: number): number {
    const { logits, stride, labels, probabilities } = this;
    const { predictors, slopes, residuals } = this.arrays;
    let loss = 0;
    for (let row = first; row < end; row++) {
      const label = labels[row];
      if (label === PADDING) continue;
      const at = row * (logits + 1);
      let largest = (probabilities[at] = 0);
      for (let logit = 0; logit < logits; logit++) {
        const predictor = predictors[logit * stride + row] + step * slopes[logit * stride + row];
        probabilities[at + logit + 1] = predictor;
        largest = Math.max(largest, predictor);
      }
      loss += largest - probabilities[at + label];
      // The other classes are summed apart, because 1 - p has no digits left where p is nearly 1.
      let others = 0;
      for (let index = 0; index <= logits; index++) {
        const gap = probabilities[at + index] - largest;
        const odds = gap < -100 ? 0 : Math.exp(gap);
        probabilities[at + index] = odds;
        if (index !== label) others += odds;
      }
      const total = others + probabilities[at + label];
      loss += Math.log(total);
      const share = 1 / total;
      probabilities[at] *= share;
      for (let logit = 0; logit < logits; logit++)
        residuals[logit * stride + row] = probabilities[at + logit + 1] *= share;
      if (label > 0) residuals[(label - 1) * stride + row] = -others * share;
    }
    return loss;
  }

  /** The derivative of the loss of some rows along the line. */
  slope([first, end]: RowRange): number {
    const { residuals, slopes } = this.arrays;
    let total = 0;
    for (let start = 0; start < slopes.length; start += this.stride) {
      for (let at = start + first; at < start + end; at++) total += residuals[at] * slopes[at];
    }
    return total;
  }

  gradient(): Float64Array {
    const { logits, columns, stride } = this;
    const { residuals, design, sums } = this.arrays;
    const width = roundUp(columns, 4);
    sums.fill(0, 0, roundUp(logits, 2) * width);
    this.kernels.addCrossProducts(
      residuals.byteOffset,
      stride * 8,
      logits,
      design.byteOffset,
      stride * 8,
      columns,
      this.far[1],
      sums.byteOffset,
      width * 8,
    );
    return new Float64Array(this.size).map(
      (_, index) => sums[(index % logits) * width + Math.floor(index / logits)],
    );
  }

  /** The entries of diag(p) - p p' for each row, one column for each pair of logits. */
  private fillWeights([first, end]: RowRange): void {
    const { logits, stride, probabilities } = this;
    const { weights } = this.arrays;
    for (let row = first; row < end; row++) {
      const at = row * (logits + 1);
      for (let k = 1, pair = 0; k <= logits; k++) {
        const probability = probabilities[at + k];
        for (let l = 1; l < k; l++) weights[pair++ * stride + row] = -probability * probabilities[at + l];
        let others = 0;
        for (let l = 0; l <= logits; l++) if (l !== k) others += probabilities[at + l];
        weights[pair++ * stride + row] = probability * others;
      }
    }
  }

  /** Adds the Hessian of some rows to the lower triangle of a `size` x `size` matrix. */
  addHessian(range: RowRange, hessian: Float64Array): void {
    const { logits, columns, stride, pairs, size } = this;
    const { weights, design, block, sums } = this.arrays;
    const [first, end] = range;
    const width = roundUp(columns, 4);
    this.fillWeights(range);
    sums.fill(0);
    this.kernels.addWeightedGrams(
      weights.byteOffset + first * 8,
      pairs,
      design.byteOffset + first * 8,
      stride * 8,
      columns,
      end - first,
      block.byteOffset,
      sums.byteOffset,
      width * 8,
    );
    for (let i = 0; i < columns; i++) {
      for (let k = 0; k < logits; k++) {
        for (let l = 0; l < logits; l++) {
          const pair = k > l ? (k * (k + 1)) / 2 + l : (l * (l + 1)) / 2 + k;
          const source = (i * pairs + pair) * width;
          const target = (i * logits + k) * size + l;
          for (let j = 0; j <= i; j++) hessian[target + j * logits] += sums[source + j];
        }
      }
    }
  }
}
