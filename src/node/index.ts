/**
 * What needs Node: worker threads, users' modules for them, and checkpoint files.
 *
 * @module node
 */
export { fileCheckpoint } from './file-checkpoint';
export { fromModule } from './from-module';
export { threadPool, type ThreadPool, type ThreadPoolOptions } from './thread-pool';
export type { CheckpointStore } from '../execution/checkpoint-store';
export type { Executor, Job } from '../execution/executor';
export type { BuiltinSource, ModuleSource, Portable, Source } from '../validation/source';
