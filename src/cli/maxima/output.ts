import { writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { describeSpan } from '../../io/blocks/rules';
import { formatCsv, formatMaxima } from '../../io/tables/csv';
import { countOf, listOf } from '../../io/text/messages';
import { fileError } from '../../node/file-errors';
import { InputError } from '../../validation/errors';
import type { MaximaFlags } from './flags';
import { report, type Reduced } from './reduce';

export function checkOutputs(paths: string[], { at, out, sitesOut }: MaximaFlags): void {
  const taken = new Set([...paths, ...(at ? [at] : [])].map((path) => resolve(path)));
  for (const path of [out, sitesOut]) {
    if (path === undefined) continue;
    if (taken.has(resolve(path)))
      throw new InputError(`${path} is already in use here. Write to another file.`);
    taken.add(resolve(path));
  }
}

function describeTable({ table: { ids, years, maxima, tail }, rules }: Reduced): string {
  const missing = maxima.reduce((total, row) => total + row.filter((value) => value === null).length, 0);
  return (
    `${tail === 'lower' ? 'Minima' : 'Maxima'} over ${describeSpan(rules)} at ${countOf(ids.length, 'station')}, ` +
    `${years[0]} to ${years.at(-1)}; ${missing} of ${ids.length * years.length} missing.`
  );
}

function formatSites({
  table: { ids },
  places: { sites, names, coordinates, distanceUnit },
}: Reduced): string {
  const unplaced = ids.filter((_, column) => !sites?.[column]);
  if (unplaced.length > 0)
    throw new InputError(
      `--sites-out needs longitudes and latitudes, and there are none for ${listOf(unplaced)}.`,
    );
  const axes =
    coordinates === 'lonlat'
      ? ['lon', 'lat']
      : ['x', 'y'].map((axis) => (distanceUnit ? `${axis}_${distanceUnit}` : axis));
  return formatCsv([
    ['id', 'name', ...axes],
    ...ids.map((id, column) => [id, names?.[column], ...(sites?.[column] ?? [])]),
  ]);
}

async function save(path: string, text: string): Promise<void> {
  await writeFile(path, text).catch((error) => {
    throw fileError('write', path, error);
  });
}

export async function writeTables(reduced: Reduced, { out, sitesOut }: MaximaFlags): Promise<void> {
  if (sitesOut !== undefined) await save(sitesOut, formatSites(reduced));
  if (out === undefined) process.stdout.write(formatMaxima(reduced.table));
  else await save(out, formatMaxima(reduced.table));
  report(describeTable(reduced));
}
