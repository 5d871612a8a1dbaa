import { countOf, listOf, type Notice, option } from './messages';

/** A number in a record that may stand for a missing value. */
export interface Mark {
  value: number;
  count: number;
  /** Whether it lies so far from the record's other values that it cannot be one of them. */
  isCertain: boolean;
}

/** Beyond any measurement: 1e20, 9.97e36 and 3.4e38 are the fill values of number formats. */
export function isFormatFill(value: number): boolean {
  return Math.abs(value) >= 1e15;
}

/** A digit repeated, with the point anywhere and either sign: 9999, -99.9, 8888.8. */
function repeated(digit: string, lengths: number[]): number[] {
  return lengths.flatMap((length) =>
    Array.from({ length }, (_, decimals) => Number(digit.repeat(length)) / 10 ** decimals),
  );
}

const bothSigns = (values: number[]): number[] => values.flatMap((value) => [value, -value]);
const LONG_RECORD = 100;
const LONG = [4, 5, 6, 7];
const INTEGER_ENDS = [
  32_766, 32_767, 32_768, 65_535, 3276.7, 3276.8, 6553.5, 2_147_483_647, 2_147_483_648, 99_999_999,
  999_999_999, 1e10,
];

/** Numbers are compared in single precision, through which many have passed: -99.90000153. */
const singles = (values: number[]): Set<number> => new Set(values.map(Math.fround));
/** Rare enough as measurements to be named wherever they come. */
const STRONG = singles([
  ...bothSigns([...repeated('9', LONG).filter((value) => value > 90), ...INTEGER_ENDS]),
  ...bothSigns([...repeated('8', LONG), ...repeated('7', LONG)].filter((value) => value > 5000)),
  ...[-99.9, -999, -888, -777, -6999, -9998, -9997, 9998, 99_998],
]);
/** Also those that are named only if they stand apart, or come far too often. */
const SHAPED = singles([
  ...STRONG,
  ...bothSigns(
    ['9', '8', '7'].flatMap((digit) => repeated(digit, [3, ...LONG])).filter((value) => value > 9),
  ),
  ...bothSigns([6666, 5555, 99, 998, 997, 990, 9990, 9996, 6999]),
  ...[-9, -9.9, -88, -100, -1000, 255],
]);

export function looksLikeMark(value: number): boolean {
  return SHAPED.has(Math.fround(value)) || isFormatFill(value);
}

/** Marks that the lines above a table declare, as in "missing_value=99999.9" or "-999 = no data". */
export function statedMarks(preamble: readonly string[]): number[] {
  return preamble
    .filter((line) => /missing|no.?data|fill.?value|fehl(wert|kennung)|manquant|ontbre/i.test(line))
    .flatMap((line) => line.match(/(?<![\w.])-?\d+(\.\d+)?(?!\w)/g) ?? [])
    .map(Number)
    .filter((value) => STRONG.has(Math.fround(value)) || value === -99);
}

/** Whether a value comes at least five times as often as the four values nearest to it, and they are not just round. */
function isSpike(value: number, count: number, values: ArrayLike<number | null>): boolean {
  if (count < 5) return false;
  const counts = new Map<number, number>();
  for (let index = 0; index < values.length; index++) {
    const other = values[index];
    if (other !== null && other !== value && !Number.isNaN(other))
      counts.set(other, (counts.get(other) ?? 0) + 1);
  }
  const nearest = [...counts].sort(([first], [second]) => Math.abs(first - value) - Math.abs(second - value));
  return nearest.length >= 10 && nearest.slice(0, 20).every(([, other]) => count > 5 * other);
}

/**
 * The least or greatest value, whatever its digits: if it repeats and lies farther from the rest than they spread; if
 * it lies ten times as far, in a long record; or if it is the one negative number in a record like rain's.
 */
function findStragglers(values: ArrayLike<number | null>, ends: [number, number]): Mark[] {
  return ends.flatMap((end) => {
    let [count, others, zeros, least, most] = [0, 0, 0, Infinity, -Infinity];
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (value === end) count++;
      else if (value !== null && value >= ends[0] && value <= ends[1]) {
        others++;
        if (value === 0) zeros++;
        if (value < least) least = value;
        if (value > most) most = value;
      }
    }
    const gap = most > least ? Math.max(least - end, end - most) / (most - least) : 0;
    const isBelowZero = end < 0 && least === 0 && zeros > others / 5;
    const isMark =
      (count >= 3 && others >= 10 && gap > 1) || (others >= LONG_RECORD && (gap > 10 || isBelowZero));
    return isMark ? [{ value: end, count, isCertain: false }] : [];
  });
}

/**
 * The numbers in one station's record that may mark a missing value: by their digits, by lying apart from all the
 * others, or by coming too often.
 */
export function findMarks(values: ArrayLike<number | null>): Mark[] {
  const counts = new Map<number, number>();
  let [others, least, most] = [0, Infinity, -Infinity];
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (value === null || Number.isNaN(value)) continue;
    if (looksLikeMark(value)) counts.set(value, (counts.get(value) ?? 0) + 1);
    else {
      others++;
      if (value < least) least = value;
      if (value > most) most = value;
    }
  }
  const shaped = [...counts].flatMap(([value, count]) => {
    const isStrong = STRONG.has(Math.fround(value)) || isFormatFill(value);
    // In widths of the other values' range. A few values, or a dry spell, say little about that range.
    const width = Math.max(most - least, others < LONG_RECORD ? Math.abs(most) : 0);
    const gap = others === 0 ? Number(isStrong) * Infinity : Math.max(least - value, value - most) / width;
    const isCertain =
      isFormatFill(value) || (others >= 20 && width > 0 ? gap > (count > 1 ? 1 : 10) : isStrong && gap > 10);
    const isBelowZero = value < 0 && least >= 0 && value < least - 5;
    const isNamed =
      isStrong || isCertain || (others >= 5 && gap > 1) || isBelowZero || isSpike(value, count, values);
    return isNamed ? [{ value, count, isCertain }] : [];
  });
  return others === 0 ? shaped : [...shaped, ...findStragglers(values, [least, most])];
}

/** One notice for each number, however many stations have it. */
export function describeKeptMarks(records: { id: string; marks: Mark[] }[]): Notice[] {
  const byValue = new Map<number, { ids: string[]; count: number }>();
  for (const { id, marks } of records) {
    for (const { value, count } of marks) {
      const total = byValue.get(value) ?? { ids: [], count: 0 };
      total.ids.push(id);
      total.count += count;
      byValue.set(value, total);
    }
  }
  return [...byValue].map(([value, { ids, count }]) => ({
    code: 'possible-mark',
    message:
      `The value ${value} comes ${countOf(count, 'time')} at ${listOf(ids)}, and is kept. ` +
      `If it marks a missing value, give ${option('missing', [value])}.`,
    ...(ids.length === 1 && { station: ids[0] }),
  }));
}

export function describeDroppedMarks(
  file: string,
  counts: Iterable<[value: number, count: number]>,
): Notice[] {
  return [...counts].map(([value, count]) => ({
    code: 'dropped-mark',
    message:
      `In ${file}, ${value} is taken to mark a missing value (${countOf(count, 'time')}).` +
      (isFormatFill(value) ? '' : ` If it is a real one, give ${option('keep', [value])}.`),
  }));
}
