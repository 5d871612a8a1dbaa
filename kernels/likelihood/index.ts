export { copulaPair, prepareCopula } from './copula';
export { gaussianPair } from './gaussian';
export { brownResnickPair, extremalTPair, prepareMaxStable } from './max-stable';
export { useArrays, useStudent } from './pair';
