/**
 * Seeded streams of random numbers, and the distributions that serve as priors.
 *
 * @module random
 */
export { beta } from './beta';
export { discreteUniform } from './discrete-uniform';
export type { Distribution, DistributionDescription, Prior } from './distribution';
export { exponential } from './exponential';
export { gamma } from './gamma';
export { createRandom, type Random } from './generator';
export { logNormal } from './log-normal';
export { logUniform } from './log-uniform';
export { normal } from './normal';
export type { Seed } from './seed';
export { truncated } from './truncated';
export { uniform } from './uniform';
