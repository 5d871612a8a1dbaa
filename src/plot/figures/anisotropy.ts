import { line } from '@observablehq/plot';
import { indices, mean } from '../../numeric/sample';
import { checkResult } from '../../selection/open-result';
import type { SelectionResult, StoredModel } from '../../selection/result';
import { posteriorEllipses, type Ellipse } from '../../selection/views/ellipse';
import { chooseModel, isSpatial } from '../../selection/views/particles';
import { InputError, show } from '../../validation/errors';
import { GREY, modelColour } from '../colours';
import { checkFigureOptions, toSvg, type Figure, type ModelFigureOptions } from '../figure';
import { formatPercent } from '../format';
import { drawMap, mapView, stationDots } from '../map';

const DRAWN = 40;

export function anisotropyFigure(result: SelectionResult, { id, label }: StoredModel): Figure {
  const view = mapView(result);
  const reach = 0.46 * Math.min(view.x[1] - view.x[0], view.y[1] - view.y[0]);
  const outline = ({ elongation, direction }: Ellipse): number[][] =>
    indices(61).map((step) => {
      const along = reach * Math.cos((step * Math.PI) / 30);
      const across = (reach / elongation) * Math.sin((step * Math.PI) / 30);
      return [
        mean(view.x) + along * Math.cos(direction) - across * Math.sin(direction),
        mean(view.y) + along * Math.sin(direction) + across * Math.cos(direction),
      ];
    });
  const stroke = modelColour(result.models, id);
  const { average, draws, agreeing } = posteriorEllipses(result, id, DRAWN);
  const panel = drawMap(result, label, [
    draws.map((ellipse) => line(outline(ellipse), { stroke, strokeOpacity: 0.2, strokeWidth: 0.8 })),
    stationDots(result, GREY),
    line(outline(average), { stroke, strokeWidth: 3 }),
  ]);
  return {
    name: 'The anisotropy ellipse',
    panels: [panel],
    legend: [
      {
        label: `Mean: ${formatPercent(agreeing)} of draws point within 30° of it`,
        colour: stroke,
        shape: 'line',
      },
      { label: `${DRAWN} posterior draws`, colour: stroke, shape: 'band' },
    ],
  };
}

/**
 * A contour of equal dependence on the centre of the map: its mean shape over one model's posterior, and 40 draws.
 * Only shape and direction have meaning, since all are drawn at one length.
 *
 * @throws {@link InputError} if the model is unknown, has no particles or has its own simulator.
 * @example
 * ```ts
 * import type { SelectionResult } from 'maxstable';
 * import { plotAnisotropy } from 'maxstable/plot';
 *
 * declare const result: SelectionResult;
 * const svg = plotAnisotropy(result);
 * ```
 */
export function plotAnisotropy(result: SelectionResult, options: ModelFigureOptions = {}): string {
  checkResult(result);
  checkFigureOptions(options, ['model']);
  const model = chooseModel(result, options.model);
  if (!isSpatial(model))
    throw new InputError(`The model ${show(model.id)} has its own simulator, and so no ellipse.`);
  return toSvg(anisotropyFigure(result, model), options);
}
