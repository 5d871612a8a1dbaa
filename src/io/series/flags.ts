import { show } from '../../validation/errors';
import { sampleOf } from '../text/columns';
import { conditionsOf } from '../text/file';
import type { HeadedGrid } from '../text/headed-grid';
import { legendOf, qualityNotes, unfitCodes } from '../text/legend';
import { listOf, option } from '../text/messages';
import { bareName, keyOf } from '../text/names';

/** The columns that give the quality of one column's values: "Q_TX", "rain_flag", or a bare "flag" that follows it. */
export function flagColumnsOf(grid: HeadedGrid, column: number): number[] {
  const names = grid.header.cells;
  const keys = names.map((name) => keyOf(bareName(name)));
  const mark = '(q|qc|qa|qf|flag|quality|qual|qflag|cd|status)';
  const named = new RegExp(`^(${mark}${keys[column]}|${keys[column]}(?!q$)${mark})$`);
  const bare = [...keys.keys()].filter((at) =>
    /^(qc|qa|qf|q?flag|(quality|qc)(flag|code)?|kvalitet)$/.test(keys[at]),
  );
  const isExplained = (at: number): boolean => {
    const legend = legendOf(grid, names[at]);
    return /good|valid|\bok\b|quality|flag/i.test(legend) && unfitCodes(legend) !== undefined;
  };
  const isOwn = (at: number): boolean =>
    named.test(keys[at]) ||
    (at === column + 1 && (bare.includes(at) || isExplained(at))) ||
    (at > column && bare.join() === `${at}`);
  return [...keys.keys()].filter((at) => at !== column && keys[column] !== '' && isOwn(at));
}

/**
 * Tells whether the file marks a row's value as unfit: by the provider's rules, or by the legend of a column of flags.
 * Flags that nothing explains draw a notice.
 */
export function createFlagTest(grid: HeadedGrid, column: number): ((cells: string[]) => boolean) | undefined {
  const names = grid.header.cells;
  const keys = names.map(keyOf);
  const rules = (grid.provider?.flags ?? [])
    .map(({ column: name, unfit }) => ({
      at: keys.indexOf(name.replace('%', keys[column])),
      isUnfit: (cell: string) => unfit.test(cell),
    }))
    .filter(({ at }) => at >= 0);
  const filtered = conditionsOf(grid.options.where).map((condition) => keyOf(condition.column));
  for (const at of flagColumnsOf(grid, column)) {
    const unfit = unfitCodes(legendOf(grid, names[at])) ?? unfitCodes(qualityNotes(grid));
    if (unfit) rules.push({ at, isUnfit: (cell) => unfit.includes(cell) });
    const flags = sampleOf(grid, at);
    if (flags.length < 2 || rules.some((rule) => rule.at === at) || filtered.includes(keys[at])) continue;
    grid.notices.push({
      code: 'unread-flags',
      message:
        `In ${grid.file}, the column ${show(names[at])} has the flags ` +
        `${listOf(flags.map(show))}, whose meaning is not stated, ` +
        'so all values are kept. To leave some out, ' +
        `give for example ${option('where', `${names[at]}!=${flags.findLast(Boolean)}`)}.`,
    });
  }
  return rules.length === 0 ? undefined : (cells) => rules.some(({ at, isUnfit }) => isUnfit(cells[at]));
}
