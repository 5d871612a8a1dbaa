/**
 * Exact simulation of the max-stable and t-copula models.
 *
 * @module simulate
 */
export type { CustomSimulator } from './draw';
export { simulate, type SimulateOptions } from './simulate';
