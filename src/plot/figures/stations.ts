import { indices } from '../../numeric/sample';
import { checkResult } from '../../selection/open-result';
import type { SelectionResult } from '../../selection/result';
import { signOf } from '../../stations/tail';
import { checkFigureOptions, toSvg, type Figure, type FigureOptions } from '../figure';
import { withUnit } from '../format';
import { drawMap, quartileMap, stationDots, stationLabels } from '../map';

/** Beyond this many stations, names would hide the network. */
const MOST_NAMED = 100;

export function stationsFigure(result: SelectionResult): Figure {
  const count = result.planarSites.length;
  const labels = stationLabels(result, count <= MOST_NAMED ? indices(count) : []);
  return {
    name: 'Map of the stations',
    panels: [drawMap(result, '', [labels, stationDots(result)])],
    legend: [],
  };
}

export function marginsFigure(result: SelectionResult): Figure {
  const { unit, tail } = result.data;
  const locations = result.margins.map(({ location }) => signOf({ tail }) * location);
  const panels = [
    quartileMap(result, withUnit('GEV location', unit), locations),
    quartileMap(
      result,
      withUnit('GEV scale', unit),
      result.margins.map(({ scale }) => scale),
    ),
    quartileMap(
      result,
      'GEV shape',
      result.margins.map(({ shape }) => shape),
    ),
  ];
  return { name: 'Maps of the GEV parameters by quartile', panels, legend: [] };
}

/**
 * The stations on the plane on which distances are measured, each with its id where there is room.
 *
 * @throws {@link InputError} if `result` is not from `selectModel`, or an option is unusable.
 * @example
 * ```ts
 * import type { SelectionResult } from 'maxstable';
 * import { plotStations } from 'maxstable/plot';
 *
 * declare const result: SelectionResult;
 * const svg = plotStations(result);
 * ```
 */
export function plotStations(result: SelectionResult, options: FigureOptions = {}): string {
  checkResult(result);
  checkFigureOptions(options);
  return toSvg(stationsFigure(result), options);
}

/**
 * Maps of each station's GEV location, scale and shape, by quartile. The location of minima has the data's own sign.
 *
 * @throws {@link InputError} if `result` is not from `selectModel`, or an option is unusable.
 * @example
 * ```ts
 * import type { SelectionResult } from 'maxstable';
 * import { plotMargins } from 'maxstable/plot';
 *
 * declare const result: SelectionResult;
 * const svg = plotMargins(result, { columns: 1 });
 * ```
 */
export function plotMargins(result: SelectionResult, options: FigureOptions = {}): string {
  checkResult(result);
  checkFigureOptions(options);
  return toSvg(marginsFigure(result), options);
}
