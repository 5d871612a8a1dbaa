/**
 * Pairwise likelihoods and scores, the full likelihoods of the two copulas, and the maximum composite
 * likelihood estimate with CLIC.
 *
 * @module likelihood
 */
export type { PairWeights } from './composite';
export { copulaLogLik, copulaScore } from './copula';
export { fitPairwise, type PairwiseFitOptions, type PairwiseFit } from './fit';
export type { FittableModel } from './maximize';
export { pairwiseLogLik, pairwiseScore, type PairwiseOptions } from './pairwise';
export type { Bounds } from './search-space';
