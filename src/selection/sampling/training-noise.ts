// How far other training sets would move a selection's probabilities.
import type { OuterNoise } from '../../abc/results/intervals';
import { indices, mean, sum } from '../../numeric/sample';
import { softmax } from '../../regression/softmax';

/** The part of a selection's Monte Carlo error that comes from its training sets. */
export interface TrainingNoise {
  /** The independent training sets. The covariance has one degree of freedom fewer. */
  replicates: number;
  /** Of the model probabilities, with rows and columns in the order of the result's `models`. */
  covariance: number[][];
}

/**
 * The jackknife over replicates. The summaries average the logarithms l of the replicates' probabilities for the observed
 * data, and the posterior follows them. So without replicate r of R it would be
 *
 *     p_r ∝ p exp((mean l - l_r) / (R - 1)),    and    covariance = (R - 1) x mean of (p_r - mean p_r)(p_r - mean p_r)'.
 */
export function trainingNoiseOf(
  probabilities: number[],
  replicates: readonly ArrayLike<number>[],
): TrainingNoise | null {
  const count = replicates.length;
  const models = indices(probabilities.length);
  if (count < 2 || models.length < 2) return null;
  const centred = (rows: number[][]): number[][] => {
    const means = models.map((model) => mean(rows.map((row) => row[model])));
    return rows.map((row) => row.map((value, model) => value - means[model]));
  };
  const logarithms = replicates.map((own) =>
    models.map((model) => Math.log(Math.max(own[model], Number.MIN_VALUE))),
  );
  const changes = centred(
    centred(logarithms).map((own) =>
      softmax(probabilities.map((share, model) => Math.log(share) - own[model] / (count - 1))),
    ),
  );
  const covariance = models.map((first) =>
    models.map(
      (second) => (sum(changes.map((change) => change[first] * change[second])) * (count - 1)) / count,
    ),
  );
  return { replicates: count, covariance };
}

/** As intervals take it; or as they would with another number of replicates. */
export function outerNoise({ replicates, covariance }: TrainingNoise, count = replicates): OuterNoise {
  return { variances: covariance.map((row, model) => (row[model] * replicates) / count), dof: count - 1 };
}
