import { show } from '../../validation/errors';
import type { TableOption } from './file';
import type { HeadedGrid } from './headed-grid';
import { failAt, listOf, option, type Place } from './messages';
import type { Grid } from './rows';

const MAX_NAMES_SHOWN = 60;

/** Names an option of this file's table, as its caller knows it. */
export function tableOption({ options }: Grid, name: TableOption, value?: string | number): string {
  return option(options.nameOf?.(name) ?? name, value);
}

/** The options that read the lines after `skip` under these names, ready to be copied. */
export function suggestNames(grid: Grid, skip: number, names: readonly string[]): string {
  const plain = names.map((name) => name.replace(/[^\p{L}\p{N}.-]+/gu, '_').replace(/(?<=.)_$/, '') || '_');
  const list = plain.length > MAX_NAMES_SHOWN ? undefined : plain.join(',');
  return `${skip > 0 ? `${tableOption(grid, 'skip', skip)} with ` : ''}${tableOption(grid, 'names', list)}`;
}

/** Refuses a table that may have been laid out wrongly: shows what was taken for the header, and how to overrule it. */
export function failLayout(
  grid: HeadedGrid,
  place: Omit<Place, 'file'>,
  problem: string,
  names?: string[],
): never {
  const { file, header, hasHeader, lines, sample } = grid;
  const taken = hasHeader
    ? `Line ${header.line} was taken for the header: ${show(lines[header.line - 1]?.trim() ?? header.cells.join())}.`
    : `The columns were taken as ${listOf(header.cells, 12)}.`;
  const skip = sample.length > 0 ? sample[0].line - 1 : header.line;
  // If every row is longer than the header, its names would fall on the wrong columns.
  const least = Math.min(...sample.slice(0, 50).map(({ cells }) => cells.findLastIndex(Boolean) + 1));
  const advice =
    sample.length > 0 && least > header.cells.length
      ? `To name all ${least} columns yourself, give ${tableOption(grid, 'skip', skip)} with ${tableOption(grid, 'names')}.`
      : `To name the columns yourself, give ${suggestNames(grid, skip, names ?? header.cells)}.`;
  return failAt({ file, ...place }, `${problem} ${taken} ${advice}`, 'unknown-layout');
}
