import { readNames } from '../regression/design';
import { checkChoice, checkKeys } from '../validation/checks';
import { show } from '../validation/errors';
import { scaleDiscrepancy } from './discrepancy';
import { mapAll, type ExecutionOptions } from './executor';
import { checkTrainingSet, type Discrepancy, type LearnedSummaries } from './learned';
import { learningJob, type Learner, type LearningData, type LearningTask } from './learner';
import { checkExecution, checkStrategy } from './options';
import { rowOf, screen } from './screening';
import { stepwiseLearner } from './stepwise-learner';
import type { TrainingSet } from './training';

/** The options of {@link learnSummaries}. */
export interface LearningOptions extends ExecutionOptions {
  /** A distinct name for each statistic. Defaults to `x1`, `x2`, ... */
  names?: readonly string[];
  /** Defaults to {@link stepwiseLearner}. */
  learner?: Learner;
  /** Defaults to `'sum'`, d_M and d_P each over its prior predictive median. `'paper'` is log(d_M d_P). */
  discrepancy?: Discrepancy;
}

export function readLearningOptions(
  options: LearningOptions,
  columns: number,
): { names: string[]; learner: Learner; discrepancy: Discrepancy } {
  const { learner = stepwiseLearner, discrepancy = 'sum' } = options;
  checkStrategy('learner', learner, ['classify', 'regress']);
  return {
    names: readNames(options.names, columns),
    learner,
    discrepancy: checkChoice<Discrepancy>('discrepancy', discrepancy, ['sum', 'paper']),
  };
}

function gather(
  training: TrainingSet,
  rows: number[],
  columns: number[],
  names: string[],
  task: string,
): LearningData {
  const values = new Float64Array(rows.length * columns.length);
  rows.forEach((row, index) => {
    const statistics = rowOf(training, row);
    for (let kept = 0; kept < columns.length; kept++)
      values[index * columns.length + kept] = statistics[columns[kept]];
  });
  const seed = `${training.seed}/${task}`;
  return {
    rows: rows.length,
    columns: columns.length,
    values,
    names: columns.map((column) => names[column]),
    seed,
  };
}

/** Each parameter of a model in the given rows, on its prior's scale. */
function responsesOf(training: TrainingSet, model: number, rows: number[]): Float64Array[] {
  const { scales, values } = training.models[model];
  return scales.map((scale, parameter) =>
    Float64Array.from(rows, (row) => {
      const value = values[(row - model * training.rowsPerModel) * scales.length + parameter];
      return scale === 'log' ? Math.log(value) : value;
    }),
  );
}

/**
 * Learns summaries from a training set (Fearnhead and Prangle 2012; Prangle et al. 2014): a classifier that
 * estimates the models' probabilities, and for each model an estimate of every parameter on its prior's scale.
 * The fits run as parallel tasks. Statistics that are constant or not finite are dropped with a warning.
 *
 * @throws {@link InputError} for a bad option, or if no statistic or too few data sets are usable.
 * @example
 * ```ts
 * import { learnSummaries, type TrainingSet } from 'maxstable/abc';
 *
 * declare const training: TrainingSet;
 * const learned = await learnSummaries(training, { names: ['mean', 'variance', 'zeros'] });
 * console.log(learned.classifier, learned.warnings);
 * ```
 */
export async function learnSummaries(
  training: TrainingSet,
  options: LearningOptions = {},
): Promise<LearnedSummaries> {
  checkTrainingSet(training);
  checkKeys('options', options, ['names', 'learner', 'discrepancy', 'executor', 'signal']);
  checkExecution(options);
  const { names, learner, discrepancy } = readLearningOptions(options, training.observed.length);
  const { columns, rows, warnings } = screen(training, names);

  // The classifier takes longest, so it starts first.
  const classifierTitle = 'Classifier';
  const titleOf = (id: string): string => `Regression for ${show(id)}`;
  const tasks = new Map<string, LearningTask>();
  if (training.models.length > 1) {
    const labels = Int32Array.from(rows.flatMap((own, model) => own.map(() => model)));
    tasks.set(classifierTitle, { data: gather(training, rows.flat(), columns, names, 'classifier'), labels });
  }
  training.models.forEach(({ id, scales }, model) => {
    if (scales.length === 0) return;
    const data = gather(training, rows[model], columns, names, `regression ${model}`);
    tasks.set(titleOf(id), { data, responses: responsesOf(training, model, rows[model]) });
  });
  const outputs = await mapAll(learningJob(learner), tasks.values(), options);
  const fits = new Map([...tasks.keys()].map((title, index) => [title, outputs[index]]));
  for (const [title, fit] of fits) warnings.push(...fit.warnings.map((warning) => `${title}: ${warning}`));

  const learned = scaleDiscrepancy(
    {
      format: { name: 'maxstable-learned-summaries', version: 1 },
      learner: learner.name,
      names,
      columns,
      classifier: fits.get(classifierTitle)?.predictor ?? null,
      models: training.models.map(({ id, probability, names, scales }) => ({
        id,
        probability,
        names,
        scales,
        regression: fits.get(titleOf(id))?.predictor ?? null,
      })),
      discrepancy,
      warnings,
    },
    training,
  );
  if (learned.medians.model === null && learned.medians.params === null) {
    warnings.push('No statistic predicts the model or a parameter, so the posterior will be the prior.');
  }
  // A trip through JSON is the form in which it is stored, and turns any -0 into 0.
  return JSON.parse(JSON.stringify(learned));
}
