/**
 * Measures of spatial dependence, observed and theoretical, and the groups of pairs and triplets that summarise them.
 *
 * @module dependence
 */
export {
  empiricalExtremalCoefficient,
  kendallTau,
  madogram,
  pairDependence,
  type PairDependence,
} from './empirical';
export { distanceGroups, tripletClusters, type DistanceGroup, type TripletCluster } from './groups';
export type { MarginsOption } from '../margins/frechet-check';
export { extremalCoefficient } from './theoretical';
