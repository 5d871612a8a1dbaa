import { areaY, dot, line, ruleY, text } from '@observablehq/plot';
import type { Model } from '../../models/model';
import { checkResult } from '../../selection/open-result';
import { modelsOf, type SelectionResult } from '../../selection/result';
import { coefficientViews } from '../../selection/views/coefficients';
import { checkChoice } from '../../validation/checks';
import { InputError } from '../../validation/errors';
import { GREY, INK, modelColour } from '../colours';
import { checkFigureOptions, toSvg, type Figure, type FigureOptions, type Key } from '../figure';
import { formatTotalAsPercent } from '../../selection/digits';
import { formatLevel, withBriefLabels, withUnit } from '../format';
import { drawPanel, MOST_POINTS } from '../panel';

/** The options of {@link plotExtremalCoefficients}. */
export interface ExtremalFigureOptions extends FigureOptions {
  /**
   * `'plain'` (the default) is the distance between stations, with a band over the posterior and all directions.
   * `'scaled'` is the paper's: one curve, and distances under the anisotropy, both at the posterior medians.
   */
  distance?: 'plain' | 'scaled';
  /** Your own models, if the result has any. */
  models?: readonly Model[];
}

/** With fewer, a band looks narrower than it is. */
const FEW_PARTICLES = 30;

/** It has no panels if no model with particles has a formula. */
export function extremalFigure(result: SelectionResult, models: readonly Model[], isScaled = false): Figure {
  const views = coefficientViews(withBriefLabels(result), models, { isScaled, mostPairs: MOST_POINTS });
  const panels = views.map(({ id, label, curve, cloud, distinctParticles: distinct }) => {
    const colour = modelColour(result.models, id);
    const caution = `Rough: from ${distinct} distinct particle${distinct > 1 ? 's' : ''}`;
    const observed = cloud.map(([, estimate]) => estimate);
    return drawPanel(`${label}: ${formatTotalAsPercent(result, [id])}`, {
      x: { label: isScaled ? 'Scaled distance' : withUnit('Distance', result.data.distanceUnit), ticks: 5 },
      y: { label: 'Extremal coefficient', domain: [1, Math.max(2.1, ...observed)], ticks: 5 },
      marks: [
        ruleY([2], { stroke: GREY, strokeDasharray: '4,3' }),
        !isScaled
          ? areaY(curve, { x: 'x', y1: 'lower', y2: 'upper', fill: colour, fillOpacity: 0.22 })
          : null,
        dot(cloud, {
          r: cloud.length > 300 ? 1.2 : 1.8,
          fill: INK,
          fillOpacity: cloud.length > 300 ? 0.3 : 0.5,
        }),
        line(curve, { x: 'x', y: 'median', stroke: colour, strokeWidth: 2.5 }),
        distinct < FEW_PARTICLES ? text([caution], { frameAnchor: 'top-right', dy: -19 }) : null,
      ],
    });
  });
  const band: Key = {
    label: `${formatLevel(result.level)} of parameters and directions`,
    colour: GREY,
    shape: 'band',
  };
  const legend: Key[] = [
    { label: 'Pair of stations', colour: GREY, shape: 'dot' },
    { label: isScaled ? 'At the posterior medians' : 'Posterior median', colour: GREY, shape: 'line' },
    ...(isScaled ? [] : [band]),
    { label: 'Independence', colour: GREY, shape: 'dashed' },
  ];
  return { name: 'Extremal coefficients against distance', panels, legend };
}

/**
 * For each model that has particles, its extremal coefficient against distance, over the cloud of the pairs'
 * madogram estimates (at most 1,000). The t copula has no such coefficient, so its curve is the value that the same
 * estimator tends to. A model with its own simulator has no curve and is left out.
 *
 * @throws {@link InputError} if no model has a curve, or an option is unusable.
 * @example
 * ```ts
 * import type { SelectionResult } from 'maxstable';
 * import { plotExtremalCoefficients } from 'maxstable/plot';
 *
 * declare const result: SelectionResult;
 * const svg = plotExtremalCoefficients(result, { distance: 'scaled' });
 * ```
 */
export function plotExtremalCoefficients(
  result: SelectionResult,
  options: ExtremalFigureOptions = {},
): string {
  checkResult(result);
  checkFigureOptions(options, ['distance', 'models']);
  const distance = checkChoice('distance', options.distance ?? 'plain', ['plain', 'scaled']);
  const figure = extremalFigure(result, modelsOf(result, options.models), distance === 'scaled');
  if (figure.panels.length === 0)
    throw new InputError('No model with particles has a formula for its extremal coefficient.');
  return toSvg(figure, options);
}
