import type { Geometry } from '../correlation/anisotropy';
import type { SpatialParams } from '../correlation/parameters';
import { withSource } from '../validation/source';
import { defaultPrior } from './build';
import type { SpatialModel } from './model';

/**
 * The Brown-Resnick process (Kabluchko, Schlather and de Haan 2009) with the semivariogram `h^smooth`, where h is
 * the scaled distance. Its id is `'brown-resnick'`.
 *
 * @example
 * ```ts
 * import { brownResnick, extremalCoefficient } from 'maxstable';
 *
 * extremalCoefficient(brownResnick, { range: 3, smooth: 1 }, [[0, 0], [3, 0]]); // 1.52
 * ```
 */
export const brownResnick: SpatialModel<SpatialParams> = /* @__PURE__ */ withSource(
  { builtin: 'brownResnick' },
  {
    id: 'brown-resnick',
    label: 'Brown-Resnick',
    family: 'brown-resnick',
    parameters: ['range', 'smooth', 'angle', 'ratio'],
    prior: (medianDistance) => defaultPrior(brownResnick, medianDistance),
  },
);

/**
 * Smith's (1990) Gaussian storm model: Brown-Resnick at `smooth: 2`. Its storms have the standard deviations
 * `range / sqrt(2)` along the direction `angle`, and `ratio` times that across it. Its id is `'smith'`.
 *
 * @example
 * ```ts
 * import { simulate, smith } from 'maxstable';
 *
 * simulate(smith, { range: 2 }, [[0, 0], [1, 0]], { years: 10, seed: 1 });
 * ```
 */
export const smith: SpatialModel<Geometry> = /* @__PURE__ */ withSource(
  { builtin: 'smith' },
  {
    id: 'smith',
    label: 'Smith',
    family: 'brown-resnick',
    parameters: ['range', 'angle', 'ratio'],
    fixed: { smooth: 2 },
    prior: (medianDistance) => defaultPrior(smith, medianDistance),
  },
);
