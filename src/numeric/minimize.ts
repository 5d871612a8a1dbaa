import { dot } from './dense';

/** Returns the value at `point` and writes its gradient. A non-finite value marks a point to stay away from. */
export type Objective = (point: Float64Array, gradient: Float64Array) => number;

export interface MinimizeOptions {
  lower?: ArrayLike<number>;
  upper?: ArrayLike<number>;
  /** Converged when no free component of the gradient exceeds this. Scale the problem so that it is of order 1. */
  tolerance?: number;
  maxIterations?: number;
  /** The longest move of any coordinate in one iteration. */
  maxStep?: number;
}

export interface Minimum {
  point: Float64Array;
  value: number;
  converged: boolean;
  evaluations: number;
}

interface Probe {
  point: Float64Array;
  gradient: Float64Array;
  value: number;
}

const SUFFICIENT_DECREASE = 1e-4;

function scaledIdentity(size: number, scale: number): Float64Array[] {
  return Array.from({ length: size }, (_, row) => new Float64Array(size).fill(scale, row, row + 1));
}

/** Solves hessian * direction = -gradient over the free coordinates, by elimination. */
function newtonDirection(hessian: Float64Array[], gradient: Float64Array, free: number[]): Float64Array {
  const size = free.length;
  const rows = free.map((row) => [...free.map((column) => hessian[row][column]), -gradient[row]]);
  for (let pivot = 0; pivot < size; pivot++) {
    for (let row = 0; row < size; row++) {
      if (row === pivot) continue;
      const factor = rows[row][pivot] / rows[pivot][pivot];
      for (let column = pivot; column <= size; column++) rows[row][column] -= factor * rows[pivot][column];
    }
  }
  const direction = new Float64Array(gradient.length);
  free.forEach((coordinate, row) => (direction[coordinate] = rows[row][size] / rows[row][row]));
  return direction;
}

/** The BFGS update, with Powell's damping to keep the matrix positive definite. */
function updateHessian(hessian: Float64Array[], move: Float64Array, change: Float64Array): void {
  const predicted = Float64Array.from(hessian, (row) => dot(row, move));
  const modelled = dot(move, predicted);
  if (!(modelled > 0)) return;
  const measured = dot(move, change);
  const trust = measured >= 0.2 * modelled ? 1 : (0.8 * modelled) / (modelled - measured);
  const damped = change.map((value, index) => trust * value + (1 - trust) * predicted[index]);
  const curvature = dot(move, damped);
  hessian.forEach((row, i) => {
    for (let j = 0; j < row.length; j++) {
      row[j] += (damped[i] * damped[j]) / curvature - (predicted[i] * predicted[j]) / modelled;
    }
  });
}

/** Minimises a smooth function of a few variables within a box, by projected BFGS with backtracking. */
export function minimize(
  objective: Objective,
  start: ArrayLike<number>,
  options: MinimizeOptions = {},
): Minimum {
  const { tolerance = 1e-7, maxIterations = 300, maxStep = 2 } = options;
  const size = start.length;
  const { lower = new Float64Array(size).fill(-Infinity), upper = new Float64Array(size).fill(Infinity) } =
    options;
  let evaluations = 0;

  function probe(target: Float64Array): Probe {
    const point = target.map((value, index) => Math.min(upper[index], Math.max(lower[index], value)));
    const gradient = new Float64Array(size);
    const value = objective(point, gradient);
    evaluations++;
    return { point, gradient, value: Number.isFinite(value + dot(gradient, gradient)) ? value : Infinity };
  }

  function isBlocked(point: Float64Array, index: number, heading: number): boolean {
    return (point[index] <= lower[index] && heading < 0) || (point[index] >= upper[index] && heading > 0);
  }

  function searchLine(from: Probe, direction: Float64Array): Probe | undefined {
    let length = Math.min(1, maxStep / Math.max(...direction.map(Math.abs)));
    for (let attempt = 0; attempt < 40; attempt++, length *= 0.4) {
      const next = probe(from.point.map((value, index) => value + length * direction[index]));
      const move = next.point.map((value, index) => value - from.point[index]);
      const promised = dot(from.gradient, move);
      if (promised < 0 && next.value < from.value + SUFFICIENT_DECREASE * promised) return next;
      if (Math.abs(promised) <= Number.EPSILON * Math.abs(from.value)) break;
    }
    return undefined;
  }

  let current = probe(Float64Array.from(start));
  let hessian: Float64Array[] | undefined;
  let converged = false;
  for (let iteration = 0; iteration < maxIterations && current.value < Infinity; iteration++) {
    const { point, gradient } = current;
    const free = [...point.keys()].filter((index) => !isBlocked(point, index, -gradient[index]));
    const steepest = Math.max(0, ...free.map((index) => Math.abs(gradient[index])));
    converged = steepest <= tolerance;
    if (converged) break;

    const isFresh = !hessian;
    hessian ??= scaledIdentity(size, steepest);
    let direction = newtonDirection(hessian, gradient, free);
    const movable = free.filter((index) => !isBlocked(point, index, direction[index]));
    if (movable.length < free.length) direction = newtonDirection(hessian, gradient, movable);

    const next = searchLine(current, direction);
    if (next) {
      const move = next.point.map((value, index) => value - point[index]);
      const change = next.gradient.map((value, index) => value - gradient[index]);
      updateHessian(hessian, move, change);
      current = next;
    } else if (isFresh) {
      // Not even the steepest descent gains: the value is at the limit of its rounding.
      converged = steepest <= Math.sqrt(tolerance);
      break;
    } else {
      hessian = undefined;
    }
  }
  return { point: current.point, value: current.value, converged, evaluations };
}
