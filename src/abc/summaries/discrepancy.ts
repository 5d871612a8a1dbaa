import { sortByValue, weightedMeanAndSd } from '../../numeric/weighted';
import { InputError } from '../../validation/errors';
import { createSummarizer, predictionWeights } from './summarizer';
import { summarizeSet } from './set-summaries';
import type { LearnedSummaries } from './learned';
import { normalize } from '../engine/particles';
import type { TrainingSet } from './training-set';

type Summary = ArrayLike<number>;
type Measure = (simulated: Summary, observed: Summary) => number;

/** The sum of ((simulated - observed) / scale)² over entries from `first` on. A scale of 0 leaves its entry out. */
function squaredDistance(first: number, scales: number[]): Measure {
  const weights = Float64Array.from(scales, (scale) => (scale > 0 ? 1 / scale : 0));
  return (simulated, observed) => {
    let squares = 0;
    for (let index = 0; index < weights.length; index++) {
      squares += ((simulated[first + index] - observed[first + index]) * weights[index]) ** 2;
    }
    return squares;
  };
}

function factors(learned: Omit<LearnedSummaries, 'medians'>): {
  model: Measure;
  params: Measure;
} {
  const { models, sds, discrepancy } = learned;
  return {
    model: squaredDistance(
      0,
      models.map((_, index) => (discrepancy === 'paper' && index === 0 ? 0 : 1)),
    ),
    // A prediction that several models share counts once for each.
    params: squaredDistance(
      models.length,
      predictionWeights(learned).map((weight, index) => sds[index] / Math.sqrt(weight)),
    ),
  };
}

/** The distance between two summaries from `createSummarizer`. */
export function createDistance(learned: LearnedSummaries): Measure {
  const { model, params } = factors(learned);
  const { model: modelMedian, params: paramsMedian } = learned.medians;
  const isPaper = learned.discrepancy === 'paper';
  const term = (value: number, median: number): number => (isPaper ? Math.log(value) : value / median);
  return (simulated, observed) =>
    Number.isNaN(simulated[0])
      ? NaN
      : (modelMedian === null ? 0 : term(model(simulated, observed), modelMedian)) +
        (paramsMedian === null ? 0 : term(params(simulated, observed), paramsMedian));
}

interface Weighted {
  summary: number[];
  weight: number;
}

/** The weighted median. Where ties make that 0, the least positive value; `null` if there is none. */
function positiveMedian(draws: Weighted[], measure: (summary: Summary) => number): number | null {
  const sorted = sortByValue(draws.map(({ summary, weight }) => ({ value: measure(summary), weight })));
  let below = 0;
  return sorted.find(({ value, weight }) => (below += weight) >= 0.5 && value > 0)?.value ?? null;
}

/**
 * Sets the scales of the discrepancy from the prior predictive distribution. They depend on `training.observed`, so
 * calling this again fits the same predictors to other observed data, or to the other discrepancy.
 */
export function scaleDiscrepancy(
  learned: Omit<LearnedSummaries, 'sds' | 'medians'>,
  training: TrainingSet,
): LearnedSummaries {
  const draws = normalize(
    summarizeSet(learned, training).flatMap((summaries, model) =>
      summaries.map((summary) => ({ summary, weight: learned.models[model].probability })),
    ),
  );
  const sds = predictionWeights(learned).map(
    (_, index) =>
      weightedMeanAndSd(
        draws.map(({ summary, weight }) => ({ value: summary[learned.models.length + index], weight })),
      ).sd,
  );
  const observed = createSummarizer(learned)(training.observed);
  if (!observed.every(Number.isFinite))
    throw new InputError('The learned summaries of the observed data are not finite.');
  const { model, params } = factors({ ...learned, sds });
  const medians = {
    model: positiveMedian(draws, (summary) => model(summary, observed)),
    params: positiveMedian(draws, (summary) => params(summary, observed)),
  };
  return { ...learned, sds, medians };
}
