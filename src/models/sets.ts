import { matern } from '../correlation/matern';
import { poweredExponential } from '../correlation/power';
import { withSource } from '../validation/source';
import { brownResnick } from './brown-resnick';
import { gaussianCopula } from './gaussian-copula';
import { huserWadsworth } from './huser-wadsworth';
import { inverted } from './inverted';
import { maxMixture } from './max-mixture';
import type { SpatialModel } from './model';
import { withNugget } from './nugget';
import { extremalT, tCopula } from './student';

/**
 * The five models that the paper compares, in its order: extremal-t with Whittle-Matern and with powered exponential
 * correlation, Brown-Resnick, and the t copula with each correlation. All five keep stations dependent however rare
 * the event; {@link wideModels} does not assume that.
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

/**
 * Seven models that do not assume that dependence lasts into the far tail: one a family, each with a nugget, and with
 * powered exponential correlation where it takes one.
 *
 * Their default weights start the odds even. Dependence lasts under Brown-Resnick, extremal-t, the t copula and the
 * max-mixture (0.75 each), and fades under the Gaussian copula and inverted Brown-Resnick (1.5 each). Huser-Wadsworth
 * (1) spans both.
 *
 * @example
 * ```ts
 * import { selectModel, wideModels, type StationData } from 'maxstable';
 *
 * declare const data: StationData;
 * const result = await selectModel(data, { models: wideModels() });
 * ```
 */
export function wideModels(): SpatialModel[] {
  const weighted: [SpatialModel, number][] = [
    [brownResnick, 0.75],
    [extremalT(poweredExponential), 0.75],
    [tCopula(poweredExponential), 0.75],
    [maxMixture(poweredExponential), 0.75],
    [huserWadsworth(poweredExponential), 1],
    [gaussianCopula(poweredExponential), 1.5],
    [inverted(brownResnick), 1.5],
  ];
  return weighted.map(([base, defaultWeight]) => {
    const model = withNugget(base);
    return withSource(model.source, { ...model, defaultWeight });
  });
}
