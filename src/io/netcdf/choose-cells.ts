import type { Site } from '../../correlation/sites';
import { InputError } from '../../validation/errors';
import { type Notice, option } from '../../validation/notices';
import { checkSize, FILE_LIMITS } from '../text/limits';
import { listOf } from '../text/messages';
import { idOfPlace, kilometresBetween } from '../text/places';
import type { Cells } from './cells';
import { product, stridesOf } from './dataset';
import type { NetcdfOptions } from './options';

/** The cells that are read, in the order of the table's columns. */
export interface Choice {
  cells: number[];
  /** Each one's id, made only when it is asked for: most of a large grid may be sea. */
  idOf(index: number): string;
}

const RADIANS = Math.PI / 180;
/** A site this far from the nearest station is not well represented by it. */
const FAR_KILOMETRES = 25;

function placesOf(file: string, { place }: Cells, asked: string): NonNullable<Cells['place']> {
  if (place) return place;
  throw new InputError(`${file} has no coordinates, which ${option(asked)} needs.`);
}

function distanceBetween({ coordinates }: Cells, first: Site, second: Site): number {
  return coordinates === 'lonlat'
    ? kilometresBetween(first, second)
    : Math.hypot(first[0] - second[0], first[1] - second[1]);
}

/** On the sphere the nearest cell is the one with the shortest chord. */
function findNearest(grid: Cells, place: (cell: number) => Site, sites: readonly Site[]): number[] {
  const toPoint = ([x, y]: Site): number[] =>
    grid.coordinates === 'planar'
      ? [x, 0, y]
      : [
          Math.cos(y * RADIANS) * Math.cos(x * RADIANS),
          Math.cos(y * RADIANS) * Math.sin(x * RADIANS),
          Math.sin(y * RADIANS),
        ];
  const targets = Float64Array.from(sites.flatMap(toPoint));
  const shortest = new Float64Array(sites.length).fill(Infinity);
  const nearest = sites.map(() => -1);
  for (let cell = 0, count = product(grid.shape); cell < count; cell++) {
    const [x, y, z] = toPoint(place(cell));
    for (let site = 0; site < sites.length; site++) {
      const chord =
        (x - targets[3 * site]) ** 2 + (y - targets[3 * site + 1]) ** 2 + (z - targets[3 * site + 2]) ** 2;
      if (chord < shortest[site]) [shortest[site], nearest[site]] = [chord, cell];
    }
  }
  return nearest;
}

/** The length of a cell's diagonal, from the distances to its neighbours. */
function cellSize(grid: Cells, place: (cell: number) => Site, cell: number): number {
  const sides = stridesOf(grid.shape).map((stride, axis) => {
    const step = Math.floor(cell / stride) % grid.shape[axis] > 0 ? -stride : stride;
    return grid.shape[axis] > 1 ? distanceBetween(grid, place(cell), place(cell + step)) : 0;
  });
  return Math.hypot(...sides) || Infinity;
}

function chooseNearest(
  file: string,
  grid: Cells,
  at: NonNullable<NetcdfOptions['at']>,
  notices: Notice[],
): Choice {
  const place = placesOf(file, grid, 'at');
  const { sites, coordinates = grid.coordinates } = at;
  if (coordinates !== grid.coordinates) {
    const wanted = grid.coordinates === 'lonlat' ? 'lon and lat' : 'x and y';
    throw new InputError(`${file} is placed by ${wanted}, so the sites of ${option('at')} must be too.`);
  }
  const idOf = (index: number): string => at.ids?.[index] ?? String(index + 1);
  const cells = findNearest(grid, place, sites);
  if (cells.includes(-1)) throw new InputError(`${file} has no valid coordinates.`, { code: 'damaged-file' });
  const distances = cells.map((cell, index) => distanceBetween(grid, place(cell), sites[index]));
  const describe = (index: number): string =>
    `${idOf(index)} (${Number(distances[index].toPrecision(2))}${coordinates === 'lonlat' ? ' km' : ''})`;
  const far = [...cells.keys()].filter(
    (index) => distances[index] > (grid.isGrid ? cellSize(grid, place, cells[index]) : FAR_KILOMETRES),
  );
  if (far.length > 0 && grid.isGrid)
    throw new InputError(
      `These sites lie outside the grid of ${file}: ` +
        `${listOf(far.map(describe))}. Leave them out, or check their coordinates.`,
    );
  if (far.length > 0 && coordinates === 'lonlat')
    notices.push({
      code: 'far-from-station',
      message: `These sites are far from the nearest station in ${file}: ${listOf(far.map(describe))}.`,
    });
  const shared = cells.flatMap((cell, index) =>
    cells.indexOf(cell) < index ? [`${idOf(cells.indexOf(cell))} and ${idOf(index)}`] : [],
  );
  if (shared.length > 0) {
    const message = `These sites share a cell, and so have the same values: ${listOf(shared)}. Keep one of each pair.`;
    notices.push({ code: 'shared-cell', message });
  }
  return { cells, idOf };
}

/** A box may cross the 180th meridian or the prime one, with longitudes in either style. */
function createBoxTest(
  { coordinates }: Cells,
  [west, south, east, north]: readonly number[],
): (site: Site) => boolean {
  const eastOf = (longitude: number): number => (((longitude - west) % 360) + 360) % 360;
  const width = east - west >= 360 ? 360 : eastOf(east);
  return ([x, y]) =>
    y >= south && y <= north && (coordinates === 'lonlat' ? eastOf(x) <= width : x >= west && x <= east);
}

/** The nearest cells to given sites; or those in a box, thinned along each dimension from the box's first. */
export function chooseCells(
  file: string,
  grid: Cells,
  { at, box, every = 1 }: NetcdfOptions,
  notices: Notice[],
): Choice {
  if (at) return chooseNearest(file, grid, at, notices);
  const { place, shape, ids } = grid;
  const boxed = box && placesOf(file, grid, 'box');
  const isInBox = box && createBoxTest(grid, box);
  const isInside = (cell: number): boolean =>
    boxed && isInBox
      ? isInBox(boxed(cell))
      : ids !== undefined || !place || !Number.isNaN(place(cell)[0] + place(cell)[1]);
  const [count, strides] = [product(shape), stridesOf(shape)];
  const indexOf = (cell: number, axis: number): number => Math.floor(cell / strides[axis]) % shape[axis];

  const firsts = shape.map((length) => (box && every > 1 ? length : 0));
  for (let cell = 0; box && every > 1 && cell < count; cell++)
    if (isInside(cell))
      firsts.forEach((first, axis) => (firsts[axis] = Math.min(first, indexOf(cell, axis))));
  const cells: number[] = [];
  for (let cell = 0, seen = 0; cell < count; cell++) {
    const isOnLattice =
      every === 1 ||
      !grid.isGrid ||
      firsts.every((first, axis) => (indexOf(cell, axis) - first) % every === 0);
    if (isOnLattice && isInside(cell) && (grid.isGrid || seen++ % every === 0))
      checkTableSize(file, cells.push(cell), 1);
  }
  if (cells.length === 0 && box) {
    const [first, last] = [0, count - 1].map((cell) => place?.(cell).join(', '));
    throw new InputError(
      `No cell of ${file} lies within ${option('box')}, which is west, ` +
        `south, east, north. The cells run from (${first}) to (${last}).`,
    );
  }
  const idOf = (index: number): string => {
    const site = ids ? undefined : place?.(cells[index]);
    if (!site) return ids?.[cells[index]] ?? file.replace(/^.*[\\/]|\.\w+$/g, '');
    return grid.coordinates === 'lonlat' ? idOfPlace(site) : `x${site[0]}_y${site[1]}`;
  };
  return { cells, idOf };
}

export function checkTableSize(file: string, cells: number, years: number): void {
  if (cells * years <= FILE_LIMITS.cells) return;
  const advice = `Take fewer cells with ${option('at')}, ${option('box')} or ${option('every')}`;
  checkSize(file, cells * years, FILE_LIMITS.cells, `maxima (cells times years). ${advice}`);
}
