import { createRandom } from '../../random/generator';
import { sourceOf } from '../../validation/source';
import { asList, checkLength, summaryOf } from '../engine/distance';
import { isShared, type Job } from '../../execution/executor';
import type { AbcProblem } from '../engine/problem';
import { SimulationError } from '../engine/simulation-error';
import { findModels, isPromise, readParams, type Layout } from '../engine/simulation-job';

/** Draws of one model, to be turned into statistics. */
export interface TrainingTask {
  seed: number | string;
  /** Draw i has the stream `[label, model, first + i]`. */
  label: string;
  model: number;
  first: number;
  count: number;
  /** The parameters, draw by draw. */
  values: Float64Array;
  /** Where to write the statistics, if the worker shares the coordinator's memory. */
  out?: Float64Array | Float32Array;
}

export interface TrainingOutput {
  count: number;
  /** Absent if they were written to the task's `out`. */
  statistics?: Float64Array;
  milliseconds: number;
}

export function trainingJob(
  problem: AbcProblem<unknown, unknown>,
  layout: Layout,
  columns: number,
): Job<TrainingTask, TrainingOutput> {
  const models = findModels(problem, layout);

  async function run(task: TrainingTask): Promise<TrainingOutput> {
    const { seed, label, model, first, count, values, out } = task;
    const { id, names } = layout[model];
    const started = performance.now();
    const statistics = new Float64Array(count * columns);
    for (let draw = 0; draw < count; draw++) {
      const stream = [label, model, first + draw];
      try {
        const data = models[model].simulate(
          readParams(names, values, draw * names.length),
          createRandom(seed, ...stream),
        );
        const row = asList(summaryOf(problem, isPromise(data) ? await data : data));
        checkLength(row, columns);
        for (let column = 0; column < columns; column++)
          statistics[draw * columns + column] = row[column] ?? NaN;
      } catch (cause) {
        throw new SimulationError(id, readParams(names, values, draw * names.length), seed, stream, cause);
      }
    }
    const milliseconds = performance.now() - started;
    if (!out || !isShared(out)) return { count, statistics, milliseconds };
    out.set(statistics);
    return { count, milliseconds };
  }

  return {
    run,
    describe: () => ({
      builtin: 'abc.training',
      args: { problem: sourceOf('The problem', problem), layout, columns },
    }),
  };
}
