import { softmax } from '../../regression/softmax';
import { checkChoice, checkInteger, checkNumber } from '../../validation/checks';
import { InputError, refuse } from '../../validation/errors';
import { migrate, type Format } from '../../validation/format';
import { noticesOf, type Notice } from '../../validation/notices';
import { checkList, openPredictor, type OpenPredictor, type Predictor } from '../learners/predictor';
import { rowOf, rowsOfModel } from './screening';
import type { TrainingSet } from './training';

/** How the model discrepancy d_M and the parameter discrepancy d_P are joined. */
export type Discrepancy = 'sum' | 'paper';

/** What simulations from the models look like, by which data unlike them all is noticed. */
export interface Familiarity {
  /** The position of the statistic by which data sets are sorted into strata. */
  key: number;
  /** In rising order of that statistic. */
  strata: {
    /** Its largest value in this stratum. The last stratum also takes anything larger. */
    end: number;
    /** For each statistic that the learner was given, the lower end of its usual range. */
    lower: number[];
    /** The upper ends. */
    upper: number[];
    /** How far outside those ranges a simulation seldom lies, in their widths. */
    excess: number;
  }[];
  /** How much the replicates seldom disagree about a simulation; `null` without replicates. */
  disagreement: number | null;
}

/** Summaries learned by the Fearnhead-Prangle step. Plain data that survives JSON. */
export interface LearnedSummaries {
  /** The name and version of this layout. */
  format: { name: 'maxstable-learned-summaries'; version: 1 | 2 };
  /** The name of the learner. */
  learner: string;
  /** The names of all the statistics. */
  names: string[];
  /** The positions of those that the learner was given. */
  columns: number[];
  /** Gives each model's log odds under equal prior probabilities; `null` for one model. */
  classifier: Predictor | null;
  /** Each model's prior probability, and the predictor of its parameters on their scales (`null` if it has none of its own). */
  models: {
    id: string;
    probability: number;
    names: string[];
    scales: ('linear' | 'log')[];
    regression: Predictor | null;
  }[];
  /** From a pooled learner: one predictor of all the parameters, model after model. */
  regression?: Predictor;
  /**
   * Present if one predictor learned everything, which is then `classifier`, or `regression` for one model. These are
   * its predictions after the log odds, in place of the parameters: each one's name, and the ids of the models that share it.
   */
  targets?: { name: string; models: string[] }[];
  /** The prior predictive standard deviation of each prediction: of `targets`, or else of the parameters, model after model. */
  sds: number[];
  /** `'sum'` is d_M / median + d_P / median; `'paper'` is log(d_M d_P), with the first model left out of d_M. */
  discrepancy: Discrepancy;
  /** The prior predictive medians of d_M and d_P; `null` for one that is always 0, and is left out. */
  medians: { model: number | null; params: number | null };
  /** Kept by selections and classifiers, unless they simulated very little or are of release 0.1.0. */
  familiarity?: Familiarity;
  /** Statistics and training sets that were dropped, and the learner's doubts. */
  warnings: string[];
  /** The same with codes. Summaries stored by release 0.1.0 have none. */
  notices?: Notice[];
}

/** The fields that turn statistics into summaries. */
export type Predictors = Pick<
  LearnedSummaries,
  'names' | 'columns' | 'classifier' | 'models' | 'regression' | 'targets'
>;

export const LEARNED_STAMP = { name: 'maxstable-learned-summaries', version: 2 } as const;

const LEARNED: Format = {
  name: LEARNED_STAMP.name,
  description: 'the result of learnSummaries',
  // Version 2 may hold `targets` and replicates, which a reader of version 1 would misread.
  migrations: [(stored) => stored],
};

export function checkText(name: string, value: unknown): void {
  if (typeof value !== 'string') refuse(name, 'a string', value);
}

/** The one reader of learned summaries. `name` is the argument or field that holds them. */
export function readLearned(name: string, stored: unknown): LearnedSummaries {
  const learned = migrate(LEARNED, name, stored) as unknown as LearnedSummaries;
  checkText(`${name}.learner`, learned.learner);
  const below = checkList(`${name}.names`, learned.names, checkText).length;
  checkList(`${name}.columns`, learned.columns, (own, column) =>
    checkInteger(own, column, { min: 0, below }),
  );
  checkList(`${name}.models`, learned.models, (own, model) => {
    checkText(`${own}.id`, model?.id);
    checkNumber(`${own}.probability`, model.probability, { min: 0, max: 1 });
    checkList(`${own}.names`, model.names, checkText);
  });
  if (learned.targets !== undefined)
    checkList(`${name}.targets`, learned.targets, (own, target) =>
      checkList(`${own}.models`, target?.models, checkText),
    );
  openPredictors(learned, name);
  checkList(`${name}.sds`, learned.sds, checkNumber, predictionWeights(learned).length);
  checkChoice(`${name}.discrepancy`, learned.discrepancy, ['sum', 'paper']);
  for (const part of ['model', 'params'] as const) {
    if (learned.medians?.[part] !== null)
      checkNumber(`${name}.medians.${part}`, learned.medians?.[part], { above: 0 });
  }
  const { familiarity } = learned;
  if (familiarity !== undefined) {
    checkInteger(`${name}.familiarity.key`, familiarity?.key, { min: 0, below });
    checkList(`${name}.familiarity.strata`, familiarity.strata, (own, stratum) => {
      for (const field of ['end', 'excess'] as const) checkNumber(`${own}.${field}`, stratum?.[field]);
      for (const field of ['lower', 'upper'] as const)
        checkList(`${own}.${field}`, stratum[field], checkNumber, learned.columns.length);
    });
    if (familiarity.disagreement !== null)
      checkNumber(`${name}.familiarity.disagreement`, familiarity.disagreement);
  }
  checkList(`${name}.warnings`, learned.warnings, checkText);
  return { ...learned, notices: noticesOf(learned) };
}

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

function openPredictors(learned: Predictors, name = 'learned'): Part[] {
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

/** Checks that summaries were learned for these models, in this order. */
export function checkSameModels(learned: LearnedSummaries, models: readonly { id: string }[]): void {
  const [expected, given] = [learned.models, models].map((list) => list.map(({ id }) => id).join(', '));
  if (expected !== given)
    throw new InputError(`The summaries were learned for the models ${expected}, got ${given}.`);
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

/** For each model, the summaries of its data sets whose statistics are finite. */
export function summarizeSet(learned: Predictors, set: TrainingSet): number[][][] {
  const summarize = createSummarizer(learned);
  return set.models.map((_, model) =>
    rowsOfModel(set, model)
      .map((row) => Array.from(summarize(rowOf(set, row))))
      .filter((summary) => summary.every(Number.isFinite)),
  );
}

/**
 * How well the classifier tells the models apart: entry [i][j] is the mean probability that it gives model j on
 * data from model i. Use a test set for a fair figure. Data sets with a non-finite statistic are left out.
 *
 * @throws {@link InputError} if the set is of other models or statistics, or a model has no usable data set.
 * @example
 * ```ts
 * import { averageProbabilities, simulateTrainingSet, type AbcProblem, type LearnedSummaries } from 'maxstable/abc';
 *
 * declare const problem: AbcProblem<number[]>, learned: LearnedSummaries;
 * const test = await simulateTrainingSet(problem, { seed: 1, label: 'test' });
 * console.table(averageProbabilities(learned, test));
 * ```
 */
export function averageProbabilities(learned: LearnedSummaries, set: TrainingSet): number[][] {
  readLearned('learned', learned);
  checkTrainingSet(set);
  checkSameModels(learned, set.models);
  return summarizeSet(learned, set).map((summaries, truth) => {
    if (summaries.length === 0)
      throw new InputError(`No data set of model ${set.models[truth].id} has finite statistics.`);
    return set.models.map(
      (_, model) => summaries.reduce((total, summary) => total + summary[model], 0) / summaries.length,
    );
  });
}

/** A set with at most `size` data sets: the first of each model. */
export function thinned(set: TrainingSet, size: number): TrainingSet {
  const rowsPerModel = Math.ceil(size / set.models.length);
  if (rowsPerModel >= set.rowsPerModel) return set;
  const width = set.observed.length;
  const statistics = new Float64Array(set.models.length * rowsPerModel * width);
  const models = set.models.map((model, index) => {
    const start = index * set.rowsPerModel * width;
    statistics.set(
      set.statistics.subarray(start, start + rowsPerModel * width),
      index * rowsPerModel * width,
    );
    return { ...model, values: model.values.slice(0, rowsPerModel * model.names.length) };
  });
  return { ...set, models, rowsPerModel, statistics };
}

export function checkTrainingSet(set: TrainingSet): void {
  if (
    Array.isArray(set?.models) &&
    set.statistics?.length === set.models.length * set.rowsPerModel * set.observed?.length
  )
    return;
  refuse('A training set', 'the result of simulateTrainingSet', set);
}
