import { areaY, dot, line } from '@observablehq/plot';
import type { FitChecks, LevelwiseBand } from '../../selection/checks/types';
import type { SelectionResult } from '../../selection/result';
import { InputError } from '../../validation/errors';
import { GREY, INK, STRONGER, WEAKER } from '../colours';
import { checkFigureOptions, toSvg, type Figure, type FigureOptions } from '../figure';
import { formatLevel, formatNumber, withUnit } from '../format';
import { checkChecks } from '../inputs';
import { drawPanel, type Panel } from '../panel';

const COLOURS = { weaker: WEAKER, stronger: STRONGER };

function bandPanel({ distances, points }: LevelwiseBand, unit: string, top: number): Panel {
  const [shortest, longest] = distances.map((distance) => formatNumber(distance, 2));
  return drawPanel(withUnit(`Pairs ${shortest} to ${longest} apart`, unit), {
    height: 220,
    color: { type: 'identity' },
    x: { domain: [0, 1], ticks: 5, label: 'Level u, as a share of the years' },
    y: { domain: [1, top], grid: true, ticks: 5, label: 'θ(u): 1 is complete dependence, 2 none' },
    marks: [
      areaY(points, { x: 'level', y1: 'lower', y2: 'upper', fill: GREY, fillOpacity: 0.3 }),
      line(points, { x: 'level', y: 'mean', stroke: GREY }),
      dot(points, {
        x: 'level',
        y: 'observed',
        r: 3.5,
        fill: points.map(({ outlying }) => (outlying ? COLOURS[outlying] : INK)),
      }),
    ],
  });
}

export function levelwiseFigure({ data }: SelectionResult, { levelwise, level }: FitChecks): Figure {
  if (!levelwise)
    throw new InputError('checks has no `levelwise`: it is from an older release. Run checkFit again.');
  const points = levelwise.flatMap((band) => band.points);
  const top = Math.max(2, ...points.flatMap(({ observed, upper }) => [observed, upper]));
  const has = (side: string): boolean => points.some(({ outlying }) => outlying === side);
  return {
    name: 'Dependence against the level, beside its posterior predictive distribution',
    panels: levelwise.map((band) => bandPanel(band, data.distanceUnit, top)),
    legend: [
      { label: 'Observed', colour: INK, shape: 'dot' },
      { label: 'Predictive mean', colour: GREY, shape: 'line' },
      { label: `${formatLevel(level)} predictive interval`, colour: GREY, shape: 'band' },
      ...(has('weaker') ? [{ label: 'Less dependent', colour: WEAKER, shape: 'dot' as const }] : []),
      ...(has('stronger') ? [{ label: 'More dependent', colour: STRONGER, shape: 'dot' as const }] : []),
    ],
    columns: 2,
  };
}

/**
 * The extremal coefficient θ(u) against the level u, in up to four bands of distance, with its posterior predictive
 * band. Points that climb out of the band to the right mean that dependence fades faster than the models allow.
 *
 * @throws {@link InputError} if `checks` is not from `checkFit` of this result, or an option is unusable.
 * @example
 * ```ts
 * import { checkFit, type SelectionResult } from 'maxstable';
 * import { plotLevelwise } from 'maxstable/plot';
 *
 * declare const result: SelectionResult;
 * const svg = plotLevelwise(result, await checkFit(result));
 * ```
 */
export function plotLevelwise(
  result: SelectionResult,
  checks: FitChecks,
  options: FigureOptions = {},
): string {
  checkChecks(result, checks);
  checkFigureOptions(options);
  return toSvg(levelwiseFigure(result, checks), options);
}
