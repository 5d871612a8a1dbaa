import { InputError } from '../../validation/errors';

/** Where a cell is. Lines count from 1, as in an editor; `column` is an index, and is shown from 1. */
export interface Place {
  file: string;
  line: number;
  column?: number;
}

export function describePlace({ file, line, column }: Place): string {
  return `${file}, line ${line}${column === undefined ? '' : `, column ${column + 1}`}`;
}

export function failAt(place: Place, problem: string, code = 'invalid-file'): never {
  throw new InputError(`${describePlace(place)}: ${problem}`, { code });
}

export { type Notice, option } from '../../validation/notices';

/** The first few items, and how many more there are. */
export function listOf(items: readonly (string | number)[], shown = 8): string {
  const list = items.slice(0, shown).join(', ');
  return items.length > shown ? `${list} and ${items.length - shown} more` : list;
}

/** `'1 station'`, `'2 stations'`. */
export function countOf(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
