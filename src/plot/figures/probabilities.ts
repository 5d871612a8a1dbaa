import { areaY, dot, line } from '@observablehq/plot';
import { indices } from '../../numeric/sample';
import { checkResult } from '../../selection/open-result';
import type { SelectionResult } from '../../selection/result';
import { modelColour } from '../colours';
import { checkFigureOptions, toSvg, type Figure, type FigureOptions, type Key } from '../figure';
import { drawPanel } from '../panel';

export function probabilitiesFigure({ models, rounds }: SelectionResult): Figure {
  const last = rounds.length - 1;
  const layers = models.map(({ id }) => {
    const colour = modelColour(models, id);
    const points = rounds.map((round, x) => ({
      x,
      y: round.probabilities[id],
      ...round.simultaneousIntervals[id],
    }));
    // A lone round has no width to shade.
    const band = last > 0 ? points : [-0.1, 0.1].map((x) => ({ ...points[0], x }));
    return {
      band: areaY(band, { x: 'x', y1: 'lower', y2: 'upper', fill: colour, fillOpacity: 0.16 }),
      curve: [
        line(points, { x: 'x', y: 'y', stroke: colour, strokeWidth: 2 }),
        dot(points, { x: 'x', y: 'y', fill: colour, r: last > 20 ? 1.2 : 2.5 }),
      ],
    };
  });
  const panel = drawPanel('', {
    height: 270,
    x: {
      domain: last > 0 ? [0, last] : [-1, 1],
      inset: 6,
      ticks: indices(last + 1).filter((round) => round % Math.ceil((last + 1) / 10) === 0),
      tickFormat: 'd',
      label: 'Round of the sampler',
    },
    y: { domain: [0, 1], grid: true, ticks: 5, label: 'Posterior probability' },
    marks: [layers.map(({ band }) => band), layers.map(({ curve }) => curve)],
  });
  const legend = models.map(({ id, label }): Key => ({
    label,
    colour: modelColour(models, id),
    shape: 'line',
  }));
  return { name: 'Model probabilities by round', panels: [panel], legend };
}

/**
 * Each model's probability in each round of the sampler, with Sison-Glaz intervals for the Monte Carlo error, which
 * hold for all models at once.
 *
 * @throws {@link InputError} if `result` is not from `selectModel`, or an option is unusable.
 * @example
 * ```ts
 * import type { SelectionResult } from 'maxstable';
 * import { plotProbabilities } from 'maxstable/plot';
 *
 * declare const result: SelectionResult;
 * const svg = plotProbabilities(result);
 * ```
 */
export function plotProbabilities(result: SelectionResult, options: FigureOptions = {}): string {
  checkResult(result);
  checkFigureOptions(options);
  return toSvg(probabilitiesFigure(result), options);
}
