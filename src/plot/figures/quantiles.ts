import { dot, frame, line, text } from '@observablehq/plot';
import { indices } from '../../numeric/sample';
import type { FitChecks } from '../../selection/checks/types';
import { describePValue } from '../../selection/checks/warnings';
import type { SelectionResult } from '../../selection/result';
import { gumbelQuantiles } from '../../selection/views/gumbel-quantiles';
import { GREY, INK, PALE, WEAKER } from '../colours';
import { checkFigureOptions, toSvg, type Figure, type FigureOptions } from '../figure';
import { shorten } from '../format';
import { checkChecks } from '../inputs';
import { drawPanel, type Panel } from '../panel';

/** As many bold capitals as fit above a panel. */
const LONGEST_TITLE = 19;

export type MarginTests = Pick<FitChecks, 'margins' | 'level'>;

function quantilePanel(result: SelectionResult, { margins, level }: MarginTests, station: number): Panel {
  const points = gumbelQuantiles(result, station);
  const finite = points.flat().filter(Number.isFinite);
  const domain = [Math.min(...finite) - 0.3, Math.max(...finite) + 0.3];
  const { id, pValue } = margins[station];
  const isPoor = pValue <= 1 - level;
  const name = result.data.names[station];
  return drawPanel(shorten(name && name !== id ? `${id} ${name}` : id, LONGEST_TITLE), {
    width: 170,
    height: 160,
    marginTop: 18,
    marginLeft: 26,
    marginRight: 8,
    x: { domain, ticks: 4, label: 'Gumbel quantile' },
    y: { domain, ticks: 4, label: 'Observed' },
    marks: [
      frame({ stroke: PALE }),
      line(
        domain.map((end) => [end, end]),
        { stroke: GREY, strokeWidth: 1 },
      ),
      dot(points, { r: 1.8, fill: isPoor ? WEAKER : INK }),
      text([describePValue(pValue)], {
        frameAnchor: 'top-left',
        dx: 5,
        dy: 5,
        fill: isPoor ? WEAKER : INK,
        fontWeight: isPoor ? 700 : undefined,
      }),
    ],
  });
}

export function quantilesFigure(
  result: SelectionResult,
  checks: MarginTests,
  stations = indices(result.margins.length),
): Figure {
  const panels = stations.map((station) => quantilePanel(result, checks, station));
  return { name: 'Quantile plots on the Gumbel scale', panels, legend: [], columns: 6 };
}

/**
 * For each station, its values on the Gumbel scale of its fitted GEV against Gumbel quantiles, with the bootstrap
 * Kolmogorov-Smirnov p-value.
 *
 * @throws {@link InputError} if `checks` is not from `checkFit` of this result, or an option is unusable.
 * @example
 * ```ts
 * import type { FitChecks, SelectionResult } from 'maxstable';
 * import { plotQuantiles } from 'maxstable/plot';
 *
 * declare const result: SelectionResult, checks: FitChecks;
 * const svg = plotQuantiles(result, checks, { columns: 4 });
 * ```
 */
export function plotQuantiles(
  result: SelectionResult,
  checks: FitChecks,
  options: FigureOptions = {},
): string {
  checkChecks(result, checks);
  checkFigureOptions(options);
  return toSvg(quantilesFigure(result, checks), options);
}
