/**
 * Exact simulation of every model.
 *
 * @module simulate
 */
export type { CustomSimulator } from './draw';
export { simulate, type SimulateOptions } from './simulate';
