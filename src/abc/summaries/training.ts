import { createRandom } from '../../random/generator';
import { resolveSeed, type Seed } from '../../random/seed';
import { checkFunction, checkInteger, checkKeys } from '../../validation/checks';
import { refuse } from '../../validation/errors';
import { LIMITS } from '../../validation/limits';
import { BatchSizer } from '../engine/batches';
import { asList, summaryOf } from '../engine/distance';
import { allocateFor, isShared, mapInOrder, type ExecutionOptions, type Job } from '../../execution/executor';
import { checkExecution } from '../engine/options';
import { drawValue, isLogScale, readProblem, type AbcProblem, type ModelPrior } from '../engine/problem';
import { trainingJob, type TrainingOutput, type TrainingTask } from './training-job';
import { FEWEST_ROWS, type TrainingSet } from './training-set';

/** The options of {@link simulateTrainingSet}. */
export interface TrainingOptions extends ExecutionOptions {
  /** Defaults to a fresh seed. */
  seed?: Seed;
  /** The data sets in all, rounded up to a multiple of the number of models. Defaults to 2,000 a model. */
  size?: number;
  /** Names the random streams: `'test'` gives an independent set under the same seed. Defaults to `'training'`. */
  label?: string;
  /** Called as data sets arrive. */
  onProgress?: (progress: { done: number; total: number }) => void;
}

export function observedStatistics(problem: AbcProblem<unknown, unknown>): Float64Array {
  const statistics = asList(summaryOf(problem, problem.observed));
  if (statistics.length === 0) refuse('The summary of observed', 'at least one number', statistics);
  return Float64Array.from(statistics, (value) => value ?? NaN);
}

export function drawParameters(
  model: ModelPrior,
  rows: number,
  seed: number | string,
  ...stream: (string | number)[]
): TrainingSet['models'][number] {
  const { id, probability, names, distributions } = model;
  const random = createRandom(seed, 'parameters', ...stream);
  const values = new Float64Array(rows * names.length);
  for (let cell = 0; cell < values.length; cell++)
    values[cell] = drawValue(model, cell % names.length, random);
  return {
    id,
    probability,
    names,
    scales: distributions.map((prior) => (isLogScale(prior) ? 'log' : 'linear')),
    values,
  };
}

/**
 * Simulates the training set of the Fearnhead-Prangle step. The problem's `summarize` gives the candidate statistics.
 *
 * @throws {@link InputError} for a bad problem or option.
 * @throws {@link SimulationError} if a simulator throws.
 * @example
 * ```ts
 * import { simulateTrainingSet, type AbcProblem } from 'maxstable/abc';
 *
 * declare const problem: AbcProblem<number[]>;
 * const training = await simulateTrainingSet(problem, { seed: 1, size: 10_000 });
 * ```
 */
export async function simulateTrainingSet<Data>(
  problem: AbcProblem<Data>,
  options: TrainingOptions = {},
): Promise<TrainingSet> {
  const priors = readProblem(problem);
  checkKeys('options', options, ['seed', 'size', 'label', 'onProgress', 'executor', 'signal']);
  checkExecution(options);
  const { size = 2000 * priors.length, label = 'training', onProgress = () => {} } = options;
  if (typeof label !== 'string') refuse('label', 'a string', label);
  checkFunction('onProgress', onProgress);
  const observed = observedStatistics(problem);
  const columns = observed.length;
  checkInteger('size', size, {
    min: FEWEST_ROWS * priors.length,
    max: Math.floor(LIMITS.trainingValues / columns),
  });

  const seed = resolveSeed(options.seed);
  const rowsPerModel = Math.ceil(size / priors.length);
  const total = rowsPerModel * priors.length;
  const models = priors.map((prior, index) => drawParameters(prior, rowsPerModel, seed, label, index));
  const layout = priors.map(({ id, names }) => ({ id, names }));
  const statistics = allocateFor(options.executor, Float64Array, total * columns);
  const job = trainingJob(problem, layout, columns);
  await simulateRows(job, { seed, label, rowsPerModel, models }, statistics, options, (done) =>
    onProgress({ done, total }),
  );
  return { seed, models, rowsPerModel, observed, statistics };
}

/** The parameters of a training set, and the names of its random streams. */
export interface TrainingDraws extends Pick<TrainingSet, 'seed' | 'models' | 'rowsPerModel'> {
  label: string;
}

/** Simulates the draws in short tasks, and writes their statistics row by row. */
export async function simulateRows(
  job: Job<TrainingTask, TrainingOutput>,
  { seed, label, models, rowsPerModel }: TrainingDraws,
  out: Float64Array | Float32Array,
  execution: ExecutionOptions,
  onRows?: (done: number) => void,
): Promise<void> {
  const total = rowsPerModel * models.length;
  const columns = out.length / total;
  const sizer = new BatchSizer(execution.executor?.concurrency || 1);
  const isInReach = execution.executor?.sharesMemory && isShared(out);
  function* tasks(): Generator<TrainingTask> {
    for (const [model, { names, values }] of models.entries()) {
      for (let first = 0, count; first < rowsPerModel; first += count) {
        count = Math.min(rowsPerModel - first, Math.ceil(sizer.next(total - model * rowsPerModel - first)));
        const own = values.slice(first * names.length, (first + count) * names.length);
        const start = (model * rowsPerModel + first) * columns;
        const place = isInReach ? out.subarray(start, start + count * columns) : undefined;
        yield { seed, label, model, first, count, values: own, out: place };
      }
    }
  }

  let done = 0;
  for await (const { count, statistics, milliseconds } of mapInOrder(job, tasks(), execution)) {
    if (statistics) out.set(statistics, done * columns);
    sizer.record(count, milliseconds);
    done += count;
    onRows?.(done);
  }
}
