import { type HeadedGrid, keyOf } from '../text/header';
import type { Statement } from './station-series';
import { standardUnit } from '../text/units';

/** Columns of the Bureau of Meteorology, NOAA and DWD that describe a value but are not one. */
export function isAnnotation(name: string): boolean {
  return /^(productcode|quality|daysofaccumulation.*|periodoverwhich.*|.+attributes|qn\d+|qualitaetsniveau|eor)$/.test(
    keyOf(name),
  );
}

/** KNMI's legend has a line for each column, such as "TX = ... (in 0.1 degrees Celsius)". */
function legendOf({ preamble, delimiter }: HeadedGrid, name: string): string {
  const lines = preamble.map(({ cells }) => cells.join(delimiter));
  return lines.find((line) => /^#? ?(\w+) *[=:]/.exec(line)?.[1].toLowerCase() === name.toLowerCase()) ?? '';
}

/** The unit and scale that a column's name or the legend above it states in so many words. */
export function statementOf(grid: HeadedGrid, column: number): Statement {
  const name = grid.header.cells[column].replace('（', '(').replace('）', ')');
  const inLegend = [...legendOf(grid, name).matchAll(/(?:\(in |\bin \()([^()]+)\)/g)].at(-1)?.[1];
  const stated = inLegend ?? /[([](?:in )?([^()[\]]+)[)\]]$/.exec(name)?.[1].trim();
  if (!stated) return {};
  const inTenths = /^(?:0[.,]1|tenths of) ?(\D.*)$/i.exec(stated)?.[1];
  return inTenths ? { scale: 0.1, unit: standardUnit(inTenths) } : { unit: standardUnit(stated) };
}

/** KNMI writes -1 for a trace of rain or sunshine. */
export function marksTraces(grid: HeadedGrid, column: number): boolean {
  return /\(-1 (for|voor) </.test(legendOf(grid, grid.header.cells[column]));
}

/** Tells whether the provider marks a row's daily value as unfit, if the file has such marks. */
export function createFlagTest(
  { header }: HeadedGrid,
  column: number,
): ((cells: string[]) => boolean) | undefined {
  const keys = header.cells.map(keyOf);
  // NOAA: measurement flag, quality flag, source.
  const attributes = keys.indexOf(`${keys[column]}attributes`);
  if (attributes >= 0) return (cells) => /^[^,]*,[A-Z],/.test(cells[attributes]);
  // Bureau of Meteorology: rain gathered over several days is no daily total.
  const period = keys.findIndex((key) => key.startsWith('periodoverwhichrainfall'));
  return period >= 0 ? (cells) => Number(cells[period]) > 1 : undefined;
}

/** NOAA's monthly summaries keep the usual names for means and totals, and the extremes under others. */
export function monthlyExtremeFor({ header }: HeadedGrid, column: number): string | undefined {
  const extremes = new Map([
    ['tmax', 'emxt'],
    ['tmin', 'emnt'],
    ['prcp', 'emxp'],
    ['snow', 'emsn'],
  ]);
  return header.cells.find((name) => keyOf(name) === extremes.get(keyOf(header.cells[column])));
}
