/**
 * The models, as values to pass to `simulate`, `fitPairwise` and `selectModel`.
 *
 * @module models
 */
export { brownResnick, smith } from './brown-resnick';
export { paperModels } from './catalogue';
export type { CustomModel, Model, SpatialModel } from './model';
export { extremalT, schlather, tCopula } from './student';
