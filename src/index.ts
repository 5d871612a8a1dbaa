/**
 * Everything but files, figures, threads and queues, which have their own entry points.
 *
 * @module maxstable
 */
export * from './abc';
export * from './correlation';
export * from './dependence';
export * from './likelihood';
export * from './margins';
export * from './models';
export * from './predict';
export * from './random';
export * from './regression';
export * from './selection';
export * from './simulate';
export { InputError } from './validation/errors';
export type { Notice } from './validation/notices';
export type { BuiltinSource, ModuleSource, Portable, Source } from './validation/source';
