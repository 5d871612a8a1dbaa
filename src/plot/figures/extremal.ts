import { areaY, dot, line, ruleY, text } from '@observablehq/plot';
import { Metric } from '../../correlation/anisotropy';
import { pairDistances } from '../../correlation/pairs';
import { isParametric, readParams } from '../../correlation/parameters';
import type { Model, SpatialModel } from '../../models/model';
import { indices, quantile } from '../../numeric/sample';
import { planChecks, type CheckPlan } from '../../selection/checks/plan';
import { checkResult, modelsOf, type SelectionResult } from '../../selection/result';
import { checkChoice } from '../../validation/checks';
import { InputError } from '../../validation/errors';
import { coefficientCurve, observedCoefficient } from '../coefficients';
import { GREY, INK, modelColour } from '../colours';
import { checkFigureOptions, toSvg, type Figure, type FigureOptions, type Key } from '../figure';
import { formatLevel, formatPercent, withUnit } from '../format';
import { drawPanel } from '../panel';
import { particlesOf, sampleParams } from '../particles';
import { rankedModels } from '../../selection/ranking';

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

interface Fitted {
  /** Each pair's place on the axis. */
  distances: number[];
  curve: { x: number; median: number; lower: number; upper: number }[];
}

const CURVES = 200;
const MOST_POINTS = 1000;
/** With fewer, a band looks narrower than it is. */
const FEW_PARTICLES = 30;
/** Successive multiples of it spread directions evenly. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** Closer together near 0, where the curves are steep. */
function gridTo(distances: readonly number[]): number[] {
  const farthest = Math.max(...distances);
  return indices(31).map((step) => farthest * (step / 30) ** 2);
}

function overPosterior(result: SelectionResult, model: SpatialModel, { layout, pairs }: CheckPlan): Fitted {
  const curves = sampleParams(result, model.id, CURVES).map((params, index) => {
    const full = readParams(model, params);
    const direction = Math.PI * index * GOLDEN_RATIO;
    const perUnit = Math.hypot(Math.cos(direction), Math.sin(direction) / full.ratio) / full.range;
    const curve = coefficientCurve(model, full);
    return (distance: number) => (distance > 0 ? curve(distance * perUnit) : 1);
  });
  const distances = [...pairDistances(layout, pairs)];
  const curve = gridTo(distances).map((x) => {
    const values = curves.map((at) => at(x));
    const [lower, median, upper] = [-1, 0, 1].map((side) => quantile(values, (1 + side * result.level) / 2));
    return { x, lower, median, upper };
  });
  return { distances, curve };
}

function atMedians(result: SelectionResult, model: SpatialModel, { layout, pairs }: CheckPlan): Fitted {
  const medians = Object.entries(result.posterior[model.id]).map(([name, { median }]) => [name, median]);
  const full = readParams(model, Object.fromEntries(medians));
  const metric = new Metric(full);
  const distances = Array.from(pairs.first, (first, pair) =>
    metric.distance(layout, first, pairs.second[pair]),
  );
  const at = coefficientCurve(model, full);
  const curve = gridTo(distances).map((x) => ({ x, median: x > 0 ? at(x) : 1, lower: NaN, upper: NaN }));
  return { distances, curve };
}

/** Evenly spaced through a list that is too long to draw. */
export function thin<Item>(items: readonly Item[], most = MOST_POINTS): Item[] {
  const count = Math.min(items.length, most);
  return indices(count).map((step) => items[Math.floor((step * items.length) / count)]);
}

/** It has no panels if no model with particles has a formula. */
export function extremalFigure(result: SelectionResult, models: readonly Model[], isScaled = false): Figure {
  const plan = planChecks(result);
  const shown = thin(indices(plan.pairs.count));
  const observed = shown.map((pair) => observedCoefficient(plan, pair));
  const panels = rankedModels(result).flatMap(({ id, label }) => {
    const model = models.find((candidate) => candidate.id === id);
    if (!isParametric(model) || particlesOf(result, id).length === 0) return [];
    const { distances, curve } = (isScaled ? atMedians : overPosterior)(result, model as SpatialModel, plan);
    const colour = modelColour(result.models, id);
    const distinct = new Set(particlesOf(result, id).map(({ params }) => JSON.stringify(params))).size;
    const caution = `Rough: from ${distinct} distinct particle${distinct > 1 ? 's' : ''}`;
    const cloud = shown.map((pair, index) => [distances[pair], observed[index]]);
    return drawPanel(`${label}: ${formatPercent(result.probabilities[id])}`, {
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
