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
  const advice = `To name the columns yourself, give ${suggestNames(grid, skip, names ?? header.cells)}.`;
  return failAt({ file, ...place }, `${problem} ${taken} ${advice}`, 'unknown-layout');
}
