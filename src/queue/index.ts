/**
 * Runs spread over many machines, through BullMQ and Redis. Needs the optional packages `bullmq` and `ioredis`.
 *
 * @module queue
 */
export type { QueueOptions } from './options';
export { queueExecutor, type QueueExecutor, type QueueExecutorOptions } from './queue-executor';
export { startWorker, type QueueWorker, type QueueWorkerOptions } from './start-worker';
export type { Executor } from '../execution/executor';
