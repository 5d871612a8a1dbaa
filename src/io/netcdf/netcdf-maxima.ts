import { indices } from '../../numeric/sample';
import { InputError, refuse, show } from '../../validation/errors';
import { doubts, type Notice } from '../../validation/notices';
import { type BlockMaxima, type BlockStation, BlockTable } from '../blocks/block-table';
import { readBlockRules } from '../blocks/rules';
import { describeKeptMarks, findMarks } from '../text/marks';
import { countOf, listOf } from '../text/messages';
import { withoutNoise } from '../text/numbers';
import { checkSamePlace } from '../text/places';
import { chooseUnit, standardUnit } from '../text/units';
import type { Cells } from './cells';
import { checkTableSize, type Choice, chooseCells } from './choose-cells';
import { product, textOf } from './dataset';
import { type Field, openDataset, readField } from './field';
import { checkNetcdfOptions, type NetcdfOptions } from './options';
import { shortestSingle } from './packing';
import { reduceField } from './reduce';
import { type NetcdfFile, type OpenSource, openSource } from './source';
import { discountRepeats, type Steps, toSteps, usualStep } from './steps';
import type { TimeAxis } from './time';

/** What {@link netcdfMaxima} gives. With `sites`, it is data that `selectModel` takes. */
export interface NetcdfMaxima extends BlockMaxima {
  /** The variable that was read. */
  column: string;
  /** The place of each cell or station, if the files give them all. Longitudes run from -180 to 180. */
  sites?: [number, number][];
  /** Whether `sites` holds longitude and latitude, or the x and y of a projected grid. */
  coordinates: 'lonlat' | 'planar';
  /** The unit of planar coordinates, if the files give it. */
  distanceUnit?: string;
  /** Each station's name, if the files give them. */
  names?: string[];
}

/** What a first look at a file finds. Files on one grid share their `Network`. */
interface Survey {
  source: OpenSource;
  column: string;
  unit: string;
  time: TimeAxis;
  isRagged: boolean;
  network: Network;
}

interface Network {
  grid: Cells;
  choice: Choice;
  /** The table's station for each chosen cell. */
  stations: number[];
  /** The file in which each time was first seen. */
  seen: Map<number, string>;
}

/** Files are opened one at a time, since there may be thousands. */
async function withField<Result>(
  source: OpenSource,
  options: NetcdfOptions,
  use: (field: Field) => Result | Promise<Result>,
): Promise<Result> {
  const dataset = await openDataset(source);
  try {
    return await use(await readField(dataset, source.size, options));
  } finally {
    dataset.close();
  }
}

/** Coordinates that have been through single precision agree to about a millionth. */
function isSameNetwork(first: Cells, second: Cells): boolean {
  if (first.shape.join() !== second.shape.join() || first.ids?.join() !== second.ids?.join()) return false;
  const count = product(first.shape);
  const isSame = (cell: number): boolean =>
    [0, 1].every((axis) => {
      const [one = NaN, other = NaN] = [first, second].map(({ place }) => place?.(cell)[axis]);
      return Object.is(one, other) || Math.abs(one - other) <= 1e-4 + 1e-6 * Math.abs(one);
    });
  return indices(Math.min(count, 1000)).every((index) =>
    isSame(Math.round((index * (count - 1)) / Math.max(1, Math.min(count, 1000) - 1))),
  );
}

async function surveyFiles(
  sources: OpenSource[],
  options: NetcdfOptions,
  notices: Notice[],
): Promise<Survey[]> {
  const surveys: Survey[] = [];
  for (const source of sources) {
    await withField(source, options, ({ cells: grid, variable, time, owners }) => {
      const [first] = surveys;
      let network = surveys.find((survey) => isSameNetwork(survey.network.grid, grid))?.network;
      const unit = standardUnit(textOf(variable, 'units'));
      const differences = first && [
        !network && (grid.isGrid || first.network.grid.isGrid || options.at) && 'places',
        variable.name !== first.column && `variables, ${first.column} and ${variable.name}`,
        unit !== first.unit && `units, ${show(first.unit)} and ${show(unit)}`,
        time.calendar.replace(/.*gregorian/, 'standard') !==
          first.time.calendar.replace(/.*gregorian/, 'standard') &&
          `calendars, ${first.time.calendar} and ${time.calendar}`,
      ];
      const difference = differences?.find(Boolean);
      if (difference)
        throw new InputError(
          `${first.source.name} and ${source.name} cannot be joined: they have different ${difference}.`,
        );
      network ??= {
        grid,
        choice: chooseCells(source.name, grid, options, notices),
        stations: [],
        seen: new Map(),
      };
      surveys.push({ source, column: variable.name, unit, time, isRagged: owners !== undefined, network });
    });
  }
  return surveys;
}

/** One station of the table: the first network that has it, and its index among that network's chosen cells. */
type Origin = [network: Network, index: number];

const placeOf = ([{ grid, choice }, index]: Origin): [number, number] | undefined =>
  grid.place?.(choice.cells[index]);

/** Numbers the stations. Those with one id in several files are one station. */
function numberStations(
  surveys: Survey[],
  notices: Notice[],
): { count: number; originOf(station: number): Origin } {
  const networks = [...new Set(surveys.map(({ network }) => network))];
  if (networks[0].grid.isGrid) {
    networks[0].stations = indices(networks[0].choice.cells.length);
    return { count: networks[0].stations.length, originOf: (station) => [networks[0], station] };
  }
  const origins: Origin[] = [];
  const known = new Map<string, number>();
  for (const network of networks) {
    const own = new Set<string>();
    network.stations = network.choice.cells.map((_, index) => {
      const id = network.choice.idOf(index);
      if (own.has(id))
        throw new InputError(
          `${surveys.find((survey) => survey.network === network)?.source.name} has two stations ${show(id)}.`,
        );
      own.add(id);
      const station = known.get(id) ?? origins.push([network, index]) - 1;
      const [first, second] = [placeOf(origins[station]), placeOf([network, index])];
      if (
        first &&
        second &&
        network.grid.coordinates === 'lonlat' &&
        Number.isFinite(first[0] + first[1] + second[0] + second[1])
      )
        notices.push(...checkSamePlace(id, first, second));
      known.set(id, station);
      return station;
    });
  }
  return { count: origins.length, originOf: (station) => origins[station] };
}

function planSteps(surveys: Survey[], stationCount: number, notices: Notice[]): Steps[] {
  const starts = Float64Array.from(surveys, ({ time }) => time.days[0]).sort();
  const all = surveys.map(({ source, time, network, isRagged }) => {
    const steps = toSteps(source.name, time, usualStep(starts) || 1);
    if (!isRagged) notices.push(...discountRepeats(source.name, time, steps, network.seen));
    return steps;
  });
  const other = all.findIndex(({ kind }) => kind !== all[0].kind);
  if (other >= 0)
    throw new InputError(
      `${surveys[0].source.name} and ${surveys[other].source.name} cannot be joined: ` +
        'one has daily, monthly or yearly values and the other not.',
    );
  let [first, last] = [Infinity, -Infinity];
  for (const { months } of all)
    for (const month of months)
      if (!Number.isNaN(month)) [first, last] = [Math.min(first, month), Math.max(last, month)];
  checkTableSize(surveys[0].source.name, stationCount, Math.floor(last / 12) - Math.floor(first / 12) + 1);
  return all;
}

function describeEmpty(ids: string[], count: number, isAt: boolean): Notice[] {
  if (count === 0) return [];
  const message = isAt
    ? `The nearest cell has no values for ${listOf(ids)}. It may be masked, as the sea often is; move the site inland.`
    : `Left out ${countOf(count, 'cell')} with no values.`;
  return [{ code: 'empty-stations', message }];
}

/** A mark too rare for the samples of each slice still shows among the extremes. */
function checkMarks({ ids, maxima }: Pick<BlockMaxima, 'ids' | 'maxima'>, keep: readonly number[]): Notice[] {
  const rows = ids.length > maxima.length ? maxima : [maxima.flat()];
  const marks = new Set(
    rows.flatMap((row) =>
      findMarks(row)
        .filter(({ isCertain }) => isCertain)
        .map(({ value }) => value),
    ),
  );
  const records = [...marks]
    .filter((mark) => !keep.includes(mark))
    .flatMap((mark) =>
      ids.flatMap((id, column) => {
        const { length: count } = maxima.filter((row) => row[column] === mark);
        return count > 0 ? [{ id, marks: [{ value: mark, count, isCertain: true }] }] : [];
      }),
    );
  return describeKeptMarks(records);
}

/**
 * Reduces NetCDF files of stations or grids to yearly maxima, by the CF conventions. Files are read in slices and
 * joined along time. NetCDF-4 needs the optional package h5wasm; the classic formats need nothing.
 *
 * @throws {@link InputError} if a file is damaged or too large, if the files do not fit together, or with the option
 * that settles it if the variable or a level is in doubt.
 *
 * @example
 * ```ts
 * import { readFileSync } from 'node:fs';
 * import { formatMaxima, netcdfMaxima } from 'maxstable/io';
 *
 * const options = { column: 'tasmax', box: [5, 45, 11, 48], every: 2 } as const;
 * netcdfMaxima([readFileSync('tasmax.nc')], options).then((table) => console.log(formatMaxima(table), table.sites));
 * ```
 */
export async function netcdfMaxima(
  files: NetcdfFile | readonly NetcdfFile[],
  options: NetcdfOptions = {},
): Promise<NetcdfMaxima> {
  checkNetcdfOptions(options);
  const rules = readBlockRules(options);
  const list: readonly NetcdfFile[] = Array.isArray(files) ? files : [files];
  if (list.length === 0) refuse('files', 'one NetCDF file or more', files);
  const notices: Notice[] = [];
  const sources = list.map((file, index) => openSource(`files[${index}]`, file));
  const surveys = await surveyFiles(sources, options, notices);
  const { count, originOf } = numberStations(surveys, notices);
  const steps = planSteps(surveys, count, notices);

  const table = new BlockTable(count, rules);
  let isSingle = true;
  for (const [index, { source, network }] of surveys.entries()) {
    const { choice, stations } = network;
    const read = await withField(source, options, (field) =>
      reduceField({ field, steps: steps[index], cells: choice.cells, stations, table, options }),
    );
    isSingle &&= read.isSingle;
    notices.push(...read.notices);
  }

  const [{ source, column, time, network, unit: stated }] = surveys;
  const idOf = (station: number): string => originOf(station)[0].choice.idOf(originOf(station)[1]);
  const kept = indices(count).filter((station) => options.at || table.hasValues(station));
  const empty = options.at ? kept.filter((station) => !table.hasValues(station)).map(idOf) : [];
  notices.push(...describeEmpty(empty, empty.length + count - kept.length, options.at !== undefined));
  const stations = kept.map((station): BlockStation => ({
    id: idOf(station),
    step: steps[0].kind,
    calendar: time.calendar,
  }));
  const { scale = 1, keep = [] } = options;
  const tidy = isSingle ? shortestSingle : withoutNoise;
  const blocks = table.finish(
    stations,
    (index) => kept[index],
    (extreme) => tidy(scale * extreme),
  );
  if (scale === 1) notices.push(...checkMarks(blocks, keep));
  const unit = chooseUnit(source.name, (scale === 1 && stated) || undefined, options.unit, notices);
  const sites = kept.map((station) => placeOf(originOf(station)));
  const { coordinates, distanceUnit, names } = network.grid;
  const nameOf = ([{ grid, choice }, index]: Origin): string =>
    grid.names?.[choice.cells[index]] || choice.idOf(index);
  return {
    ...blocks,
    column,
    ...(unit !== undefined && { unit }),
    ...(sites.every((site) => site && Number.isFinite(site[0] + site[1])) && {
      sites: sites as [number, number][],
    }),
    coordinates,
    ...(distanceUnit && { distanceUnit }),
    ...(names && { names: kept.map((station) => nameOf(originOf(station))) }),
    ...doubts([...notices, ...blocks.notices]),
  };
}
