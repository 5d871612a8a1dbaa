/**
 * Correlation functions, the power variogram, anisotropy and the projection of longitude and latitude.
 *
 * @module correlation
 */
export { scaledDistance, type Geometry, type ScaledDistance } from './anisotropy';
export { cauchy } from './cauchy';
export type { Correlation, Derivatives } from './correlation';
export { matern } from './matern';
export type {
  Family,
  HuserWadsworthParams,
  MixtureParams,
  NuggetParams,
  ParameterName,
  ParametricModel,
  SpatialParams,
  StudentParams,
} from './parameters';
export { poweredExponential, powerVariogram, type Variogram } from './power';
export { projectSites, type ProjectedSites, type Projection } from './projection';
export type { Site } from './sites';
