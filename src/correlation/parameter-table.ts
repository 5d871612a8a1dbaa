// Everything that the library knows of a parameter, apart from the formulae that use it.
import type { Distribution } from '../random/distribution';
import { logNormal } from '../random/log-normal';
import { truncated } from '../random/truncated';
import { uniform } from '../random/uniform';
import type { Limits } from '../validation/checks';

export interface ParameterRules {
  /** The values that are valid. */
  limits: Limits;
  /** Its value where it is left out. Without one it must be given. */
  fallback?: number;
  /** The scale on which a fit searches, and measures curvature. */
  transform: 'log' | 'linear';
  /** `'distance'` stands for the unit of the coordinates. */
  unit?: 'distance' | 'radians';
  /** Where a fit searches by default. */
  bounds(medianDistance: number): readonly [lower: number, upper: number];
  /** The default prior. `largest` is the largest value that the model at hand allows. */
  prior(medianDistance: number, largest: number): Distribution;
}

const PROPORTION: ParameterRules = {
  limits: { above: 0, below: 1 },
  transform: 'linear',
  bounds: () => [0.001, 0.999],
  prior: () => uniform(0, 1),
};

/** The priors of the first five are the paper's. */
export const PARAMETER_TABLE = {
  // The paper's prior suits a network whose median distance is 2. It moves with the network's scale, so that metres
  // and kilometres give the same answer.
  range: {
    limits: { above: 0 },
    transform: 'log',
    unit: 'distance',
    bounds: (medianDistance) => [medianDistance * Math.exp(-10), medianDistance * Math.exp(10)],
    prior: (medianDistance) => logNormal(1 + Math.log(medianDistance / 2), 2),
  },
  // Its upper limit comes from the model: see `parameterLimits`.
  smooth: {
    limits: { above: 0 },
    transform: 'log',
    bounds: () => [0.01, 10],
    prior: (_, largest) => uniform(0, Math.min(2, largest)),
  },
  angle: {
    limits: {},
    fallback: 0,
    transform: 'linear',
    unit: 'radians',
    bounds: () => [-Infinity, Infinity],
    prior: () => uniform(0, Math.PI / 2),
  },
  ratio: {
    limits: { above: 0 },
    fallback: 1,
    transform: 'log',
    bounds: () => [Math.exp(-7), Math.exp(7)],
    prior: () => logNormal(0, Math.sqrt(8)),
  },
  // On ranks, equal values make the extremal-t likelihood grow without bound as dof falls to 0, so a fit keeps to
  // the support of the prior.
  dof: {
    limits: { min: 0.01, max: 10_000 },
    transform: 'log',
    bounds: () => [Math.exp(-2.5), Math.exp(2.5)],
    prior: () => truncated(logNormal(0, 1), Math.exp(-2.5), Math.exp(2.5)),
  },
  // Half of the prior lies below 0.04, so that a model with a nugget loses little on data that has none.
  nugget: {
    limits: { min: 0, below: 1 },
    transform: 'linear',
    bounds: () => [0, 0.99],
    prior: () => truncated(logNormal(Math.log(0.04), 1.5), 0, 0.95),
  },
  delta: PROPORTION,
  share: PROPORTION,
} satisfies Record<string, ParameterRules>;
