import { isList } from './checks';
import { InputError, refuse } from './errors';
import { LIMITS } from './limits';

/** One station's values by year. A missing value is `NaN` or `null`. */
export type Series = ArrayLike<number | null>;

/** Values by year (rows) and site (columns). A missing value is `NaN` or `null`. */
export type Table = readonly Series[];

/** A checked table, stored site by site: `values[site * years + year]`, with `NaN` for missing. */
export interface Columns {
  years: number;
  sites: number;
  values: Float64Array;
}

interface Expectations {
  /** Require unit Frechet values, which are positive. */
  frechet?: boolean;
  minYears?: number;
  /** The number of sites that each row must have. */
  sites?: number;
}

function isValidCell(cell: unknown, frechet: boolean): boolean {
  if (cell === null || Number.isNaN(cell)) return true;
  return typeof cell === 'number' && Number.isFinite(cell) && (!frechet || cell > 0);
}

function refuseCell(name: string, cell: unknown, frechet: boolean): never {
  const kind = frechet ? 'a positive, finite unit Frechet value' : 'a finite number';
  return refuse(name, `${kind} (or NaN or null if missing)`, cell);
}

/** Checks a series and copies it, with `NaN` for missing values. */
export function readSeries(name: string, series: Series, { frechet = false } = {}): Float64Array {
  if (!isList(series)) refuse(name, 'an array of numbers', series);
  return Float64Array.from(series, (cell, index) =>
    isValidCell(cell, frechet) ? (cell ?? NaN) : refuseCell(`${name}[${index}]`, cell, frechet),
  );
}

/** Checks a table and copies it into columns. */
export function readTable(name: string, table: Table, expectations: Expectations = {}): Columns {
  const { frechet = false, minYears = 1 } = expectations;
  if (!Array.isArray(table)) refuse(name, 'an array with one row a year', table);
  const years = table.length;
  if (years < minYears)
    throw new InputError(`${name} must have at least ${minYears} years (rows), got ${years}.`);
  const sites = expectations.sites ?? table[0]?.length ?? 0;
  if (years * sites > LIMITS.cells) {
    throw new InputError(`${name} must have at most ${LIMITS.cells} cells, got ${years} x ${sites}.`);
  }

  const values = new Float64Array(years * sites);
  for (let year = 0; year < years; year++) {
    const row: Series = table[year];
    if (!isList(row)) refuse(`${name}[${year}]`, 'an array with one value a site', row);
    if (row.length !== sites) {
      throw new InputError(`${name}[${year}] must have ${sites} values, one a site, got ${row.length}.`);
    }
    for (let site = 0; site < sites; site++) {
      const cell = row[site];
      if (!isValidCell(cell, frechet)) refuseCell(`${name}[${year}][${site}]`, cell, frechet);
      values[site * years + year] = cell ?? NaN;
    }
  }
  return { years, sites, values };
}

/** One site's values, as a view into the columns. */
export function column({ years, values }: Columns, site: number): Float64Array {
  return values.subarray(site * years, (site + 1) * years);
}

export function toRows({ years, sites, values }: Columns): number[][] {
  const rows: number[][] = [];
  for (let year = 0; year < years; year++) {
    const row = new Array<number>(sites);
    for (let site = 0; site < sites; site++) row[site] = values[site * years + year];
    rows.push(row);
  }
  return rows;
}
