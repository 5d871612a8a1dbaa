import type { AbcParams } from './problem';

/**
 * A model's simulator, or the summary or distance of its data, threw. The message names the model, the
 * parameters and the stream that repeat the failure; `cause` is the original error.
 *
 * @example
 * ```ts
 * import { SimulationError, type AbcModel } from 'maxstable/abc';
 * import { createRandom } from 'maxstable/random';
 *
 * declare const error: unknown, model: AbcModel;
 * if (error instanceof SimulationError) model.simulate(error.params, createRandom(error.seed, ...error.stream));
 * ```
 */
export class SimulationError extends Error {
  /** Always `'SimulationError'`. */
  override readonly name = 'SimulationError';

  /** Also recognises an error that has come from another thread, which keeps its fields but not its class. */
  static override [Symbol.hasInstance](value: unknown): value is SimulationError {
    return value instanceof Error && value.name === 'SimulationError';
  }

  constructor(
    /** The id of the model. */
    readonly model: string,
    /** The parameters that it was given. */
    readonly params: AbcParams,
    /** The seed of the run. */
    readonly seed: number | string,
    /** The path of the simulation's stream under that seed. */
    readonly stream: (number | string)[],
    cause: unknown,
  ) {
    const random = `createRandom(${[seed, ...stream].map((part) => JSON.stringify(part)).join(', ')})`;
    super(
      `Model ${JSON.stringify(model)} failed under seed ${JSON.stringify(seed)}: ` +
        `${cause instanceof Error ? cause.message : String(cause)}\n` +
        `To repeat it, call simulate(${JSON.stringify(params)}, ${random}) and summarize the data.`,
      { cause },
    );
  }
}
