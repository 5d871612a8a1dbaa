import { InputError, show } from '../../validation/errors';
import { isoDate } from '../text/dates';
import { tidyText } from '../text/decode';
import { failAt, listOf, option } from '../text/messages';
import { GHCN_ELEMENTS } from '../text/providers';
import { type RawSeries, SeriesCollector } from './collector';
import type { SeriesOptions } from './station-series';

/** A line is one month of one element: id, year, month, element, then 31 times a value and three flags. */
const RECORD = /^([A-Z]{2}[\w-]{9})(\d{4})(\d\d)([A-Z\d*]{4})[ \d-]{4}\d/;
const FIRST_VALUE = 21;
const DAY_WIDTH = 8;
const VALUE_WIDTH = 5;
const MEASUREMENT_OFFSET = 5;
const QUALITY_OFFSET = 6;
const MISSING = -9999;

export function isGhcnDaily(text: string): boolean {
  return RECORD.test(tidyText(text.slice(0, 1000)).trimStart());
}

function* records(file: string, text: string): Generator<{ line: number; record: string; fields: string[] }> {
  let line = 0;
  for (const [, raw] of text.matchAll(/([^\r\n]*)(?:\r{0,2}\n|\r|$)/g)) {
    const record = tidyText(raw);
    line++;
    if (record.trim() === '') continue;
    const fields = RECORD.exec(record)?.slice(1);
    if (!fields) failAt({ file, line }, `expected a GHCN-Daily record, got ${show(record)}.`);
    yield { line, record, fields };
  }
}

function chooseElement(file: string, text: string, wanted?: string): string {
  const elements = new Set<string>();
  for (const { fields } of records(file, text)) {
    if (fields[3] === wanted?.toUpperCase()) return fields[3];
    elements.add(fields[3]);
  }
  if (wanted === undefined && elements.size === 1) return [...elements][0];
  const problem = wanted === undefined ? 'has several elements' : `has no element ${show(wanted)}`;
  throw new InputError(`${file} ${problem}. Give ${option('column')} one of: ${listOf([...elements], 60)}.`);
}

/**
 * Reads NOAA's fixed-width .dly format. A value whose quality flag is not blank has failed a check, and one flagged
 * P was not observed but presumed to be zero.
 */
export function readGhcnDaily(file: string, text: string, options: SeriesOptions): RawSeries {
  const element = chooseElement(file, text, options.column);
  const missing = [MISSING, ...(options.missing ?? []).map((mark) => parseFloat(String(mark)))];
  const collector = new SeriesCollector(file);
  let flagged = 0;
  for (const { line, record, fields } of records(file, text)) {
    if (fields[3] !== element) continue;
    if (record.trimEnd().length > FIRST_VALUE + 31 * DAY_WIDTH)
      failAt({ file, line }, 'the record is too long for 31 days. Is a line break lost?');
    const track = collector.track(fields[0]);
    for (let day = 1; day <= 31; day++) {
      const column = FIRST_VALUE + (day - 1) * DAY_WIDTH;
      const cell = record.slice(column, column + VALUE_WIDTH);
      if (cell.length < VALUE_WIDTH || !/^ *-?\d+$/.test(cell))
        failAt(
          { file, line, column },
          `expected five characters with the value of day ${day}, got ${show(cell)}.`,
        );
      if (missing.includes(Number(cell))) continue;
      const date = isoDate({ year: Number(fields[1]), month: Number(fields[2]), day });
      if (!date) failAt({ file, line, column }, `there is no date ${fields[1]}-${fields[2]}-${day}.`);
      const hasFailed =
        (record[column + QUALITY_OFFSET] ?? ' ') !== ' ' || record[column + MEASUREMENT_OFFSET] === 'P';
      if (hasFailed) flagged++;
      collector.add(track, date, hasFailed ? null : Number(cell) + 0, line, column);
    }
  }
  if (collector.firstRepeat) {
    const { id, date, ...place } = collector.firstRepeat;
    failAt({ file, ...place }, `duplicate date ${date} for station ${show(id)}.`);
  }
  const statement = GHCN_ELEMENTS.find(([pattern]) => pattern.test(element))?.[1];
  return { series: collector.series, column: element, flagged, ...statement };
}
