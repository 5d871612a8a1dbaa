import type { HeadedGrid } from './headed-grid';
import { keyOf } from './names';
import type { Statement } from './providers';
import { standardUnit, UNIT } from './units';

/** "TX = ...", "# TX: ...", "24-28 TX : ..." and "TX    Maximum ...". */
const ENTRY = /^[#%\s"]*(?:\d+ ?- ?\d+\s+)?([\w.]+)\s*(?:[=:]|\t| {2}| - )/;
const FRACTIONS: readonly (readonly [string, number])[] = [
  [String.raw`0[.,]1|1/10(?:th)?s?|tenths?|tiende|zehntel|dixi[eè]mes?|d[eé]cimas`, 0.1],
  [String.raw`0[.,]01|1/100(?:th)?s?|hundredths?`, 0.01],
];
/** Not the "0.1 mm" of "less than 0.1 mm", or "to the nearest 0.1 mm". */
const INTRODUCTION = String.raw`(?:^|\b(?:in|en|units?(?: of| is| are)?)[\s:=]+\(?|[([,] ?|\b(?=\p{L}))`;
const SCALED = FRACTIONS.map(([words, scale]) => ({
  scale,
  pattern: new RegExp(
    String.raw`${INTRODUCTION}(?:${words})[ -]?(?:(?:of an?|of|de) )?(${UNIT}|[CFK]\b|deg(?:rees?)?\b)`,
    'giu',
  ),
}));
const PLAIN = new RegExp(String.raw`(?:\bin \(?|\()(${UNIT})`, 'giu');
const UNFIT =
  /suspect|missing|\bbad\b|invalid|not valid|erroneous|\berror|fail|reject|doubt|dubious|wrong|question|unreliable|douteu|fehlerhaft/i;

function withoutEntities(text: string): string {
  return text.replace(/&#176;|&deg;/g, '°').replace(/\ufffd(?=[CF])/g, '°');
}

/** What the lines above the header say of one column, with the lines that continue it. */
export function legendOf({ preamble }: HeadedGrid, name: string): string {
  const start = preamble.findIndex((line) => keyOf(ENTRY.exec(line)?.[1] ?? '-') === keyOf(name));
  if (start < 0 || name === '') return '';
  const more = preamble.slice(start + 1, start + 12);
  const isContinued = (line: string): boolean =>
    /^[#%]?\s{2,}\S/.test(line) && !/^[A-Za-z]/.test(ENTRY.exec(line)?.[1] ?? '');
  const end = more.findIndex((line) => !isContinued(line));
  return withoutEntities(
    [preamble[start].replace(ENTRY, ''), ...more.slice(0, end < 0 ? undefined : end)].join(' '),
  );
}

/** "in 0.1 mm", "tenths of a degree C". A legend in two languages has English last. */
function scaledIn(text: string): Statement | undefined {
  for (const { pattern, scale } of SCALED) {
    const unit = [...text.matchAll(pattern)].at(-1)?.[1];
    if (unit) return { scale, unit: standardUnit(unit) };
  }
  return undefined;
}

/** For text that is known to be a unit: a cell under the header, or the brackets in a column's name. */
export function statementIn(written = ''): Statement | undefined {
  const text = withoutEntities(written)
    .replace(/^[([](.*)[)\]]$/, '$1')
    .replace(/^in (?=.)/, '')
    .trim();
  if (/^-*$/.test(text)) return undefined;
  const inTenths = /^(?:0[.,]1|tenths of) ?(\D.*)$/i.exec(text)?.[1];
  const other = inTenths ? { scale: 0.1, unit: standardUnit(inTenths) } : { unit: standardUnit(text) };
  return scaledIn(text) ?? other;
}

function inLegend(legend: string): Statement | undefined {
  const bracketed = [...legend.matchAll(/(?:\(in |\bin \()([^()]+)\)/g)].at(-1)?.[1];
  return scaledIn(legend) ?? statementIn(bracketed ?? [...legend.matchAll(PLAIN)].at(-1)?.[1]);
}

/** Whether some text speaks of a factor, even in a way that `scaledIn` cannot read. */
export function speaksOfTenths(text: string): boolean {
  return (
    scaledIn(withoutEntities(text)) !== undefined ||
    /\b(tenths|hundredths)\b|[x×*] ?(10|0\.1)\b|(multipl|divid)\w+ by|scale.?factor/i.test(text)
  );
}

/** The line above the header that speaks of tenths, whichever column it means. */
export function lineOfTenths({ preamble }: HeadedGrid): string | undefined {
  return preamble.find(speaksOfTenths);
}

/** What the lines above the header say of the values as a whole. */
export function generalStatement(grid: HeadedGrid): Statement | undefined {
  const labelled = grid.preamble.flatMap(
    (line) =>
      /^\W*(?:units?|einheit|unité)(?: of measure(?:ment)?)?"?\s*[:=,;\t]\s*"?([^",;\t]{1,30})[",;\s]*$/i.exec(
        line,
      )?.[1] ?? [],
  );
  return labelled.length === 1
    ? statementIn(labelled[0])
    : scaledIn(withoutEntities(lineOfTenths(grid) ?? ''));
}

/** The unit and scale that a legend, a row of units or a column's name states in so many words. */
export function statementOf(
  grid: HeadedGrid,
  column: number,
  name = grid.header.cells[column],
): Statement | undefined {
  const bracketed = /[([（]([^()[\]（）]+)[)\]）]$/.exec(name)?.[1];
  const statements = [
    inLegend(legendOf(grid, name)),
    statementIn(grid.units?.[column]),
    statementIn(bracketed) ?? scaledIn(name.replaceAll('_', ' ')),
  ];
  return statements.find((statement) => statement?.scale) ?? statements.find(Boolean);
}

/** The lines above the header from the first that speaks of quality, for a column of flags without its own legend. */
export function qualityNotes({ preamble }: HeadedGrid): string {
  const start = preamble.findIndex((line) => /quality|\bflags?\b/i.test(line));
  return start < 0 ? '' : preamble.slice(start, start + 12).join('; ');
}

/** The codes that a legend of flags calls unfit: "0 valid, 1 suspect". Undefined if it lists none. */
export function unfitCodes(legend: string): string[] | undefined {
  const entries = [
    ...legend.matchAll(/(?<![\w.'])(-?\d+|[A-Z])(?: *[=:-] *| +)['"]?(\p{L}(?:[\p{L} ](?!\w ?=))*)/gu),
  ];
  const unfit = entries.filter(
    ([, , meaning]) => UNFIT.test(meaning) && !/\bno(t|n)? (?!valid)/i.test(meaning),
  );
  return unfit.length > 0 ? unfit.map(([, code]) => code) : undefined;
}

/** The place that the lines above the header give, if they give just one. */
export function statedPlace({ preamble }: HeadedGrid): [number, number] | undefined {
  const text = preamble.join('\n');
  // A small table of its own, as Open-Meteo writes it.
  const tabled = /^latitude[,;]longitude\b.*\n(-?[\d.]+)[,;](-?[\d.]+)/im.exec(text);
  const find = (name: string, side: string): number => {
    const pattern = String.raw`\b${name}\b(?: ?\([^()]*\))?[\s:=,;"]*(-?\d+\.\d+)(?: ?°)? ?([NSEW]\b)?`;
    const [match, other] = text.matchAll(new RegExp(pattern, 'gi'));
    if (!match || other) return NaN;
    return match[2]?.toUpperCase() === side ? -Math.abs(Number(match[1])) : Number(match[1]);
  };
  const [longitude, latitude] = tabled
    ? [Number(tabled[2]), Number(tabled[1])]
    : [find('lon(?:g|gitude)?', 'W'), find('lat(?:itude)?', 'S')];
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 ? [longitude, latitude] : undefined;
}
