/**
 * Linear and multinomial regression with backward selection by AIC, and a small neural network.
 *
 * @module regression
 */
export type { Covariates, RegressionFit, RegressionOptions, EliminationStep } from './design';
export { fitLinear, predictLinear, stepwiseLinear, type LinearFit } from './linear';
export { fitMultinomial, predictMultinomial, stepwiseMultinomial, type MultinomialFit } from './multinomial';
export {
  fitNeuralNetwork,
  predictNeuralNetwork,
  type NeuralPrediction,
  type NeuralResponses,
} from './network/fit';
export type { EpochLoss, NeuralNetwork, NeuralValidation, Scaling } from './network/stored';
export type { NeuralOptions } from './network/trainer';
