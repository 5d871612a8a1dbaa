import { indices } from '../../numeric/sample';
import { signOf } from '../../stations/tail';
import { type Notice, option } from '../../validation/notices';
import type { BlockTable } from '../blocks/block-table';
import { findMarks } from '../text/marks';
import { countOf } from '../text/messages';
import { type Numbers, product, stridesOf } from './dataset';
import type { Field } from './field';
import type { NetcdfOptions } from './options';
import { asStored, type Packing, packingOf, readValues, shortestSingle } from './packing';
import type { Steps } from './steps';
import { Tally } from './tally';

/** What is read from one file, and where it goes. */
export interface Reduction {
  field: Field;
  steps: Steps;
  cells: number[];
  /** The table's station for each of `cells`. */
  stations: number[];
  table: BlockTable;
  options: NetcdfOptions;
}

/** Values in one slice: enough to make each read cheap, and few enough to stay near the processor. */
const SLICE_VALUES = 500_000;
/** A chunk up to this size is read at once, so that it is unpacked only once. */
const CHUNK_VALUES = 16_000_000;
const SLICE_TIMES = 32;
const MARK_SAMPLE = 500;

/** Whole chunks, as many as fit, filling the dimensions that are stored closest together first. */
function sliceShape(extent: number[], timeAxis: number, chunks = extent.map(() => 1)): number[] {
  const shape = chunks.map((length, axis) => Math.min(length, extent[axis]));
  for (let axis = 0; axis < shape.length; axis++)
    shape[axis] = Math.ceil(shape[axis] / Math.ceil(product(shape) / CHUNK_VALUES));
  // A cell is followed faster through many times at once.
  if (timeAxis >= 0) {
    const factor = Math.min(
      Math.ceil(SLICE_TIMES / shape[timeAxis]),
      Math.floor(CHUNK_VALUES / 2 / product(shape)),
    );
    shape[timeAxis] = Math.min(extent[timeAxis], shape[timeAxis] * Math.max(1, factor));
  }
  for (let axis = shape.length - 1; axis >= 0; axis--)
    shape[axis] = Math.min(
      extent[axis],
      shape[axis] * Math.max(1, Math.floor(SLICE_VALUES / product(shape))),
    );
  return shape;
}

/** A box of cells that is followed through time. */
interface Tile {
  start: number[];
  count: number[];
  /** Indices into the chosen cells. */
  members: number[];
}

/** Groups the chosen cells by slice, each shrunk to the cells that it has. `indexOf` places a cell along a dimension. */
function planTiles(
  { field, cells }: Reduction,
  timeAxis: number,
): { tiles: Tile[]; indexOf(member: number, axis: number): number; timeLength: number } {
  const { variable, fixed } = field;
  const strides = stridesOf(field.cells.shape);
  const own = variable.dimensions.map((name) => strides[field.cells.dimensions.indexOf(name)]);
  const constant = variable.dimensions.map((name) => fixed.get(name) ?? 0);
  const indexOf = (member: number, axis: number): number =>
    own[axis] === undefined ? constant[axis] : Math.floor(cells[member] / own[axis]) % variable.shape[axis];
  const shape = sliceShape(
    variable.shape.map((length, axis) => (axis === timeAxis || own[axis] ? length : 1)),
    timeAxis,
    variable.chunks,
  );
  const tiles = new Map<number, Tile>();
  for (let member = 0; member < cells.length; member++) {
    const key = shape.reduce(
      (total, length, axis) => total * variable.shape[axis] + Math.floor(indexOf(member, axis) / length),
      0,
    );
    let tile = tiles.get(key);
    if (!tile)
      tiles.set(
        key,
        (tile = {
          start: shape.map((_, axis) => indexOf(member, axis)),
          count: shape.map(() => 1),
          members: [],
        }),
      );
    tile.members.push(member);
    for (let axis = 0; axis < shape.length; axis++) {
      const end = Math.max(tile.start[axis] + tile.count[axis], indexOf(member, axis) + 1);
      tile.start[axis] = Math.min(tile.start[axis], indexOf(member, axis));
      tile.count[axis] = end - tile.start[axis];
    }
  }
  return { tiles: [...tiles.values()], indexOf, timeLength: shape[timeAxis] ?? 1 };
}

/** The numbers that the user lists are unpacked values. */
function packingFor({ field, options }: Reduction, sample: Numbers): Packing {
  const packing = packingOf(field.variable, sample);
  const listed = (options.missing ?? [])
    .map((mark) => (Number(mark) - packing.offset) / packing.scale)
    .filter(Number.isFinite);
  packing.marks.push(
    ...listed.map(
      sample instanceof Float32Array ? Math.fround : sample instanceof Float64Array ? Number : Math.round,
    ),
  );
  return packing;
}

/** Marks such as -9999 that the file uses but does not declare, from a sample of a slice. */
function findUndeclared(
  values: Numbers,
  { marks, least, most }: Packing,
  keep: readonly number[] = [],
): number[] {
  // An odd stride, so that the sample does not follow one column of the grid.
  const stride = 2 * Math.floor(values.length / MARK_SAMPLE / 2) + 1;
  const sample = indices(Math.ceil(values.length / stride)).map((index) => values[index * stride]);
  return findMarks(sample.filter((value) => value >= least && value <= most && !marks.includes(value)))
    .filter(({ value, count, isCertain }) => isCertain && count > 1 && !keep.includes(shortestSingle(value)))
    .map(({ value }) => value);
}

/** Steps that follow one another in one month with one weight, as the first and their number. */
function runsOf(wanted: number[], { months, weights }: Steps): [first: number, length: number][] {
  const runs: [number, number][] = [];
  for (const step of wanted) {
    const run = runs.at(-1);
    if (
      run &&
      run[0] + run[1] === step &&
      months[step] === months[run[0]] &&
      weights[step] === weights[run[0]]
    )
      run[1]++;
    else runs.push([step, 1]);
  }
  return runs;
}

/** Reads a variable slice by slice, and enters each month's extremes in the table. */
export async function reduceField(reduction: Reduction): Promise<{ isSingle: boolean; notices: Notice[] }> {
  const { field, steps, stations, table, options } = reduction;
  const { variable, dataset } = field;
  const firstValue = await variable.read(
    variable.shape.map(() => 0),
    variable.shape.map(() => 1),
  );
  const packing = packingFor(reduction, asStored(variable, firstValue));
  const { scale, isSingle } = packing;
  if (field.owners) return { isSingle, notices: await reduceRagged(reduction, field.owners) };

  const timeAxis = variable.dimensions.findIndex((name) => name === field.timeDimension);
  const times = Math.min(steps.months.length, variable.shape[timeAxis] ?? 1);
  const { tiles, indexOf, timeLength } = planTiles(reduction, timeAxis);
  const isWanted = (step: number): boolean => table.offsetOf(steps.months[step]) >= 0;
  const notices: Notice[] = [];
  let outOfRange = 0;
  for (const { start, count, members } of tiles) {
    const tally = new Tally(members.length, Math.sign(scale) * signOf(options));
    let [month, weight, placedFor] = [NaN, NaN, ''];
    const columns = Int32Array.from(members, (member) => stations[member]);
    const flush = (): void =>
      Number.isNaN(month) ? undefined : tally.flush(table.month(month), columns, packing, weight);
    for (let first = 0; first < times; first += timeLength) {
      const slice = indices(Math.min(timeLength, times - first)).map((step) => first + step);
      if (!slice.some(isWanted)) continue;
      if (timeAxis >= 0) [start[timeAxis], count[timeAxis]] = [first, slice.length];
      const strides = stridesOf(count);
      const along = (cell: number, axis: number): number =>
        axis === timeAxis ? 0 : indexOf(members[cell], axis) - start[axis];
      if (placedFor !== strides.join())
        tally.place((cell) => strides.reduce((total, stride, axis) => total + stride * along(cell, axis), 0));
      placedFor = strides.join();
      const values = asStored(variable, await variable.read(start, count));
      for (const mark of scale === 1 ? findUndeclared(values, packing, options.keep) : []) {
        packing.marks.push(mark);
        const shown = shortestSingle(mark);
        const message =
          `In ${dataset.file}, ${shown} is taken to mark a missing value, though the file does not say so. ` +
          `If it is a real one, give ${option('keep', [shown])}.`;
        notices.push({ code: 'dropped-mark', message });
      }
      const stride = strides[timeAxis] ?? 1;
      for (const [step, length] of runsOf(slice.filter(isWanted), steps)) {
        if (steps.months[step] !== month || steps.weights[step] !== weight) flush();
        if (table.yearOf(steps.months[step]) !== table.yearOf(month)) tally.startBlock();
        [month, weight] = [steps.months[step], steps.weights[step]];
        tally.take(values, (step - first) * stride, stride, length, packing);
      }
    }
    flush();
    outOfRange += tally.outOfRange;
  }
  if (outOfRange > 0)
    notices.push({
      code: 'flagged-values',
      message: `Left out ${countOf(outOfRange, 'value')} outside the valid range that ${dataset.file} declares.`,
    });
  return { isSingle, notices };
}

/** Stations with times of their own are small enough to read whole. */
async function reduceRagged(
  { field, steps, cells, stations, table, options }: Reduction,
  owners: Int32Array,
): Promise<Notice[]> {
  const values = await readValues(field.dataset, field.variable, false);
  const listed = (options.missing ?? []).map(Number);
  const columns = new Map<number, number[]>();
  cells.forEach((cell, index) => columns.set(cell, [...(columns.get(cell) ?? []), stations[index]]));
  values.forEach((value, index) => {
    if (Number.isNaN(value + steps.months[index]) || listed.includes(value)) return;
    for (const station of columns.get(owners[index]) ?? [])
      table.month(steps.months[index])(station, value, steps.weights[index]);
  });
  return [];
}
