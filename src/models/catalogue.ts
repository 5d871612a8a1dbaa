import type { Correlation } from '../correlation/correlation';
import { matern } from '../correlation/matern';
import { poweredExponential } from '../correlation/power';
import type { Builders, Source } from '../validation/source';
import { brownResnick, smith } from './brown-resnick';
import type { SpatialModel } from './model';
import { extremalT, schlather, tCopula } from './student';

/**
 * The five models that the paper compares, in its order: extremal-t with Whittle-Matern and with powered exponential
 * correlation, Brown-Resnick, and the t copula with each correlation.
 *
 * @example
 * ```ts
 * import { paperModels, smith } from 'maxstable';
 *
 * const models = [...paperModels(), smith];
 * ```
 */
export function paperModels(): SpatialModel[] {
  return [
    extremalT(matern),
    extremalT(poweredExponential),
    brownResnick,
    tCopula(matern),
    tCopula(poweredExponential),
  ];
}

/** Every model that needs no user's code. */
export function builtinModels(): SpatialModel[] {
  return [...paperModels(), schlather(matern), schlather(poweredExponential), smith];
}

/** How a worker rebuilds models from their sources. */
export const modelBuilders: Builders = {
  matern: () => matern,
  powexp: () => poweredExponential,
  brownResnick: () => brownResnick,
  smith: () => smith,
  extremalT: async (source: Source, resolve) => extremalT(await resolve<Correlation>(source)),
  schlather: async (source: Source, resolve) => schlather(await resolve<Correlation>(source)),
  tCopula: async (source: Source, resolve) => tCopula(await resolve<Correlation>(source)),
};
