import { dot } from '../numeric/dense';
import { indices } from '../numeric/sample';
import { addMultiple } from './basis';
import type { LogitLikelihood } from './logit-likelihood';

export interface LogitSolution {
  coefficients: Float64Array;
  /** The negative log-likelihood. */
  loss: number;
  converged: boolean;
}

/** Converged when the loss can fall by no more than this. */
const TOLERANCE = 1e-9;
const MOST_ITERATIONS = 400;
/** The kept Hessian is recomputed when it misjudges the curvature along a step by more than this share. */
const CURVATURE_ERROR = 0.15;
const NO_COLUMN = -1;

/** v' A v, for A given by its lower triangle. */
function quadraticForm(matrix: Float64Array, vector: Float64Array): number {
  const size = vector.length;
  let total = 0;
  for (let i = 0; i < size; i++) {
    let row = matrix[i * size + i] * vector[i];
    for (let j = 0; j < i; j++) row += 2 * matrix[i * size + j] * vector[j];
    total += row * vector[i];
  }
  return total;
}

/** Newton's method for a multinomial logit, keeping the Hessian of the bulk of the rows for as long as it serves. */
export class LogitSolver {
  private hessian = new Float64Array(0);
  /** The column whose coefficients are held at 0. */
  private held = NO_COLUMN;
  /** The loss where the kept Hessian was computed. */
  private hessianLoss = NaN;
  private loss = NaN;

  constructor(private readonly likelihood: LogitLikelihood) {}

  private get hasFarRows(): boolean {
    return this.likelihood.far[1] > this.likelihood.far[0];
  }

  private isHeld(index: number): boolean {
    return Math.floor(index / this.likelihood.logits) === this.held;
  }

  private lossAt(step: number): number {
    const { likelihood } = this;
    return likelihood.evaluate(likelihood.bulk, step) + likelihood.evaluate(likelihood.far, step);
  }

  private moveTo(coefficients: Float64Array): void {
    this.likelihood.setOrigin(coefficients);
    this.loss = this.lossAt(0);
  }

  private refreshHessian(): void {
    this.hessian = new Float64Array(this.likelihood.size ** 2);
    this.likelihood.addHessian(this.likelihood.bulk, this.hessian);
    this.hessianLoss = this.loss;
  }

  /** Factorises in place, with the identity for the held column so that it does not move. */
  private factorize(matrix: Float64Array): Float64Array {
    const { size, kernels } = this.likelihood;
    for (const index of indices(size).filter((index) => this.isHeld(index))) {
      for (let other = 0; other < size; other++)
        matrix[index * size + other] = matrix[other * size + index] = 0;
      matrix[index * size + index] = 1;
    }
    kernels.factorize(matrix.byteOffset, size);
    return matrix;
  }

  private factorizeBulk(): Float64Array {
    const { bulkFactor } = this.likelihood.scratch;
    bulkFactor.set(this.hessian);
    return this.factorize(bulkFactor);
  }

  /** The kept Hessian plus that of the far rows at the current point. */
  private wholeHessian(): Float64Array {
    const { factor } = this.likelihood.scratch;
    factor.set(this.hessian);
    this.likelihood.addHessian(this.likelihood.far, factor);
    return factor;
  }

  /** L^-1 v, for a vector that is 0 before `from`. */
  private solveLower(factor: Float64Array, values: Float64Array, from = 0): Float64Array {
    const { size, kernels, scratch } = this.likelihood;
    scratch.vector.set(values);
    kernels.solveLower(factor.byteOffset, size, scratch.vector.byteOffset, from, size);
    return scratch.vector.slice(0, size);
  }

  /** (L L')^-1 v. */
  private solve(factor: Float64Array, values: Float64Array): Float64Array {
    const solution = this.solveLower(factor, values);
    const size = solution.length;
    for (let i = size - 1; i >= 0; i--) {
      const value = (solution[i] /= factor[i * size + i]);
      for (let j = 0; j < i; j++) solution[j] -= value * factor[i * size + j];
    }
    return solution;
  }

  /** The best step if the bulk were quadratic, by bisection on the slope; only the far rows are evaluated. */
  private stepAmongFarRows(bulkSlope: number, curvature: number): number {
    const { likelihood } = this;
    const initial = bulkSlope + likelihood.slope(likelihood.far);
    let [lower, step, upper] = [0, 1, Infinity];
    for (let attempt = 0; attempt < 120; attempt++) {
      likelihood.evaluate(likelihood.far, step);
      const slope = bulkSlope + step * curvature + likelihood.slope(likelihood.far);
      if (Math.abs(slope) <= 0.01 * Math.abs(initial)) break;
      if (slope < 0) lower = step;
      else upper = step;
      step = upper === Infinity ? 2 * step : (lower + upper) / 2;
    }
    return step;
  }

  /** Moves downhill along a direction, and says whether the kept Hessian foresaw the change of slope. */
  private descend(coefficients: Float64Array, direction: Float64Array): 'foreseen' | 'misjudged' | 'stuck' {
    const { likelihood } = this;
    likelihood.setDirection(direction);
    const bulkSlope = likelihood.slope(likelihood.bulk);
    const curvature = quadraticForm(this.hessian, direction);
    let step = this.hasFarRows ? this.stepAmongFarRows(bulkSlope, curvature) : 1;
    for (let attempt = 0; attempt < 60; attempt++, step /= 3) {
      const loss = this.lossAt(step);
      if (!(loss <= this.loss * (1 + 1e-13))) continue;
      const error = likelihood.slope(likelihood.bulk) - bulkSlope - step * curvature;
      const allowed = CURVATURE_ERROR * step * curvature + 1e-10 * Math.abs(bulkSlope);
      likelihood.advance(step);
      addMultiple(coefficients, step, direction);
      this.loss = loss;
      return Math.abs(error) <= allowed ? 'foreseen' : 'misjudged';
    }
    this.lossAt(0);
    return 'stuck';
  }

  /** Iterates from the current point, giving up once the loss plainly cannot get below `target`. */
  private iterate(coefficients: Float64Array, target: number, tolerance: number): LogitSolution {
    let bulkFactor = this.factorizeBulk();
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const downhill = this.likelihood.gradient().map((value, index) => (this.isHeld(index) ? 0 : -value));
      // The far rows' loss is convex, so leaving out their curvature can only overstate what is left to gain.
      // With it, one row at its hinge would make any point look converged.
      const whitened = this.solveLower(bulkFactor, downhill);
      const gain = dot(whitened, whitened) / 2;
      if (gain < tolerance || (gain < 0.1 && this.loss - 4 * gain > target))
        return { coefficients, loss: this.loss, converged: true };
      const factor = this.hasFarRows ? this.factorize(this.wholeHessian()) : bulkFactor;
      const isFresh = this.hessianLoss === this.loss;
      const outcome = this.descend(coefficients, this.solve(factor, downhill));
      if (outcome === 'stuck' && isFresh) return { coefficients, loss: this.loss, converged: gain < 1e-4 };
      if (outcome !== 'foreseen') {
        this.refreshHessian();
        bulkFactor = this.factorizeBulk();
      }
    }
    return { coefficients, loss: this.loss, converged: false };
  }

  private pivots(): number[] {
    const { size } = this.likelihood;
    const factor = this.factorizeBulk();
    return indices(size).map((index) => factor[index * size + index] ** 2);
  }

  /** Fits every column. The classes are separated if the curvature has all but vanished in some direction. */
  fit(): LogitSolution & { separated: boolean } {
    const coefficients = new Float64Array(this.likelihood.size);
    this.moveTo(coefficients);
    this.refreshHessian();
    const initial = this.pivots();
    const solution = this.iterate(coefficients, Infinity, TOLERANCE);
    this.refreshHessian();
    return { ...solution, separated: this.pivots().some((pivot, index) => pivot < 1e-7 * initial[index]) };
  }

  /** Takes a solution a few steps further, for the last digits of its coefficients. */
  polish(solution: LogitSolution): LogitSolution {
    this.held = NO_COLUMN;
    this.moveTo(solution.coefficients);
    this.refreshHessian();
    const polished = this.iterate(solution.coefficients.slice(), Infinity, TOLERANCE / 1000);
    return { ...polished, converged: polished.converged || solution.converged };
  }

  /** For each column, Wald's estimate b' Var(b)^-1 b / 2 of the rise in the loss without it. */
  estimateRises({ coefficients, loss }: LogitSolution): number[] {
    const { logits, size, columns, bulk } = this.likelihood;
    this.held = NO_COLUMN;
    if (!(Math.abs(loss - this.hessianLoss) < Math.min(bulk[1], loss) / 1000)) {
      this.moveTo(coefficients);
      this.refreshHessian();
    }
    const factor = this.factorizeBulk();
    return indices(columns).map((column) => {
      // Var(b) is the Gram matrix of this column's part of L^-1; Gram-Schmidt whitens b against it.
      const done: { vector: Float64Array; value: number }[] = [];
      for (let index = column * logits; index < (column + 1) * logits; index++) {
        const vector = this.solveLower(factor, new Float64Array(size).fill(1, index, index + 1), index);
        let value = coefficients[index];
        for (const earlier of done) {
          const loading = dot(vector, earlier.vector) / dot(earlier.vector, earlier.vector);
          addMultiple(vector, -loading, earlier.vector);
          value -= loading * earlier.value;
        }
        done.push({ vector, value });
      }
      return done.reduce((total, { vector, value }) => total + value ** 2 / dot(vector, vector) / 2, 0);
    });
  }

  /** Refits without one column, starting where the quadratic model of the parent fit has its minimum. */
  fitWithout(column: number, parent: LogitSolution, target: number): LogitSolution {
    const { size, logits, far } = this.likelihood;
    this.held = column;
    if (this.hasFarRows) {
      this.likelihood.setOrigin(parent.coefficients);
      this.likelihood.evaluate(far, 0);
    }
    const hessian = this.wholeHessian();
    const pull = new Float64Array(size);
    for (let lost = column * logits; lost < (column + 1) * logits; lost++) {
      for (let index = 0; index < size; index++) {
        if (!this.isHeld(index))
          pull[index] +=
            hessian[Math.max(index, lost) * size + Math.min(index, lost)] * parent.coefficients[lost];
      }
    }
    const start = this.solve(this.factorize(hessian), pull);
    addMultiple(start, 1, parent.coefficients);
    this.moveTo(start.fill(0, column * logits, (column + 1) * logits));
    if (!(this.likelihood.evaluate(this.likelihood.bulk, 0) < far[1] * Math.log(logits + 1))) {
      // Worse than guessing, as happens when a separating column leaves.
      this.moveTo(start.fill(0));
      this.refreshHessian();
    }
    return this.iterate(start, target, 1000 * TOLERANCE);
  }

  /** Removes for good the column that `solution` was fitted without. */
  removeColumn(column: number, solution: LogitSolution): LogitSolution {
    const { size } = this.likelihood;
    this.held = column;
    const kept = indices(size).filter((index) => !this.isHeld(index));
    const hessian = new Float64Array(kept.length ** 2);
    kept.forEach((source, i) => {
      for (let j = 0; j <= i; j++) hessian[i * kept.length + j] = this.hessian[source * size + kept[j]];
    });
    this.hessian = hessian;
    this.likelihood.removeColumn(column);
    return { ...solution, coefficients: Float64Array.from(kept, (index) => solution.coefficients[index]) };
  }
}
