import { createWriteStream } from 'node:fs';
import { realpath, rename, rm, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { formatCsvRow } from '../../io/tables/csv';
import type { EventSet } from '../../predict/events/event-set';
import type { StoredData } from '../../stations/stations';
import { InputError } from '../../validation/errors';
import { fileError } from '../../node/file-errors';

const CHUNK_LENGTH = 32_768;
/** Far finer than any margin is known, and half the size of full precision. */
const DIGITS = 7;

export async function* eventLines(events: EventSet): AsyncGenerator<string> {
  let chunk = formatCsvRow(['year', ...events.places.map(({ id }) => id)]);
  for await (const { year, values } of events) {
    chunk += `${year},${values.map((value) => value.toPrecision(DIGITS)).join(',')}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

export function placeLines({ places }: EventSet, { coordinates, distanceUnit }: StoredData): string[] {
  const axes =
    coordinates === 'lonlat'
      ? ['lon', 'lat']
      : ['x', 'y'].map((axis) => (distanceUnit ? `${axis}_${distanceUnit}` : axis));
  return [
    ['id', ...axes, 'location', 'scale', 'shape', 'extrapolated'],
    ...places.map(({ id, site, margin, extrapolated }) => [
      id,
      ...site,
      margin.location,
      margin.scale,
      margin.shape,
      extrapolated,
    ]),
  ].map(formatCsvRow);
}

function trueName(path: string): Promise<string> {
  return realpath(path).catch(() => resolve(path));
}

/** Refuses to write over an input, or twice to one file. */
export async function checkDistinct(paths: (string | undefined)[]): Promise<void> {
  const given = paths.filter((path) => path !== undefined);
  const names = await Promise.all(given.map(trueName));
  const repeated = given.find((_, index) => names.indexOf(names[index]) < index);
  if (repeated) throw new InputError(`${repeated} is already in use here. Write to another file.`);
}

/** Writes as fast as the reader takes it. A file gets its name only when whole, so a short set never passes for a full one. */
export async function writeLines(
  lines: Iterable<string> | AsyncIterable<string>,
  path?: string,
): Promise<void> {
  if (path === undefined) return pipeline(lines, process.stdout, { end: false });
  const existing = await stat(path).catch(() => undefined);
  const isSpecial = existing !== undefined && !existing.isFile();
  const target = await trueName(path);
  const written = isSpecial ? path : `${target}.${process.pid}.tmp`;
  try {
    await pipeline(lines, createWriteStream(written));
    if (!isSpecial) await rename(written, target);
  } catch (error) {
    if (!isSpecial) await rm(written).catch(() => {});
    throw error instanceof Error && 'syscall' in error ? fileError('write', path, error) : error;
  }
}
