import type { Source } from '../validation/source';

/** Work made of tasks that share one context. A task is a pure function of its input, so it may run twice. */
export interface Job<Input, Output> {
  /** Runs one task on this thread. Inputs and outputs are plain data and typed arrays. */
  run(input: Input): Output | Promise<Output>;
  /**
   * How a worker builds the same job. Executors ask once a job and send the answer once a worker.
   * @throws {@link InputError} if the job holds a closure.
   */
  describe(): Source;
}

/** The memory that a run will take at its peak, in bytes. */
export interface MemoryNeed {
  /** On the thread that calls it. */
  coordinator: number;
  /** On each worker, beyond the worker's own start. */
  worker: number;
  /** How to need less, as the end of a sentence that starts "Raise the limit, or". */
  remedy?: string;
}

/** Where tasks run: on this thread, on `threadPool()`, or on a queue of machines. */
export interface Executor {
  /** How many tasks can run at once. It affects only speed, never a result. */
  readonly concurrency: number;
  /**
   * Whether its workers can read and write a `SharedArrayBuffer`, as threads can. If not, a regression on more than
   * four million values runs on the calling thread instead of being sent. Defaults to false.
   */
  readonly sharesMemory?: boolean;
  /** Called before long work. The executor may take fewer workers, or throw if the run will not fit. */
  makeRoom?(need: MemoryNeed): void;
  /** Runs one task. The promise rejects with the task's error, or with the signal's reason once it aborts. */
  run<Input, Output>(job: Job<Input, Output>, input: Input, signal?: AbortSignal): Promise<Output>;
}

/** The options of everything that runs tasks. */
export interface ExecutionOptions {
  /** Where the work runs. Defaults to this thread. */
  executor?: Executor;
  /** Stops the work; the promise then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** An array that the executor's workers read and write without a copy, if they can. */
export function allocateFor<Values>(
  executor: Executor | undefined,
  Kind: { new (buffer: ArrayBufferLike): Values; BYTES_PER_ELEMENT: number },
  length: number,
): Values {
  const bytes = Kind.BYTES_PER_ELEMENT * length;
  return new Kind(executor?.sharesMemory ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes));
}

export function isShared({ buffer }: ArrayBufferView): boolean {
  return typeof SharedArrayBuffer !== 'undefined' && buffer instanceof SharedArrayBuffer;
}

/** Milliseconds of work on this thread after which timers, signals and painting get a turn. */
const LONGEST_BLOCK = 50;
let lastPause = 0;

export function isPauseDue(): boolean {
  return performance.now() - lastPause >= LONGEST_BLOCK;
}

export async function pause(): Promise<void> {
  await new Promise((resume) => setTimeout(resume));
  lastPause = performance.now();
}

/** Runs a task on this thread. The signal ends the wait even for an asynchronous task that never settles. */
async function runHere<Input, Output>(
  job: Job<Input, Output>,
  input: Input,
  signal?: AbortSignal,
): Promise<Output> {
  if (isPauseDue()) await pause();
  if (!signal) return job.run(input);
  signal.throwIfAborted();
  let onAbort = (): void => {};
  const aborted = new Promise<never>((_, reject) => (onAbort = () => reject(signal.reason)));
  signal.addEventListener('abort', onAbort);
  try {
    return await Promise.race([aborted, (async () => job.run(input))()]);
  } finally {
    signal.removeEventListener('abort', onAbort);
  }
}

/**
 * Runs a task for each input and yields the outputs in the inputs' order, so that no result depends on the
 * number of workers or their speed. Inputs are read a few tasks ahead and may be endless; leaving the loop
 * cancels the tasks still waiting.
 */
export async function* mapInOrder<Input, Output>(
  job: Job<Input, Output>,
  inputs: Iterable<Input>,
  { executor, signal }: ExecutionOptions = {},
): AsyncGenerator<Output> {
  signal?.throwIfAborted();
  if (!executor) {
    for (const input of inputs) yield await runHere(job, input, signal);
    return;
  }

  const cancel = new AbortController();
  const pending: Promise<Output>[] = [];
  try {
    for (const input of inputs) {
      // A signal for each task, since Node warns of more than ten listeners on one.
      const output = executor.run(
        job,
        input,
        AbortSignal.any(signal ? [signal, cancel.signal] : [cancel.signal]),
      );
      output.catch(() => {}); // reported in its turn, below
      pending.push(output);
      while (pending.length >= 3 * Math.max(1, executor.concurrency)) yield await pending.shift()!;
    }
    while (pending.length > 0) yield await pending.shift()!;
  } finally {
    cancel.abort();
  }
}

/** All outputs of {@link mapInOrder}. */
export async function mapAll<Input, Output>(
  job: Job<Input, Output>,
  inputs: Iterable<Input>,
  options?: ExecutionOptions,
): Promise<Output[]> {
  const outputs: Output[] = [];
  for await (const output of mapInOrder(job, inputs, options)) outputs.push(output);
  return outputs;
}
