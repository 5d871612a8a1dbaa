import { show } from '../../validation/errors';
import { keyOf } from './names';
import { failAt, type Place } from './messages';

/** A station's id, without the ".0" that pandas adds to a column of integers with a gap in it. */
export function readId(cell: string, place: Place): string {
  if (cell === '') failAt(place, 'expected a station id, got an empty cell.');
  return cell.replace(/^(\d+)\.0$/, '$1');
}

/** Remembers where each id or year was seen, and refuses the second sight of one. */
export function createDuplicateCheck(noun: string): (value: string | number, place: Place) => void {
  const seen = new Map<string, Place>();
  return (value, place) => {
    const key = String(value).toLowerCase();
    const first = seen.get(key);
    if (first) {
      const where =
        first.line === place.line ? `in column ${(first.column ?? 0) + 1}` : `on line ${first.line}`;
      failAt(place, `duplicate ${noun} ${show(value)}; it is also ${where}.`);
    }
    seen.set(key, place);
  };
}

/** What is left of an id after a spreadsheet has dropped its zeros, or R has made a variable name of it. */
function mangled(id: string): string {
  return keyOf(id).replace(/^x?0*(?=\d)/, '');
}

export interface Match {
  index: number;
  /** False if more than letter case differs. */
  isExact: boolean;
}

/** Looks labels up, in any letter case. Failing that, a mangled form counts if only one label has it. */
export function createMatcher(labels: readonly string[]): (id: string) => Match | undefined {
  const indexBy = (key: (label: string) => string): Map<string, number | undefined> => {
    const map = new Map<string, number | undefined>();
    labels.forEach((label, index) => map.set(key(label), map.has(key(label)) ? undefined : index));
    map.delete('');
    return map;
  };
  const exact = indexBy((label) => label.toLowerCase());
  const loose = indexBy(mangled);
  return (id) => {
    const isExact = exact.has(id.toLowerCase());
    const index = isExact ? exact.get(id.toLowerCase()) : loose.get(mangled(id));
    return index === undefined ? undefined : { index, isExact };
  };
}
