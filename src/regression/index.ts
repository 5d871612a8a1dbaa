/**
 * Linear and multinomial regression with backward selection by AIC.
 *
 * @module regression
 */
export type { Covariates, RegressionFit, RegressionOptions, SelectionStep } from './design';
export { fitLinear, predictLinear, stepwiseLinear, type LinearFit } from './linear';
export { fitMultinomial, predictMultinomial, stepwiseMultinomial, type MultinomialFit } from './multinomial';
