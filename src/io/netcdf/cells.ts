/** Where a variable's values lie: the CF conventions, chapters 5 and 9. */
import { checkSize } from '../text/limits';
import { checkWhole, type Dataset, numbersOf, product, stridesOf, textOf, type Variable } from './dataset';
import { readValues } from './packing';

/** The cells of a grid, or stations, numbered with the last dimension running fastest. */
export interface Cells {
  dimensions: string[];
  shape: number[];
  /** Absent if the file places nothing. */
  place?: (cell: number) => [number, number];
  coordinates: 'lonlat' | 'planar';
  distanceUnit?: string;
  ids?: string[];
  names?: string[];
  isGrid: boolean;
}

const MAX_CELLS = 50_000_000;
const RADIANS = Math.PI / 180;

type Test = (variable: Variable) => boolean;

const leafOf = ({ name }: Variable): string => name.slice(name.lastIndexOf('/') + 1);
const hasStandardName =
  (name: string): Test =>
  (variable) =>
    textOf(variable, 'standard_name') === name;

function isDegrees(name: string, side: string, usual: RegExp): Test {
  const units = new RegExp(`^degrees?_?(${side}|${side[0]})$`, 'i');
  return (variable) =>
    !/^(grid|projection)_/.test(textOf(variable, 'standard_name')) &&
    (hasStandardName(name)(variable) ||
      units.test(textOf(variable, 'units')) ||
      usual.test(leafOf(variable)));
}

const TESTS = {
  lonlat: [
    isDegrees('longitude', 'east', /^(nav_)?lon(gitude)?$/i),
    isDegrees('latitude', 'north', /^(nav_)?lat(itude)?$/i),
  ],
  rotated: ['longitude', 'latitude'].map(
    (axis): Test =>
      (variable) =>
        hasStandardName(`grid_${axis}`)(variable) || leafOf(variable) === `r${axis.slice(0, 3)}`,
  ),
  planar: ['x', 'y'].map(
    (axis): Test =>
      (variable) =>
        hasStandardName(`projection_${axis}_coordinate`)(variable) || leafOf(variable).toLowerCase() === axis,
  ),
};

export function isPlace(variable: Variable): boolean {
  return Object.values(TESTS)
    .flat()
    .some((test) => test(variable));
}

/** Turns a place on a grid whose north pole has been moved back into true longitude and latitude. */
export function unrotate(
  [longitude, latitude]: [number, number],
  pole: { longitude: number; latitude: number; turn: number },
): [number, number] {
  const [lambda, phi, poleLatitude] = [longitude - pole.turn, latitude, pole.latitude].map(
    (degrees) => degrees * RADIANS,
  );
  const towardsPole = Math.cos(phi) * Math.cos(lambda);
  const up = Math.sin(phi) * Math.sin(poleLatitude) + towardsPole * Math.cos(poleLatitude);
  const along = Math.sin(phi) * Math.cos(poleLatitude) - towardsPole * Math.sin(poleLatitude);
  const across = -Math.cos(phi) * Math.sin(lambda);
  return [
    pole.longitude + Math.atan2(across, along) / RADIANS,
    Math.asin(Math.max(-1, Math.min(1, up))) / RADIANS,
  ];
}

/** Longitudes from -180 to 180, and both to about a decimetre. */
function tidyDegrees([longitude, latitude]: [number, number]): [number, number] {
  const wrapped = Math.abs(longitude) <= 180 ? longitude : longitude - 360 * Math.round(longitude / 360);
  return [
    Math.round(1e6 * wrapped) / 1e6 + 0,
    Math.abs(latitude) > 90.001 ? NaN : Math.max(-90, Math.min(90, Math.round(1e6 * latitude) / 1e6)) + 0,
  ];
}

/** A coordinate's value at each cell, whichever of the cells' dimensions it has and in whatever order. */
async function createLookup(
  dataset: Dataset,
  variable: Variable,
  { dimensions, shape }: Pick<Cells, 'dimensions' | 'shape'>,
): Promise<(cell: number) => number> {
  const values = await readValues(dataset, variable);
  const [outer, own] = [stridesOf(shape), stridesOf(variable.shape)];
  const axes = variable.dimensions.map((name) => dimensions.indexOf(name));
  return (cell) => {
    let index = 0;
    for (let at = 0; at < axes.length; at++)
      index += own[at] * (Math.floor(cell / outer[axes[at]]) % shape[axes[at]]);
    return values[index] ?? NaN;
  };
}

export async function readLabels(dataset: Dataset, variable: Variable): Promise<string[]> {
  checkWhole(dataset.file, variable);
  return variable.isText ? variable.readText() : Array.from(await readValues(dataset, variable), String);
}

/** The variables of stations' ids and names. */
function findLabels(candidates: Variable[]): { id?: Variable; name?: Variable } {
  const name = candidates.find(
    (variable) =>
      variable.isText && (/name/i.test(leafOf(variable)) || hasStandardName('platform_name')(variable)),
  );
  const tests: Test[] = [
    (variable) => textOf(variable, 'cf_role') === 'timeseries_id',
    (variable) => /^((station|site|stn|gauge)s?_?(id|code|number|no)?|id|location)$/i.test(leafOf(variable)),
    (variable) => variable.isText && variable.dimensions[0] === variable.name,
  ];
  return { id: tests.map((test) => candidates.find(test)).find(Boolean) ?? name, name };
}

/** `available` are the variable's dimensions other than time, with their lengths. */
export async function readCells(
  dataset: Dataset,
  data: Variable,
  available: Map<string, number>,
): Promise<Cells> {
  const listed = textOf(data, 'coordinates').split(/\s+/);
  const fitting = dataset.variables
    .filter(
      (variable) =>
        variable !== data &&
        variable.dimensions.every((name, axis) => available.get(name) === variable.shape[axis]),
    )
    .sort((first, second) => Number(listed.includes(second.name)) - Number(listed.includes(first.name)));
  const mapping = dataset.variables.find((variable) => variable.attributes.has('grid_north_pole_latitude'));
  const pairOf = (kind: keyof typeof TESTS): Variable[] =>
    TESTS[kind].flatMap((test) => fitting.find((variable) => !variable.isText && test(variable)) ?? []);
  const kind = (['lonlat', 'rotated', 'planar'] as const).find(
    (name) => pairOf(name).length === 2 && (name !== 'rotated' || mapping),
  );
  const axes = kind ? pairOf(kind) : [];
  const isGrid = new Set(axes.flatMap((axis) => axis.dimensions)).size > 1;
  const isAlong = ({ dimensions }: Variable): boolean =>
    kind ? dimensions.join() === axes[0].dimensions.join() : dimensions.length <= 1;
  const labels = isGrid ? {} : findLabels(fitting.filter(isAlong));
  const dimensions = [...available.keys()].filter((name) =>
    [...axes, labels.id].some((variable) => variable?.dimensions.includes(name)),
  );
  const shape = dimensions.map((name) => available.get(name) ?? 0);
  checkSize(dataset.file, product(shape), MAX_CELLS, 'cells in a grid');

  const cells: Cells = { dimensions, shape, isGrid, coordinates: kind === 'planar' ? 'planar' : 'lonlat' };
  if (labels.id)
    cells.ids = (await readLabels(dataset, labels.id)).map((id, index) => id || String(index + 1));
  if (labels.name) cells.names = await readLabels(dataset, labels.name);
  if (!kind) return cells;

  const [x, y] = [await createLookup(dataset, axes[0], cells), await createLookup(dataset, axes[1], cells)];
  if (kind === 'planar')
    return {
      ...cells,
      place: (cell) => [x(cell), y(cell)],
      distanceUnit: /^(km|m)\b/.exec(textOf(axes[0], 'units').replace(/^met(er|re)s?/i, 'm'))?.[1],
    };
  const [[longitude], [latitude], [turn = 0]] = [
    'grid_north_pole_longitude',
    'grid_north_pole_latitude',
    'north_pole_grid_longitude',
  ].map((name) => numbersOf(mapping, name));
  const toTrue =
    kind === 'rotated'
      ? (site: [number, number]) => unrotate(site, { longitude, latitude, turn })
      : undefined;
  return { ...cells, place: (cell) => tidyDegrees(toTrue ? toTrue([x(cell), y(cell)]) : [x(cell), y(cell)]) };
}
