import { areaY, dot, line, ruleX, ruleY } from '@observablehq/plot';
import { indices } from '../../numeric/sample';
import { checkResult } from '../../selection/open-result';
import type { SelectionResult, StoredModel } from '../../selection/result';
import { parameterDensities, type DensityCurves } from '../../selection/views/densities';
import { chooseModel } from '../../selection/views/particles';
import { GREY, modelColour } from '../colours';
import { checkFigureOptions, toSvg, type Figure, type ModelFigureOptions } from '../figure';
import { formatNumber, parameterLabel } from '../format';
import { CHARACTER_WIDTH, drawPanel, MARGINS, type Panel } from '../panel';

const SIZE = { width: 270, height: 170, marginLeft: 36 };

/** Powers of ten, thinned to fit; or 1, 2 and 5 times them on a short axis. */
function logTicks(from: number, to: number): number[] | undefined {
  const decades = Math.log10(to / from);
  if (decades < 1) return undefined;
  const powers = indices(Math.ceil(decades) + 2).map((step) => Math.floor(Math.log10(from)) + step);
  return powers
    .filter((power) => power % Math.ceil(decades / 4.6) === 0)
    .flatMap((power) => (decades < 2 ? [1, 2, 5] : [1]).map((digit) => Number(`${digit}e${power}`)))
    .filter((tick) => tick >= from && tick <= to);
}

function massPanel(label: string, { posterior, prior }: DensityCurves, colour: string): Panel {
  return drawPanel('', {
    ...SIZE,
    x: {
      label,
      inset: 10,
      ticks: 5,
      tickFormat: (tick: number) => (Number.isInteger(tick) ? String(tick) : ''),
    },
    y: { label: 'Probability', ticks: 3, zero: true },
    marks: [
      ruleX(posterior, { x: '0', y: '1', stroke: colour, strokeWidth: 4 }),
      line(prior, { stroke: GREY, strokeDasharray: '4,3' }),
      dot(prior, { fill: GREY, r: 2 }),
      ruleY([0]),
    ],
  });
}

function parameterPanel(result: SelectionResult, model: StoredModel, name: string): Panel {
  const label = parameterLabel(result, model, name);
  const colour = modelColour(result.models, model.id);
  const curves = parameterDensities(result, model, name);
  if (curves.scale === 'integer') return massPanel(label, curves, colour);

  const domain = [curves.posterior[0][0], curves.posterior.at(-1)![0]];
  const isLog = curves.scale === 'log';
  const scale = isLog ? { type: 'log' as const, ticks: logTicks(domain[0], domain[1]) ?? 4 } : { ticks: 4 };
  // A tick may fall on the very end of the axis, and half of its label beyond.
  const overhang = (CHARACTER_WIDTH * formatNumber(Number(domain[1].toPrecision(1)), 6).length) / 2;
  return drawPanel('', {
    ...SIZE,
    marginRight: Math.max(MARGINS.marginRight, overhang),
    x: {
      label: isLog ? `${label}, log scale` : label,
      domain,
      ...scale,
      tickFormat: (tick: number) => formatNumber(tick, 6),
    },
    y: { label: isLog ? 'Density of log₁₀' : 'Density', ticks: 3, zero: true },
    marks: [
      areaY(curves.posterior, { x: '0', y: '1', fill: colour, fillOpacity: 0.2 }),
      line(curves.prior, { stroke: GREY, strokeDasharray: '4,3' }),
      line(curves.posterior, { stroke: colour, strokeWidth: 2 }),
      ruleY([0]),
    ],
  });
}

export function posteriorFigure(result: SelectionResult, model: StoredModel): Figure {
  const names = Object.keys(model.prior);
  return {
    name: `Posterior and prior densities of ${model.label}`,
    panels: names.map((name) => parameterPanel(result, model, name)),
    legend: [
      { label: `Posterior, ${model.label}`, colour: modelColour(result.models, model.id), shape: 'line' },
      { label: 'Prior', colour: GREY, shape: 'dashed' },
    ],
    columns: names.length === 4 ? 2 : 3,
  };
}

/**
 * Each parameter's posterior density against its prior, for one model. The weighted kernel estimate is made on the
 * prior's own scale and reflected at its bounds. A prior that is your own distribution is not drawn.
 *
 * @throws {@link InputError} if the model is unknown or has no particles, or an option is unusable.
 * @example
 * ```ts
 * import type { SelectionResult } from 'maxstable';
 * import { plotPosterior } from 'maxstable/plot';
 *
 * declare const result: SelectionResult;
 * const svg = plotPosterior(result, { model: 'brown-resnick' });
 * ```
 */
export function plotPosterior(result: SelectionResult, options: ModelFigureOptions = {}): string {
  checkResult(result);
  checkFigureOptions(options, ['model']);
  return toSvg(posteriorFigure(result, chooseModel(result, options.model)), options);
}
