import { line } from '@observablehq/plot';
import { indices, mean } from '../../numeric/sample';
import { checkResult, type SelectionResult, type StoredModel } from '../../selection/result';
import { InputError, show } from '../../validation/errors';
import { GREY, modelColour } from '../colours';
import { checkFigureOptions, toSvg, type Figure } from '../figure';
import { formatPercent } from '../format';
import { drawMap, mapView, stationDots } from '../map';
import { chooseModel, isSpatial, sampleParams, type ModelFigureOptions } from '../particles';

/** An ellipse's shape, which unlike (angle, ratio) has one description only. */
export interface Ellipse {
  /** The long axis over the short one. */
  elongation: number;
  /** Of the long axis, in radians anticlockwise from east, from 0 to pi. */
  direction: number;
}

const DRAWN = 40;

/**
 * The log-Euclidean mean of shapes. Angle 0 with a ratio r is the same as angle pi / 2 with 1 / r, so averaging
 * angles and ratios apart could give a shape that no particle has.
 */
export function meanEllipse(sample: readonly Record<string, number>[]): Ellipse {
  const [x, y] = [Math.cos, Math.sin].map((wave) =>
    mean(sample.map(({ angle = 0, ratio = 1 }) => -Math.log(ratio) * wave(2 * angle))),
  );
  return { elongation: Math.exp(Math.hypot(x, y)), direction: (Math.atan2(y, x) / 2 + Math.PI) % Math.PI };
}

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
  const sample = sampleParams(result, id, 2000);
  const average = meanEllipse(sample);
  const agreeing = mean(
    sample.map((params) =>
      Number(Math.cos(2 * (meanEllipse([params]).direction - average.direction)) >= 0.5),
    ),
  );
  const panel = drawMap(result, label, [
    sampleParams(result, id, DRAWN).map((params) =>
      line(outline(meanEllipse([params])), { stroke, strokeOpacity: 0.2, strokeWidth: 0.8 }),
    ),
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
