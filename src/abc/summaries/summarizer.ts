import { softmax } from '../../regression/softmax';
import { refuse } from '../../validation/errors';
import { openPredictor, type OpenPredictor, type Predictor } from '../learners/predictor';
import type { Predictors } from './learned';

/** For each prediction after the probabilities, the number of models that it serves. */
export function predictionWeights({ models, targets }: Predictors): number[] {
  return targets?.map((target) => target.models.length) ?? models.flatMap(({ names }) => names.map(() => 1));
}

/** A predictor, and the entries of a summary that its first outputs fill. */
interface Part {
  predict: OpenPredictor['predict'];
  start: number;
  length: number;
}

export function openPredictors(learned: Predictors, name = 'learned'): Part[] {
  const { columns, classifier, regression, models, targets } = learned;
  const parts: Part[] = [];
  function add(field: string, predictor: Predictor | null | undefined, start: number, length: number): void {
    const opened = openPredictor(`${name}.${field}`, predictor, columns.length);
    // A network that only classifies may have learned the parameters too, as hints.
    const outputs = start === 0 && !targets ? (opened.classes ?? opened.length) : opened.length;
    if (outputs !== length) refuse(`The number of outputs of ${name}.${field}`, String(length), outputs);
    parts.push({ predict: opened.predict, start, length });
  }

  const predictions = predictionWeights(learned).length;
  if (models.length > 1) add('classifier', classifier, 0, models.length + (targets?.length ?? 0));
  if (predictions === 0 || (targets && models.length > 1)) return parts;
  if (regression || models.every((model) => !model.regression)) {
    add('regression', regression, models.length, predictions);
    return parts;
  }
  let start = models.length;
  models.forEach(({ names, regression: own }, index) => {
    if (names.length > 0) add(`models[${index}].regression`, own, start, names.length);
    start += names.length;
  });
  return parts;
}

/** The number of independent replicates that the summaries average; 0 if they come from one training set. */
export function replicateCount({ classifier, regression }: Predictors): number {
  const predictor = classifier ?? regression;
  return predictor?.kind === 'network' && predictor.replicates ? 1 + predictor.replicates.others.length : 0;
}

/** The steps from statistics to a summary, which the mean and the single replicates share. */
function openSteps(learned: Predictors): {
  parts: Part[];
  length: number;
  /** The statistics that the learner was given, or `undefined` if one is not finite. */
  select(statistics: ArrayLike<number>): Float64Array | undefined;
  /** Turns the log odds at the start of a summary into probabilities. */
  applyPriors(odds: Float64Array): void;
} {
  const { names, models } = learned;
  const columns = Int32Array.from(learned.columns);
  const kept = new Float64Array(columns.length);
  const logPriors = models.map(({ probability }) => Math.log(probability));
  return {
    parts: openPredictors(learned),
    length: models.length + predictionWeights(learned).length,
    select(statistics) {
      if (statistics.length !== names.length)
        refuse('The number of statistics', String(names.length), statistics.length);
      let isFinite = true;
      for (let index = 0; index < kept.length; index++) {
        kept[index] = statistics[columns[index]] ?? NaN;
        isFinite &&= Number.isFinite(kept[index]);
      }
      return isFinite ? kept : undefined;
    },
    applyPriors(odds) {
      // Training drew every model equally often, so Bayes' rule adds the log prior.
      for (let model = 0; model < logPriors.length; model++) odds[model] += logPriors[model];
      softmax(odds);
    },
  };
}

/**
 * The map from statistics to summaries: each model's estimated probability, then each prediction. Replicates are
 * averaged, the probabilities by their logarithms. It allocates nothing, and returns the same array every time.
 */
export function createSummarizer(learned: Predictors): (statistics: ArrayLike<number>) => Float64Array {
  const { parts, length, select, applyPriors } = openSteps(learned);
  const summary = new Float64Array(length);
  const odds = summary.subarray(0, learned.models.length);
  return (statistics) => {
    const row = select(statistics);
    summary.fill(row ? 0 : NaN);
    if (!row) return summary;
    for (const { predict, start, length } of parts) {
      const replicates = predict(row);
      for (const outputs of replicates) {
        for (let output = 0; output < length; output++)
          summary[start + output] += outputs[output] / replicates.length;
      }
    }
    applyPriors(odds);
    return summary;
  };
}

/** The map from statistics to each replicate's own summary, in new arrays. The list is empty if there are no replicates. */
export function createReplicateSummarizer(
  learned: Predictors,
): (statistics: ArrayLike<number>) => Float64Array[] {
  const count = replicateCount(learned);
  if (count === 0) return () => [];
  const {
    parts: [{ predict, start }],
    length,
    select,
    applyPriors,
  } = openSteps(learned);
  return (statistics) => {
    const row = select(statistics);
    if (!row) return Array.from({ length: count }, () => new Float64Array(length).fill(NaN));
    return predict(row).map((outputs) => {
      const summary = new Float64Array(length);
      summary.set(outputs, start);
      applyPriors(summary.subarray(0, learned.models.length));
      return summary;
    });
  };
}

/** {@link createReplicateSummarizer} for a single data set. */
export function replicateSummaries(learned: Predictors, statistics: ArrayLike<number>): Float64Array[] {
  return createReplicateSummarizer(learned)(statistics);
}
