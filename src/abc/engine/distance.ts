import { checkNumber, isList } from '../../validation/checks';
import { InputError, refuse } from '../../validation/errors';
import type { AbcProblem } from './problem';

/** A summary as a list; a lone number is a list of one. */
export function asList(summary: unknown): ArrayLike<number> {
  if (typeof summary === 'number') return [summary];
  if (!isList(summary)) refuse('The summary of a data set', 'a number or an array of numbers', summary);
  return summary as ArrayLike<number>;
}

export function checkLength(summary: ArrayLike<number>, length: number): void {
  if (summary.length === length) return;
  throw new InputError(
    `Every summary must have ${length} values, as the observed one has, got ${summary.length}.`,
  );
}

export function euclidean(simulated: unknown, observed: unknown): number {
  const first = asList(simulated);
  const second = asList(observed);
  checkLength(first, second.length);
  let squares = 0;
  for (let index = 0; index < first.length; index++) squares += ((first[index] ?? NaN) - second[index]) ** 2;
  return Math.sqrt(squares);
}

export function summaryOf(problem: AbcProblem<unknown, unknown>, data: unknown): unknown {
  return problem.summarize ? problem.summarize(data) : data;
}

/** The summary of the observed data, copied out of any buffer that `summarize` reuses. */
export function observedSummary(problem: AbcProblem<unknown, unknown>): unknown {
  const summary = summaryOf(problem, problem.observed);
  if (!problem.distance) {
    const values = Array.from(asList(summary));
    if (values.length === 0) refuse('The summary of observed', 'at least one number', values);
    values.forEach((value, index) => checkNumber(`Value ${index} of the summary of observed`, value));
  }
  return isList(summary) ? (summary as number[]).slice() : summary;
}
