import { areaY, dot, line, ruleX } from '@observablehq/plot';
import { gumbelOf, readReturnPeriod } from '../../predict/common';
import { levelsThenAndNow } from '../../predict/climates/then-and-now';
import { checkResult } from '../../selection/open-result';
import type { SelectionResult } from '../../selection/result';
import { trendLines } from '../../selection/views/trend-lines';
import { InputError } from '../../validation/errors';
import { option } from '../../validation/notices';
import { GREY, INK, STRONGER, WEAKER } from '../colours';
import { checkFigureOptions, toSvg, type Figure, type FigureOptions } from '../figure';
import { formatNumber, withUnit } from '../format';
import { drawPanel } from '../panel';

/** The options of {@link plotTrend}. */
export interface TrendFigureOptions extends FigureOptions {
  /** Of the return levels, in years. Default 50. */
  returnPeriod?: number;
}

export function trendFigure(result: SelectionResult, returnPeriod: number): Figure {
  const { unit, tail } = result.data;
  const points = trendLines(result, gumbelOf(returnPeriod));
  const period = `${formatNumber(returnPeriod, 6)}-year level`;
  const overYears = drawPanel('The mean of the stations', {
    x: { label: 'Year', tickFormat: String, ticks: 4, inset: 6 },
    y: {
      label: withUnit(tail === 'lower' ? 'Yearly minimum' : 'Yearly maximum', unit),
      grid: true,
      nice: true,
    },
    marks: [
      areaY(points, {
        x: 'year',
        y1: ({ band }) => band[0],
        y2: ({ band }) => band[1],
        fill: GREY,
        fillOpacity: 0.3,
      }),
      line(points, { x: 'year', y: 'median', stroke: INK, strokeWidth: 2 }),
      line(points, { x: 'year', y: 'level', stroke: INK, strokeDasharray: '4,3' }),
      dot(points, { x: 'year', y: 'observed', r: 2.2, fill: INK }),
    ],
  });

  const { first, last, stations } = levelsThenAndNow(result, returnPeriod);
  const ranked = stations
    .toSorted((left, right) => left.later - right.later)
    .map((own, rank) => ({ ...own, rank }));
  const r = stations.length > 60 ? 1.5 : 3;
  const byStation = drawPanel(`Each station's ${period}`, {
    x: { label: 'Stations, in order of level', ticks: [], inset: 8 },
    y: { label: withUnit('Return level', unit), grid: true, nice: true },
    marks: [
      ruleX(ranked, { x: 'rank', y1: 'earlier', y2: 'later', stroke: GREY }),
      dot(ranked, { x: 'rank', y: 'earlier', r, fill: WEAKER }),
      dot(ranked, { x: 'rank', y: 'later', r, fill: STRONGER }),
    ],
  });
  return {
    name: 'The trend, and return levels then and now',
    panels: [overYears, byStation],
    legend: [
      { label: 'Observed', colour: INK, shape: 'dot' },
      { label: 'Fitted median', colour: INK, shape: 'line' },
      { label: '95% interval of its slope', colour: GREY, shape: 'band' },
      { label: period, colour: INK, shape: 'dashed' },
      { label: `In ${first}`, colour: WEAKER, shape: 'dot' },
      { label: `In ${last}`, colour: STRONGER, shape: 'dot' },
    ],
    columns: 2,
  };
}

/**
 * The fitted trend over the yearly mean of the stations, and each station's return level in the first and the last
 * year on record.
 *
 * @throws {@link InputError} if `result` was selected without a trend, or an option is unusable.
 * @example
 * ```ts
 * import type { SelectionResult } from 'maxstable';
 * import { plotTrend } from 'maxstable/plot';
 *
 * declare const result: SelectionResult; // selected with a trend
 * const svg = plotTrend(result, { returnPeriod: 100 });
 * ```
 */
export function plotTrend(result: SelectionResult, options: TrendFigureOptions = {}): string {
  checkResult(result);
  checkFigureOptions(options, ['returnPeriod']);
  if (!result.trend)
    throw new InputError(`result has no trend: select it with ${option('trend')}.`, { code: 'no-trend' });
  return toSvg(trendFigure(result, readReturnPeriod(options.returnPeriod ?? 50)), options);
}
