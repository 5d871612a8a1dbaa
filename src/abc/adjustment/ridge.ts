// Weighted ridge regression on summaries, to predict at the observed summary.
import { cholesky, dot, solve, whiten, type Triangle } from '../../numeric/dense';
import { indices, sum } from '../../numeric/sample';
import { weightedMeanAndSd } from '../../numeric/weighted';

/** On the scale of correlations. The least is next to no penalty, and only keeps collinear summaries solvable. */
const PENALTIES = [1e-6, 0.003, 0.05, 1];

interface Smoother {
  factor: Triangle;
  /** Each row's share in its own fitted value. */
  leverages: Float64Array;
  /** The variance of the prediction at the observed summary, over that of a residual. */
  predictionVariance: number;
}

export interface RidgeFit {
  /** The prediction at the observed summary. */
  atObserved: number;
  /** Each row's response, less its prediction from the other rows. */
  residuals: Float64Array;
  /** Whether the plain mean predicts as well as any regression. */
  isFlat: boolean;
}

/** The rows and then the observed summary, with each varying column at mean 0 and variance 1. */
function standardize(summaries: number[][], observed: number[], weights: number[]): Float64Array[] {
  const columns = indices(observed.length)
    .map((column) => ({
      column,
      ...weightedMeanAndSd(
        summaries.map((summary, row) => ({ value: summary[column] ?? NaN, weight: weights[row] })),
      ),
    }))
    .filter(({ sd, column }) => sd > 0 && Number.isFinite(observed[column]));
  return [...summaries, observed].map((summary) => {
    const row = new Float64Array(columns.length);
    columns.forEach(({ column, mean, sd }, index) => (row[index] = (summary[column] - mean) / sd));
    return row;
  });
}

/** The lower triangle of X'WX. */
function correlations(rows: Float64Array[], weights: number[]): Triangle {
  const triangle = indices(rows[0].length).map((first) => new Float64Array(first + 1));
  rows.forEach((row, index) => {
    for (let first = 0; first < row.length; first++) {
      const [sums, term] = [triangle[first], weights[index] * row[first]];
      for (let second = 0; second <= first; second++) sums[second] += term * row[second];
    }
  });
  return triangle;
}

/**
 * Regressions of any response on the same summaries, with weights that sum to 1. With the correlations G and a
 * penalty k, the slopes are (G + kI)^-1 X'Wy. Row i has the leverage h = w (1 + x'(G + kI)^-1 x), and the residual
 * e / (1 - h) when it is left out. Unlike e, that is not flattered by having many summaries.
 */
export class Ridge {
  private readonly rows: Float64Array[];
  private readonly observed: Float64Array;
  private readonly smoothers: Smoother[];

  constructor(
    summaries: number[][],
    observed: number[],
    private readonly weights: number[],
  ) {
    this.rows = standardize(summaries, observed, weights);
    this.observed = this.rows.pop()!;
    const triangle = correlations(this.rows, weights);
    this.smoothers = PENALTIES.flatMap((penalty) => this.smootherFor(triangle, penalty) ?? []);
  }

  /** Whether the observed summary lies further out than every row, under each penalty. */
  get wouldExtrapolate(): boolean {
    return this.smoothers.length === 0;
  }

  /** The fit with the least error at the observed summary. */
  fit(response: ArrayLike<number>): RidgeFit {
    const { rows, weights } = this;
    const mean = dot(weights, response);
    const centred = Float64Array.from(response, (value) => value - mean);
    const products = this.observed.map((_, column) =>
      rows.reduce((total, row, index) => total + weights[index] * row[column] * centred[index], 0),
    );
    const meanSquare = (residuals: Float64Array): number =>
      residuals.reduce((total, residual, row) => total + weights[row] * residual ** 2, 0);

    let best = {
      atObserved: mean,
      residuals: centred.map((value, row) => value / (1 - weights[row])),
      isFlat: true,
    };
    let leastError = meanSquare(best.residuals);
    for (const { factor, leverages, predictionVariance } of this.smoothers) {
      const slopes = solve(factor, products);
      const residuals = centred.map((value, row) => (value - dot(rows[row], slopes)) / (1 - leverages[row]));
      const error = meanSquare(residuals) * (1 + predictionVariance);
      if (!(error < leastError)) continue;
      leastError = error;
      best = { atObserved: mean + dot(this.observed, slopes), residuals, isFlat: false };
    }
    return best;
  }

  private smootherFor(triangle: Triangle, penalty: number): Smoother | undefined {
    const entry = (row: number, column: number): number =>
      triangle[row][column] + (row === column ? penalty : 0);
    const factor = cholesky(triangle.length, entry);
    if (!factor) return undefined;
    const [ofObserved, ...ofRows] = [this.observed, ...this.rows].map((row) => {
      const white = whiten(factor, row);
      return dot(white, white);
    });
    if (ofRows.every((remoteness) => remoteness < ofObserved)) return undefined;
    return {
      factor,
      leverages: Float64Array.from(ofRows, (remoteness, row) => this.weights[row] * (1 + remoteness)),
      predictionVariance: ofObserved * sum(this.weights.map((weight) => weight ** 2)),
    };
  }
}
