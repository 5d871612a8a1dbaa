/** A factor F with F F' equal to the matrix: row i belongs to the matrix's row i, and there are `rank` columns. */
export interface PivotedFactor {
  rows: Float64Array[];
  rank: number;
  /** The most negative variance left over, as a share of the largest; below about -1e-6 the matrix is indefinite. */
  deficit: number;
}

/**
 * Cholesky factorisation that pivots on the largest remaining variance and stops when that is rounding noise, so
 * that a singular matrix needs no jitter. The plain version of kernels/simulate/factor.ts.
 */
export function pivotedCholesky(size: number, entry: (row: number, column: number) => number): PivotedFactor {
  const rows = Array.from({ length: size }, () => new Float64Array(size));
  const variances = Float64Array.from(rows, (_, index) => entry(index, index));
  const largest = variances.reduce((most, variance) => Math.max(most, variance), 0);
  const remaining = new Set(rows.keys());
  let rank = 0;
  for (; rank < size; rank++) {
    const pivot = [...remaining].reduce((best, index) => (variances[index] > variances[best] ? index : best));
    if (!(variances[pivot] > size * Number.EPSILON * largest)) break;
    remaining.delete(pivot);
    rows[pivot][rank] = Math.sqrt(variances[pivot]);
    for (const index of remaining) {
      let covariance = entry(index, pivot);
      for (let column = 0; column < rank; column++) covariance -= rows[index][column] * rows[pivot][column];
      rows[index][rank] = covariance / rows[pivot][rank];
      variances[index] -= rows[index][rank] ** 2;
    }
  }
  const deficit = [...remaining].reduce(
    (least, index) => Math.min(least, variances[index] / (largest || 1)),
    0,
  );
  return { rows, rank, deficit };
}
