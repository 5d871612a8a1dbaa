import { areaY, dot, line } from '@observablehq/plot';
import { indices } from '../../numeric/sample';
import type { ExceedancePoint, JointExceedanceCurve } from '../../predict/joint/exceedance';
import type { ReturnLevels } from '../../predict/levels/return-levels';
import { checkResult } from '../../selection/open-result';
import type { SelectionResult } from '../../selection/result';
import { checkChoice } from '../../validation/checks';
import { refuse } from '../../validation/errors';
import { GREY, INK, STRONGER, WEAKER } from '../colours';
import { checkFigureOptions, toSvg, type Figure, type FigureOptions, type Key } from '../figure';
import { formatLevel, formatNumber, withUnit } from '../format';
import { quartileMap } from '../map';
import { drawPanel } from '../panel';

/** The most powers of ten on the axis. Independence falls through far more. */
const MOST_DECADES = 8;

function curveTitle({ returnPeriod, given }: JointExceedanceCurve): string {
  const limit = returnPeriod === null ? 'thresholds' : `${formatNumber(returnPeriod, 6)}-year levels`;
  return given ? `Past their ${limit}, given ${given.id}` : `Stations past their ${limit}`;
}

export function exceedanceFigure(curve: JointExceedanceCurve): Figure {
  const { points, horizon, level } = curve;
  const positive = (values: number[]): number[] => values.filter((value) => value > 0);
  const highest = Math.max(
    1e-300,
    ...points.flatMap(({ upper, independence, completeDependence }) => [
      upper,
      independence,
      completeDependence,
    ]),
  );
  const lowest = Math.min(highest, ...positive(points.map(({ probability }) => probability)));
  const top = Math.min(0, Math.ceil(Math.log10(highest)));
  const bottom = Math.max(top - MOST_DECADES, Math.floor(Math.log10(lowest)) - 1);
  const powers = indices(top - bottom + 1).map((step) => bottom + step);

  // The axis is the logarithm itself. A chance of 0 goes far below it, and lines are cut where they leave.
  const logOf = (chance: number): number => Math.log10(Math.max(chance, 1e-300));
  function trace(chanceOf: (point: ExceedancePoint) => number): number[][] {
    const all = points.map((point) => [point.atLeast, logOf(chanceOf(point))]);
    const end = all.findIndex(([, y]) => y < bottom);
    if (end <= 0) return end < 0 ? all : [];
    const [[x0, y0], [x1, y1]] = all.slice(end - 1);
    return [...all.slice(0, end), [x0 + ((x1 - x0) * (y0 - bottom)) / (y0 - y1), bottom]];
  }
  const onAxis = (chance: number): number => Math.max(bottom, logOf(chance));
  // A curve stored by release 0.1.0 has no such benchmark.
  const hasGaussian = points.every(({ gaussian }) => typeof gaussian === 'number');
  const seen = points.filter(({ probability }) => logOf(probability) >= bottom);

  const panel = drawPanel(curveTitle(curve), {
    height: 280,
    marginLeft: 58,
    color: { type: 'identity' },
    x: {
      domain: [1, Math.max(2, points.length)],
      inset: 6,
      ticks: Math.min(6, points.length),
      tickFormat: (tick: number) => (Number.isInteger(tick) ? String(tick) : ''),
      label: 'At least this many stations in one year',
    },
    y: {
      domain: [bottom, top],
      grid: true,
      ticks: powers,
      tickFormat: (power: number) => (power < -4 ? `1e−${-power}` : (10 ** power).toFixed(-power)),
      label: horizon > 1 ? `Chance in ${horizon} years, log scale` : 'Yearly chance, log scale',
    },
    marks: [
      areaY(points, {
        x: 'atLeast',
        y1: ({ lower }) => onAxis(lower),
        y2: ({ upper }) => onAxis(upper),
        fill: GREY,
        fillOpacity: 0.3,
      }),
      line(
        trace((point) => point.completeDependence),
        { stroke: STRONGER, strokeDasharray: '4,3' },
      ),
      line(
        trace((point) => point.independence),
        { stroke: WEAKER },
      ),
      hasGaussian
        ? line(
            trace((point) => point.gaussian ?? 0),
            { stroke: WEAKER, strokeDasharray: '4,3' },
          )
        : null,
      line(
        trace((point) => point.probability),
        { stroke: INK, strokeWidth: 2 },
      ),
      dot(seen, {
        x: 'atLeast',
        y: ({ probability }) => logOf(probability),
        r: points.length > 40 ? 1.5 : 2.5,
        stroke: INK,
        strokeWidth: 1,
        fill: seen.map(({ reliable }) => (reliable ? INK : '#fff')),
      }),
    ],
  });
  const rough: Key = { label: 'Order of magnitude only', colour: INK, shape: 'ring' };
  const legend: Key[] = [
    { label: 'Posterior mean', colour: INK, shape: 'dot' },
    ...(seen.every(({ reliable }) => reliable) ? [] : [rough]),
    { label: `${formatLevel(level)} credible interval`, colour: GREY, shape: 'band' },
    { label: 'If independent', colour: WEAKER, shape: 'line' },
    ...(hasGaussian ? [{ label: 'Gaussian copula', colour: WEAKER, shape: 'dashed' } as const] : []),
    { label: 'If completely dependent', colour: STRONGER, shape: 'dashed' },
  ];
  return { name: 'The chance of joint exceedance', panels: [panel], legend };
}

export function returnLevelFigure(result: SelectionResult, levels: ReturnLevels): Figure {
  const byId = new Map(levels.stations.map(({ id, estimate }) => [id, estimate]));
  const values = result.data.ids.map((id) => byId.get(id) ?? NaN);
  const title = withUnit(`${formatNumber(levels.returnPeriod, 6)}-year return level`, levels.unit);
  return { name: 'Map of return levels', panels: [quartileMap(result, title, values)], legend: [] };
}

/**
 * The chance that at least so many stations exceed in one year, with its credible band, beside what independence, a
 * Gaussian copula and complete dependence would give.
 *
 * @throws {@link InputError} if `curve` is not from `jointExceedanceCurve`, or an option is unusable.
 * @example
 * ```ts
 * import { jointExceedanceCurve, type SelectionResult } from 'maxstable';
 * import { plotJointExceedance } from 'maxstable/plot';
 *
 * declare const result: SelectionResult;
 * const svg = plotJointExceedance(await jointExceedanceCurve(result, { returnPeriod: 50, seed: 1 }));
 * ```
 */
export function plotJointExceedance(curve: JointExceedanceCurve, options: FigureOptions = {}): string {
  if (!Array.isArray(curve?.points) || typeof curve.points[0]?.probability !== 'number')
    refuse('curve', 'what `await jointExceedanceCurve(result, options)` gives', curve);
  checkFigureOptions(options);
  return toSvg(exceedanceFigure(curve), options);
}

/**
 * A map of the stations' return levels, by quartile.
 *
 * @throws {@link InputError} if `levels` is not from `returnLevels` of this result, or an option is unusable.
 * @example
 * ```ts
 * import { returnLevels, type SelectionResult } from 'maxstable';
 * import { plotReturnLevels } from 'maxstable/plot';
 *
 * declare const result: SelectionResult;
 * const svg = plotReturnLevels(result, returnLevels(result, { returnPeriod: 50 }));
 * ```
 */
export function plotReturnLevels(
  result: SelectionResult,
  levels: ReturnLevels,
  options: FigureOptions = {},
): string {
  checkResult(result);
  if (!Array.isArray(levels?.stations) || typeof levels.stations[0]?.estimate !== 'number')
    refuse('levels', 'what `returnLevels(result, options)` gives', levels);
  levels.stations.forEach(({ id }, index) =>
    checkChoice(`levels.stations[${index}].id`, id, result.data.ids),
  );
  checkFigureOptions(options);
  return toSvg(returnLevelFigure(result, levels), options);
}
