import { show } from '../../validation/errors';
import { allocateFor, mapInOrder, type ExecutionOptions, type Executor } from '../../execution/executor';
import {
  learningJob,
  type Learner,
  type LearnerFit,
  type LearningData,
  type LearningTask,
} from '../learners/learner';
import { rowOf, type TrainingSet } from './training-set';
import type { Screening } from './screening';

export const CLASSIFIER = 'Classifier';
export const POOLED_REGRESSION = 'Regression';
/** More than this is never copied to a worker: a queue would hold it several times over, as text. */
export const MOST_SENT_VALUES = 4_000_000;
const MILLISECONDS_BETWEEN_EVENTS = 250;

export function regressionTitle(id: string): string {
  return `Regression for ${show(id)}`;
}

function gather(
  training: TrainingSet,
  rows: number[],
  columns: number[],
  names: string[],
  executor?: Executor,
): Omit<LearningData, 'seed'> {
  const shape = { rows: rows.length, columns: columns.length, names: columns.map((column) => names[column]) };
  const length = rows.length * columns.length;
  // Usually nothing was dropped, and a large set then needs no copy.
  if (length > MOST_SENT_VALUES && length === training.statistics.length)
    return { ...shape, values: training.statistics };
  const values = allocateFor(executor, Float64Array, length);
  rows.forEach((row, index) => {
    const statistics = rowOf(training, row);
    for (let kept = 0; kept < columns.length; kept++)
      values[index * columns.length + kept] = statistics[columns[kept]];
  });
  return { ...shape, values };
}

/** Each parameter of a model in the given rows, on its prior's scale; `NaN` in the rows of other models. */
function responsesOf(training: TrainingSet, model: number, rows: number[]): Float64Array[] {
  const { scales, values } = training.models[model];
  return scales.map((scale, parameter) =>
    new Float64Array(rows.length).map((_, index) => {
      const draw = rows[index] - model * training.rowsPerModel;
      if (draw < 0 || draw >= training.rowsPerModel) return NaN;
      const value = values[draw * scales.length + parameter];
      return scale === 'log' ? Math.log(value) : value;
    }),
  );
}

/** The fits to make, by title. The classifier takes longest, so it is first. */
export function planTasks(
  training: TrainingSet,
  { rows, columns }: Screening,
  names: string[],
  { pooled }: Learner,
  executor?: Executor,
): Map<string, LearningTask> {
  const { models } = training;
  const seeded = (data: Omit<LearningData, 'seed'>, task: string): LearningData => ({
    ...data,
    seed: `${training.seed}/${task}`,
  });
  const everyRow = rows.flat();
  const all = gather(training, everyRow, columns, names, executor);
  const responses = pooled ? models.flatMap((_, model) => responsesOf(training, model, everyRow)) : undefined;

  const tasks = new Map<string, LearningTask>();
  if (models.length > 1) {
    const labels = Int32Array.from(everyRow, (row) => Math.floor(row / training.rowsPerModel));
    tasks.set(CLASSIFIER, { data: seeded(all, 'classifier'), labels, responses });
  }
  if (responses) {
    if (responses.length > 0) tasks.set(POOLED_REGRESSION, { data: seeded(all, 'regression'), responses });
    return tasks;
  }
  models.forEach(({ id, scales }, model) => {
    if (scales.length === 0) return;
    const data = seeded(gather(training, rows[model], columns, names, executor), `regression ${model}`);
    tasks.set(regressionTitle(id), { data, responses: responsesOf(training, model, rows[model]) });
  });
  return tasks;
}

/** Runs the fits. A task cannot report from within, so between their ends progress follows the learner's forecast. */
export async function runTasks(
  tasks: Map<string, LearningTask>,
  learner: Learner,
  {
    onProgress,
    ...given
  }: ExecutionOptions & { onProgress?: (progress: { done: number; total: number }) => void },
): Promise<Map<string, LearnerFit>> {
  const isLarge = [...tasks.values()].some(({ data }) => data.values.length > MOST_SENT_VALUES);
  const execution: ExecutionOptions =
    isLarge && !given.executor?.sharesMemory ? { signal: given.signal } : given;
  const titles = [...tasks.keys()];
  const total = tasks.size;
  const fits = new Map<string, LearnerFit>();
  let done = 0;
  const report = (estimate: number): void => onProgress?.({ done: (done = Math.max(done, estimate)), total });
  const failure = new AbortController();

  let timer: ReturnType<typeof setInterval> | undefined;
  if (onProgress && learner.forecastSeconds && total > 0) {
    const rounds = Math.ceil(total / Math.max(1, execution.executor?.concurrency ?? 1));
    const expected = 1000 * rounds * learner.forecastSeconds(tasks.get(titles[0])!.data);
    const started = performance.now();
    timer = setInterval(() => {
      // Nearly in step with the time at first, and never reaching the end.
      const share = (performance.now() - started) / Math.max(1, expected);
      try {
        report((0.99 * total * share) / Math.cbrt(1 + share ** 3));
      } catch (error) {
        failure.abort(error);
      }
    }, MILLISECONDS_BETWEEN_EVENTS);
  }
  try {
    const signal = execution.signal ? AbortSignal.any([execution.signal, failure.signal]) : failure.signal;
    for await (const fit of mapInOrder(learningJob(learner, signal), tasks.values(), {
      ...execution,
      signal,
    })) {
      fits.set(titles[fits.size], fit);
      report(fits.size);
    }
  } finally {
    clearInterval(timer);
  }
  return fits;
}
