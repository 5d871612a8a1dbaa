import { createRandom } from '../../random/generator';
import { InputError, refuse, show } from '../../validation/errors';
import { sourceOf } from '../../validation/source';
import { asList, checkLength, euclidean, summaryOf } from './distance';
import { isPauseDue, pause, type Job } from '../../execution/executor';
import { describePriors, type AbcModel, type AbcParams, type AbcProblem, type ModelPrior } from './problem';
import { rescaledDistance, type Rescaling } from './rescaling';
import { fillOrder, ROW, type Order, type Rows } from './rows';
import { SimulationError } from './simulation-error';

/** The models that tasks refer to by index, each with the order of its parameters. */
export type Layout = { id: string; names: string[] }[];

/** The distance of a draw that was not simulated. */
export const SKIPPED = Infinity;

/** Draws to simulate. */
export interface DistanceTask {
  seed: number | string;
  /** Draw i has the stream `[...stream, first + i]`, however the draws are batched. */
  stream: (number | string)[];
  first: number;
  count: number;
  /** An order for the task to fill; or the draws themselves, if a prior, proposal or sampler cannot reach it. */
  draws: Order | Rows;
  /** A chain moves to a draw that is no further than this. */
  tolerance: number;
  /** The most simulations to run. */
  limit: number;
  /** The length of a summary if they are wanted back, and otherwise 0. */
  summaryLength: number;
  rescaling?: Rescaling;
}

export interface DistanceOutput {
  /** For each draw its distance, NaN if that is unusable, or {@link SKIPPED}. */
  distances: Float64Array;
  /** Their summaries, one after another. */
  summaries: Float64Array;
  /** The draws, if the task made them. */
  made?: Rows;
  /** Whether the limit stopped the task. */
  isCut: boolean;
  milliseconds: number;
}

export function findModels(problem: AbcProblem<unknown, unknown>, layout: Layout): AbcModel[] {
  return layout.map(({ id }) => {
    const model = problem.models.find((candidate) => candidate.id === id);
    if (!model) throw new InputError(`The problem that the workers loaded has no model ${show(id)}.`);
    return model;
  });
}

export function readParams(names: string[], values: Float64Array, offset: number): AbcParams {
  const params: AbcParams = {};
  for (let index = 0; index < names.length; index++) params[names[index]] = values[offset + index];
  return params;
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/**
 * The job that simulates draws and measures their distances. With `priors` it can also fill orders. On this thread,
 * `signal` stops it mid-task.
 */
export function distanceJob(
  problem: AbcProblem<unknown, unknown>,
  layout: Layout,
  observed: unknown,
  { priors, signal }: { priors?: ModelPrior[]; signal?: AbortSignal } = {},
): Job<DistanceTask, DistanceOutput> {
  const models = findModels(problem, layout);

  function measure(summary: unknown, rescaling?: Rescaling): number {
    const distance = rescaling
      ? rescaledDistance(asList(summary), asList(observed), rescaling)
      : problem.distance
        ? problem.distance(summary, observed)
        : euclidean(summary, observed);
    if (typeof distance !== 'number') refuse('The distance', 'a number', distance);
    // A logarithm of 0 is the best of distances, but JSON has no -Infinity (and no -0).
    return distance === Infinity ? NaN : Math.max(distance, -Number.MAX_VALUE) + 0;
  }

  async function run(task: DistanceTask): Promise<DistanceOutput> {
    const { seed, stream, first, count, draws, tolerance, summaryLength } = task;
    const started = performance.now();
    const made = 'rows' in draws ? undefined : fillOrder(draws, task, priors!);
    const { rows } = made ?? (draws as Rows);
    const summaries = new Float64Array(count * summaryLength);
    const distances = new Float64Array(count).fill(SKIPPED);
    let simulationsLeft = task.limit;
    let chainRatio = 0;

    for (let draw = 0, next = 0; draw < count; draw++) {
      const row = next;
      const model = rows[row + ROW.model];
      const { id, names } = layout[model];
      next += ROW.params + names.length;
      if (!Number.isNaN(rows[row + ROW.chainRatio])) chainRatio = rows[row + ROW.chainRatio];
      // Metropolis-Hastings would refuse this move whatever its distance.
      const logRatio = rows[row + ROW.logRatio];
      if (logRatio === -Infinity || rows[row + ROW.logUniform] > logRatio - chainRatio) continue;
      if (simulationsLeft-- === 0) return { distances, summaries, made, isCut: true, milliseconds: 0 };
      if (signal) {
        if (isPauseDue()) await pause();
        signal.throwIfAborted();
      }

      try {
        const random = createRandom(seed, ...stream, first + draw);
        const data = models[model].simulate(readParams(names, rows, row + ROW.params), random);
        const summary = summaryOf(problem, isPromise(data) ? await data : data);
        distances[draw] = measure(summary, task.rescaling);
        if (summaryLength > 0 && !Number.isNaN(distances[draw])) {
          checkLength(asList(summary), summaryLength);
          summaries.set(asList(summary), draw * summaryLength);
        }
      } catch (cause) {
        const params = readParams(names, rows, row + ROW.params);
        throw new SimulationError(id, params, seed, [...stream, first + draw], cause);
      }
      if (distances[draw] <= tolerance) chainRatio = logRatio;
    }
    return { distances, summaries, made, isCut: false, milliseconds: performance.now() - started };
  }

  return {
    run,
    describe: () => ({
      builtin: 'abc.distances',
      args: {
        problem: sourceOf('The problem', problem),
        layout,
        observed,
        priors: priors && describePriors(priors),
      },
    }),
  };
}
