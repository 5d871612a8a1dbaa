import { mean, standardDeviation, sum } from '../../numeric/sample';
import { studentQuantile } from '../../numeric/student';
import { softmax } from '../../regression/softmax';
import type { Interval } from '../results/sison-glaz';

const logarithm = (probability: number): number => Math.log(Math.max(probability, Number.MIN_VALUE));

/** Each model's log odds against the rest, when the replicates are pooled by the mean of their logarithms. */
function pooledLogOdds(replicates: readonly Float64Array[]): number[] {
  const pooled = softmax(
    Array.from(replicates[0], (_, model) => mean(replicates.map((own) => logarithm(own[model])))),
  );
  return pooled.map(
    (share, model) => logarithm(share) - logarithm(sum(pooled.filter((_, other) => other !== model))),
  );
}

/**
 * For each pooled probability, where endless replicates of the same size would put it: Student's interval on the log
 * odds, with the jackknife's standard error. `replicates` holds each one's probabilities.
 */
export function replicateIntervals(replicates: readonly Float64Array[], level: number): Interval[] {
  const dof = replicates.length - 1;
  const quantile = studentQuantile((1 + level) / 2, dof);
  const leftOut = replicates.map((_, left) => pooledLogOdds(replicates.filter((_, index) => index !== left)));
  const logistic = (logOdds: number): number => 1 / (1 + Math.exp(-logOdds));
  return pooledLogOdds(replicates).map((centre, model) => {
    const error = (standardDeviation(leftOut.map((own) => own[model])) * dof) / Math.sqrt(dof + 1);
    return { lower: logistic(centre - quantile * error), upper: logistic(centre + quantile * error) };
  });
}
