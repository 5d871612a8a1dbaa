import { areaY, dot, line, ruleX, ruleY } from '@observablehq/plot';
import { indices } from '../../numeric/sample';
import type { Distribution } from '../../random/distribution';
import { reviveDistribution } from '../../random/revive';
import { checkResult, type SelectionResult, type StoredModel } from '../../selection/result';
import { GREY, modelColour } from '../colours';
import {
  bandwidthOf,
  boundedDensity,
  mergeCopies,
  midpoints,
  weightedQuantile,
  type Weighted,
} from '../density';
import { checkFigureOptions, toSvg, type Figure } from '../figure';
import { formatNumber, parameterLabel } from '../format';
import { drawPanel, type Panel } from '../panel';
import { chooseModel, particlesOf, type ModelFigureOptions } from '../particles';

/** Points [value, density]. On a log scale the density is that of log10 of the value, so areas stay probabilities. */
export interface DensityCurves {
  posterior: number[][];
  prior: number[][];
}

const STEPS = 120;
/** The share of an unbounded prior that is left off each end of the axis. */
const PRIOR_TAIL = 0.005;

export function densityCurves(values: readonly Weighted[], prior?: Distribution): DensityCurves {
  const isLog = prior?.scale === 'log';
  const toAxis = (value: number): number => (isLog ? Math.log10(value) : value);
  const fromAxis = (at: number): number => (isLog ? 10 ** at : at);
  const points = mergeCopies(values.map(({ value, weight }) => ({ value: toAxis(value), weight })));
  const bounds = prior ? [0, 1].map((end) => toAxis(prior.quantile(end))) : [-Infinity, Infinity];
  const bulk = prior ? [PRIOR_TAIL, 1 - PRIOR_TAIL].map((end) => toAxis(prior.quantile(end))) : [];
  const bandwidth = points.length > 1 ? bandwidthOf(points) : (bulk[1] - bulk[0]) / 100 || 0.1;

  const [least, most] = [
    weightedQuantile(points, 0.001) - 3 * bandwidth,
    weightedQuantile(points, 0.999) + 3 * bandwidth,
  ];
  const from = Number.isFinite(bounds[0]) ? bounds[0] : Math.min(least, ...bulk);
  const to = Number.isFinite(bounds[1]) ? bounds[1] : Math.max(most, ...bulk);
  const grid = midpoints(from, to, STEPS);
  // A second grid over the posterior alone, which may be far narrower than the prior.
  const fine = [
    from,
    to,
    ...grid.filter((at) => at < least || at > most),
    ...midpoints(Math.max(from, least), Math.min(to, most), STEPS),
  ];
  const density = boundedDensity(points, bandwidth, bounds);
  const stretch = (at: number): number => (isLog ? fromAxis(at) * Math.LN10 : 1);
  return {
    posterior: fine.sort((left, right) => left - right).map((at) => [fromAxis(at), density(at)]),
    prior: prior
      ? grid.map((at) => [fromAxis(at), Math.exp(prior.logDensity(fromAxis(at))) * stretch(at)])
      : [],
  };
}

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

function massPanel(label: string, values: Weighted[], prior: Distribution, colour: string): Panel {
  const masses = mergeCopies(values).map(({ value, weight }) => [value, weight]);
  const priorMasses = masses.map(([value]) => [value, Math.exp(prior.logDensity(value))]);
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
      ruleX(masses, { x: '0', y: '1', stroke: colour, strokeWidth: 4 }),
      line(priorMasses, { stroke: GREY, strokeDasharray: '4,3' }),
      dot(priorMasses, { fill: GREY, r: 2 }),
      ruleY([0]),
    ],
  });
}

function parameterPanel(result: SelectionResult, model: StoredModel, name: string): Panel {
  const stored = model.prior[name];
  const prior = stored ? reviveDistribution(stored) : undefined;
  const values = particlesOf(result, model.id).map(({ params, weight }) => ({ value: params[name], weight }));
  const label = parameterLabel(result, model, name);
  const colour = modelColour(result.models, model.id);
  if (prior?.integer) return massPanel(label, values, prior, colour);

  const curves = densityCurves(values, prior);
  const domain = [curves.posterior[0][0], curves.posterior.at(-1)![0]];
  const isLog = prior?.scale === 'log';
  const scale = isLog ? { type: 'log' as const, ticks: logTicks(domain[0], domain[1]) ?? 4 } : { ticks: 4 };
  return drawPanel('', {
    ...SIZE,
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
