/**
 * The models, as values to pass to `simulate`, `fitPairwise` and `selectModel`.
 *
 * @module models
 */
export { brownResnick, smith } from './brown-resnick';
export { paperModels, wideModels } from './sets';
export { gaussianCopula } from './gaussian-copula';
export { huserWadsworth } from './huser-wadsworth';
export { inverted } from './inverted';
export { maxMixture } from './max-mixture';
export { withNugget } from './nugget';
export type { CustomModel, Model, SpatialModel } from './model';
export { extremalT, schlather, tCopula } from './student';
