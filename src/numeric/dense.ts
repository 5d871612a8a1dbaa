/* Small positive definite systems. These are plain typed loops, since ml-matrix's Cholesky accepts an indefinite matrix. */

export type Vector = ArrayLike<number>;
/** Row i of a lower triangular matrix has i + 1 entries. */
export type Triangle = Float64Array[];

export function dot(left: Vector, right: Vector, length = left.length): number {
  let total = 0;
  for (let index = 0; index < length; index++) total += left[index] * right[index];
  return total;
}

/** A pivot below this share of its diagonal entry is rounding noise. */
const SINGULAR = 1e-10;

/** L with L L' equal to the matrix, or `undefined` if that is not positive definite. */
export function cholesky(
  size: number,
  entry: (row: number, column: number) => number,
  singular = SINGULAR,
): Triangle | undefined {
  const factor: Triangle = [];
  for (let row = 0; row < size; row++) {
    const own = new Float64Array(row + 1);
    for (let column = 0; column < row; column++)
      own[column] = (entry(row, column) - dot(own, factor[column], column)) / factor[column][column];
    const diagonal = entry(row, row);
    const pivot = diagonal - dot(own, own, row);
    if (!(pivot > singular * Math.abs(diagonal))) return undefined;
    own[row] = Math.sqrt(pivot);
    factor.push(own);
  }
  return factor;
}

/** Solves L x = vector. */
export function whiten(factor: Triangle, vector: Vector): Float64Array {
  const out = new Float64Array(factor.length);
  factor.forEach((own, row) => (out[row] = (vector[row] - dot(own, out, row)) / own[row]));
  return out;
}

/** Solves L L' x = vector. */
export function solve(factor: Triangle, vector: Vector): Float64Array {
  const out = whiten(factor, vector);
  for (let row = factor.length - 1; row >= 0; row--) {
    out[row] /= factor[row][row];
    for (let column = 0; column < row; column++) out[column] -= factor[row][column] * out[row];
  }
  return out;
}

/** vector' (L L')^-1 vector. */
export function inverseForm(factor: Triangle, vector: Vector): number {
  const white = whiten(factor, vector);
  return dot(white, white);
}

export function logDeterminant(factor: Triangle): number {
  return factor.reduce((total, own, row) => total + 2 * Math.log(own[row]), 0);
}

/** The factor of X'X, for the rows of X. */
export function factorOfRows(rows: readonly Vector[]): Triangle | undefined {
  return cholesky(rows[0].length, (first, second) =>
    rows.reduce((total, row) => total + row[first] * row[second], 0),
  );
}

/** The least-squares coefficients, for rows of full rank. */
export function leastSquares(rows: readonly number[][], values: Vector): Float64Array {
  const products = rows[0].map((_, term) =>
    rows.reduce((total, row, index) => total + row[term] * values[index], 0),
  );
  return solve(factorOfRows(rows)!, products);
}
