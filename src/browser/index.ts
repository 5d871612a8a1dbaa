/**
 * An executor on Web Workers, so that a page uses every core.
 *
 * @module browser
 */
export { fromWorker, serveTasks } from './serve-tasks';
export { workerPool, type WorkerPool, type WorkerPoolOptions } from './worker-pool';
export type { Executor, Job } from '../execution/executor';
export type { Portable } from '../validation/source';
