export { copulaPair, prepareCopula } from './copula';
export { brownResnickPair, extremalTPair, prepareMaxStable } from './max-stable';
export { useArrays, useStudent } from './pair';
