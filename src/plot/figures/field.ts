import { dot, rect } from '@observablehq/plot';
import type { Model } from '../../models/model';
import { midpoints } from '../../numeric/spacing';
import type { Seed } from '../../random/seed';
import { checkResult } from '../../selection/open-result';
import { modelsOf, type SelectionResult } from '../../selection/result';
import { chooseModel } from '../../selection/views/particles';
import { severeYear } from '../../selection/views/severe-year';
import { INK, RARITIES } from '../colours';
import { checkFigureOptions, toSvg, type Figure, type Key, type ModelFigureOptions } from '../figure';
import { dotRadius, drawMap, mapView } from '../map';

/** The options of {@link plotField}. */
export interface FieldFigureOptions extends ModelFigureOptions {
  /** Defaults to the result's seed. */
  seed?: Seed;
  /** Your own models, if the result has any. */
  models?: readonly Model[];
}

const CELL_PIXELS = 12;
const JITTER_PIXELS = 0.1;
/** The return periods, in years, at which the colour changes. */
const PERIODS = [2, 5, 10, 25, 100, 500];

export function fieldFigure(result: SelectionResult, model: Model, seed: Seed = result.seed): Figure {
  const view = mapView(result);
  const [xs, ys] = [view.x, view.y].map(([from, to]) =>
    midpoints(from, to, Math.round(((to - from) * view.scale) / CELL_PIXELS)),
  );
  const centres = ys.flatMap((y) => xs.map((x) => [x, y]));
  const periods = severeYear(result, model, centres, { seed, jitter: JITTER_PIXELS / view.scale });

  const [halfWidth, halfHeight] = [(xs[1] - xs[0]) / 2, (ys[1] - ys[0]) / 2];
  const cells = RARITIES.map((fill, grade) =>
    rect(
      centres.filter((_, cell) => PERIODS.filter((period) => periods[cell] >= period).length === grade),
      {
        x1: ([x]) => x - halfWidth,
        x2: ([x]) => x + halfWidth,
        y1: ([, y]) => y - halfHeight,
        y2: ([, y]) => y + halfHeight,
        fill,
        inset: -0.3, // no hairlines between cells
      },
    ),
  );
  const stations = dot(result.planarSites, {
    r: 0.6 * dotRadius(result),
    fill: INK,
    stroke: '#fff',
    strokeWidth: 0.8,
  });
  const legend = RARITIES.map((colour, grade): Key => {
    const [from, to] = [PERIODS[grade - 1], PERIODS[grade]];
    return {
      label: !from ? `under ${to}` : !to ? `over ${from} years` : `${from}–${to}`,
      colour,
      shape: 'square',
    };
  });
  return {
    name: 'A simulated year',
    panels: [drawMap(result, 'Return period of a simulated year', [stations], [cells])],
    legend,
  };
}

/**
 * The most severe of ten years simulated on a grid from a typical particle of one model, coloured by each cell's
 * return period. It shows the size and texture of events, and is not conditioned on any observed year.
 *
 * @throws {@link InputError} if the model is unknown or has no particles, or an option is unusable.
 * @example
 * ```ts
 * import type { SelectionResult } from 'maxstable';
 * import { plotField } from 'maxstable/plot';
 *
 * declare const result: SelectionResult;
 * const svg = plotField(result, { seed: 2 });
 * ```
 */
export function plotField(result: SelectionResult, options: FieldFigureOptions = {}): string {
  checkResult(result);
  checkFigureOptions(options, ['model', 'models', 'seed']);
  const index = result.models.indexOf(chooseModel(result, options.model));
  return toSvg(fieldFigure(result, modelsOf(result, options.models)[index], options.seed), options);
}
