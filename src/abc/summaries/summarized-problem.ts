import { createDistance } from './discrepancy';
import { asList, summaryOf } from '../engine/distance';
import { checkSameModels, readLearned } from './stored-summaries';
import { createSummarizer } from './summarizer';
import type { LearnedSummaries } from './learned';
import { readProblem, type AbcProblem } from '../engine/problem';

/**
 * The problem that compares data by learned summaries and their discrepancy, ready for any sampler. It reaches
 * workers if the original does.
 *
 * @param problem - The one that was trained on: its `summarize` gives the candidate statistics.
 * @throws {@link InputError} if the summaries were learned for other models.
 * @example
 * ```ts
 * import { smcAbc, withLearnedSummaries, type AbcProblem, type LearnedSummaries } from 'maxstable/abc';
 *
 * declare const problem: AbcProblem<number[]>, learned: LearnedSummaries;
 * const result = await smcAbc(withLearnedSummaries(problem, learned), { seed: 1 });
 * ```
 */
export function withLearnedSummaries<Data>(
  problem: AbcProblem<Data>,
  learned: LearnedSummaries,
): AbcProblem<Data> {
  readLearned('learned', learned);
  checkSameModels(learned, readProblem(problem));
  return joinLearned(problem, learned);
}

/** Unchecked, since a worker's copy of the problem may hold more models than the run uses. */
export function joinLearned<Data>(problem: AbcProblem<Data>, learned: LearnedSummaries): AbcProblem<Data> {
  const summarize = createSummarizer(learned);
  return {
    models: problem.models,
    observed: problem.observed,
    summarize: (data) => summarize(asList(summaryOf(problem, data))),
    distance: createDistance(learned),
    source: problem.source && { builtin: 'abc.learnedProblem', args: { problem: problem.source, learned } },
  };
}
