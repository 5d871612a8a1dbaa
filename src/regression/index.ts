/**
 * Linear and multinomial regression with backward selection by AIC, and a small neural network.
 *
 * @module regression
 */
export type { Covariates, RegressionFit, RegressionOptions, SelectionStep } from './design';
export { fitLinear, predictLinear, stepwiseLinear, type LinearFit } from './linear';
export { fitMultinomial, predictMultinomial, stepwiseMultinomial, type MultinomialFit } from './multinomial';
export { fitNetwork, predictNetwork, type NetworkPrediction, type NetworkResponses } from './network/fit';
export type { EpochLoss, Network, NetworkValidation, Scaling } from './network/stored';
export type { NetworkOptions } from './network/trainer';
