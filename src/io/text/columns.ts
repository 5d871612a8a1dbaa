import { show } from '../../validation/errors';
import type { HeadedGrid } from './headed-grid';
import { failAt, listOf, option } from './messages';
import { bareName, isNamed, keyOf, STATION_IDS } from './names';
import { failLayout, tableOption } from './refusals';

export function columnsNamed({ header }: Pick<HeadedGrid, 'header'>, pattern: RegExp): number[] {
  return header.cells.flatMap((name, column) => (isNamed(name, pattern) ? [column] : []));
}

/** The one column whose name fits the pattern, or -1. */
export function findColumn(grid: HeadedGrid, pattern: RegExp): number {
  const [first = -1, second] = columnsNamed(grid, pattern);
  if (second === undefined) return first;
  const { line, cells } = grid.header;
  const problem = `the columns ${show(cells[first])} and ${show(cells[second])} mean the same.`;
  return failLayout(grid, { line, column: second }, problem, cells.with(second, '_'));
}

/** The column with this name, however loosely spelt, or with this number from 1. Otherwise -1. */
export function matchColumn(grid: HeadedGrid, wanted: string): number {
  const { line, cells } = grid.header;
  const tests = [
    (name: string) => name === wanted,
    (name: string) => name.toLowerCase() === wanted.toLowerCase(),
    (name: string) => keyOf(name) === keyOf(wanted),
    (name: string) => keyOf(bareName(name)) === keyOf(wanted),
    (_: string, column: number) => String(column + 1) === wanted,
  ];
  for (const test of tests) {
    const [first, second] = cells.flatMap((name, column) => (test(name, column) ? [column] : []));
    if (second !== undefined) {
      const problem = `two columns are named ${show(wanted)}. Choose by number: ${first + 1} or ${second + 1}.`;
      failAt({ file: grid.file, line, column: second }, problem, 'ambiguous-file');
    }
    if (first !== undefined) return first;
  }
  return -1;
}

/** The column that the user asked for with an option. */
export function chooseColumn(
  grid: HeadedGrid,
  wanted: string,
  candidates?: number[],
  asked = option('column'),
): number {
  const column = matchColumn(grid, wanted);
  if (column >= 0) return column;
  const { line, cells } = grid.header;
  const names = candidates?.map((at) => cells[at]) ?? cells.filter(Boolean);
  const problem = `no column is named ${show(wanted)}. Give ${asked} one of: ${listOf(names, 60)}.`;
  return failAt({ file: grid.file, line: Math.max(1, line) }, problem);
}

/** The column of station ids, or -1. */
export function findStationColumn(grid: HeadedGrid): number {
  const { stationColumn } = grid.options;
  if (stationColumn !== undefined)
    return chooseColumn(grid, stationColumn, undefined, tableOption(grid, 'stationColumn'));
  const [first = -1, second] =
    STATION_IDS.map((pattern) => columnsNamed(grid, pattern)).find(({ length }) => length) ?? [];
  if (second === undefined) return first;
  const { line, cells } = grid.header;
  const choices = [first, second].map((column) => tableOption(grid, 'stationColumn', cells[column]));
  const problem =
    `the columns ${show(cells[first])} and ${show(cells[second])} mean the same. ` +
    `Give ${choices.join(' or ')}.`;
  return failAt({ file: grid.file, line, column: second }, problem, 'ambiguous-file');
}

/** The distinct cells of a column in the first rows. */
export function sampleOf({ sample }: Pick<HeadedGrid, 'sample'>, column: number): string[] {
  return [...new Set(sample.map(({ cells }) => cells[column] ?? ''))];
}
