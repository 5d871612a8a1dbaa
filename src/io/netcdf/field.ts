import { InputError, show } from '../../validation/errors';
import { option } from '../../validation/notices';
import { conditionsOf } from '../text/file';
import { listOf } from '../text/messages';
import { type Cells, isPlace, readCells, readLabels } from './cells';
import { openClassic } from './classic';
import { type Dataset, product, textOf, type Variable } from './dataset';
import { openHdf5 } from './hdf5';
import type { NetcdfOptions } from './options';
import { readValues } from './packing';
import { damaged, type OpenSource } from './source';
import { isTime, readTime, type TimeAxis } from './time';

/** One variable of a file, with the meaning of each of its dimensions. */
export interface Field {
  dataset: Dataset;
  variable: Variable;
  time: TimeAxis;
  /** Absent if the file holds one time only. */
  timeDimension?: string;
  cells: Cells;
  /** The index that is taken along each further dimension. */
  fixed: Map<string, number>;
  /** Where stations have times of their own: the station of each value, which then has its own entry in `time`. */
  owners?: Int32Array;
}

/** Deflate packs at most a thousandfold, so a variable far beyond that is mostly unwritten, or its shape is garbled. */
const MAX_VALUES_PER_BYTE = 2000;

export async function openDataset(source: OpenSource): Promise<Dataset> {
  const start = new Uint8Array(Math.min(4, source.size));
  await source.read(start, 0);
  const signature = String.fromCharCode(...start);
  if (['CDF\x01', 'CDF\x02', 'CDF\x05'].includes(signature)) return openClassic(source);
  if (signature === '\x89HDF') return openHdf5(await source.synchronous());
  throw new InputError(`${source.name} is not a NetCDF file: it starts with ${show(signature)}.`, {
    code: 'invalid-file',
  });
}

/** Of a forecast's two times, the one at which it is valid. */
function findTime({ variables }: Dataset, data: Variable): Variable | undefined {
  const isBounds = ({ name }: Variable): boolean =>
    variables.some((other) => textOf(other, 'bounds') === name);
  const rank = (variable: Variable): number =>
    4 * Math.min(1, variable.dimensions.length) +
    2 * Number(textOf(variable, 'standard_name') === 'time') +
    Number(variable.dimensions[0] === variable.name);
  return variables
    .filter(
      (variable) =>
        isTime(variable) &&
        !isBounds(variable) &&
        variable.dimensions.every((name) => data.dimensions.includes(name)),
    )
    .sort((first, second) => rank(second) - rank(first))[0];
}

function chooseVariable(dataset: Dataset, wanted?: string): { variable: Variable; time: Variable } {
  const { file, variables } = dataset;
  const auxiliary = new Set(
    variables.flatMap((variable) =>
      ['bounds', 'coordinates', 'ancillary_variables'].flatMap((name) => textOf(variable, name).split(/\s+/)),
    ),
  );
  const timed = variables.flatMap((variable) => {
    const isData =
      !variable.isText &&
      variable.dimensions.length > 0 &&
      !isTime(variable) &&
      !isPlace(variable) &&
      variable.dimensions[0] !== variable.name;
    const time =
      isData && !variable.attributes.has('instance_dimension') ? findTime(dataset, variable) : undefined;
    return time ? [{ variable, time }] : [];
  });
  const candidates = timed.filter(
    ({ variable: { name } }) => !auxiliary.has(name) && !/_(bnds|bounds)$/.test(name),
  );
  if (candidates.length === 0)
    throw new InputError(
      `${file} has no variable along a time coordinate, which needs a unit like "days since 1950-01-01".`,
      { code: 'no-values' },
    );
  const tests = [
    ({ name }: Variable) => name === wanted,
    ({ name }: Variable) => name.toLowerCase().split('/').at(-1) === wanted?.toLowerCase(),
    (variable: Variable) => textOf(variable, 'standard_name') === wanted,
  ];
  const matches =
    wanted === undefined
      ? candidates
      : tests.map((test) => timed.filter(({ variable }) => test(variable))).find(({ length }) => length > 0);
  if (matches?.length === 1) return matches[0];
  const problem = matches ? 'has several variables' : `has no variable ${show(wanted)} along time`;
  const names = listOf(
    candidates.map(({ variable }) => variable.name),
    60,
  );
  throw new InputError(`${file} ${problem}. Give ${option('column')} one of: ${names}.`, {
    code: 'ambiguous-file',
  });
}

/** A level or a member of an ensemble is chosen by its coordinate, or without one by its number from 1. */
async function fixDimensions(
  dataset: Dataset,
  others: [string, number][],
  where: NetcdfOptions['where'],
): Promise<Map<string, number>> {
  const conditions = conditionsOf(where);
  const unknown = conditions.find(
    ({ column, isEqual }) => !isEqual || !others.some(([name]) => name === column),
  );
  if (unknown) {
    const names = others.length > 0 ? `: ${listOf(others.map(([name]) => name))}` : ', and there is none';
    throw new InputError(
      `For ${dataset.file}, ${option('where')} must set a dimension other than time and place${names}. ` +
        `Got ${show(unknown.column)}.`,
    );
  }
  const fixed = new Map<string, number>();
  for (const [name, length] of others) {
    const coordinate = dataset.variables.find(
      (variable) => variable.name === name && variable.shape.join() === String(length),
    );
    const labels = coordinate
      ? await readLabels(dataset, coordinate)
      : Array.from({ length: Math.min(length, 10_000) }, (_, index) => String(index + 1));
    const wanted = conditions.find(({ column }) => column === name)?.value;
    const index =
      wanted === undefined && length === 1
        ? 0
        : labels.findIndex((label) => label === wanted || Number(label) === Number(wanted));
    if (index < 0) {
      const problem = `${dataset.file} has the further dimension ${name}, with the values ${listOf(labels, 20)}.`;
      throw new InputError(`${problem} Choose one, as in ${option('where', `${name}=${labels[0]}`)}.`, {
        code: 'ambiguous-file',
      });
    }
    fixed.set(name, index);
  }
  return fixed;
}

/** The ragged and incomplete arrays of CF 9.3, in which each station has its own times. */
async function findOwners(
  dataset: Dataset,
  data: Variable,
  time: Variable,
): Promise<{ owners: Int32Array; stations: [string, number] } | undefined> {
  const { file, variables } = dataset;
  const [along] = time.dimensions;
  const counts = variables.find((variable) => textOf(variable, 'sample_dimension') === along);
  const index = variables.find(
    (variable) => variable.attributes.has('instance_dimension') && variable.dimensions[0] === along,
  );
  if (!counts && !index && time.dimensions.length < 2) return undefined;
  const name = counts?.dimensions[0] ?? (textOf(index, 'instance_dimension') || along);
  const length = variables.find(({ dimensions }) => dimensions.join() === name)?.shape[0];
  if (data.dimensions.join() !== time.dimensions.join() || length === undefined)
    throw new InputError(
      `In ${file}, the times of ${data.name} run along ${time.dimensions.join(' and ')}. ` +
        'Expected one dimension of time, or stations with their own.',
    );
  const owners = new Int32Array(product(time.shape));
  if (index)
    owners.set(
      (await readValues(dataset, index))
        .subarray(0, owners.length)
        .map((station) => (station < length ? station : -1)),
    );
  else {
    const sizes = counts
      ? await readValues(dataset, counts)
      : new Float64Array(length).fill(owners.length / length);
    const end = sizes.reduce(
      (start, size, station) => (owners.fill(station, start, start + size), start + size),
      0,
    );
    if (!(end <= owners.length)) throw damaged(file, 'its stations have more values than there are');
    owners.fill(-1, end);
  }
  return { owners, stations: [name, length] };
}

export async function readField(dataset: Dataset, bytes: number, options: NetcdfOptions): Promise<Field> {
  const { variable, time: clock } = chooseVariable(dataset, options.column);
  const values = product(variable.shape);
  if (values === 0)
    throw new InputError(`${dataset.file} has no values of ${variable.name}.`, { code: 'no-values' });
  if (values > 1e8 && values > MAX_VALUES_PER_BYTE * bytes) {
    const problem =
      `${dataset.file} is too large: ${variable.name} declares ${values.toLocaleString('en')} values, ` +
      `far more than its ${bytes.toLocaleString('en')} bytes can hold.`;
    throw new InputError(problem, { code: 'too-large' });
  }
  if (new Set(variable.dimensions).size < variable.dimensions.length)
    throw new InputError(
      `In ${dataset.file}, ${variable.name} has one dimension twice, or dimensions without names.`,
    );
  const time = await readTime(dataset, clock, options.calendar);
  const ragged = await findOwners(dataset, variable, clock);
  const [timeDimension] = clock.dimensions;
  const sizes = variable.dimensions.map((name, axis): [string, number] => [name, variable.shape[axis]]);
  const available = new Map(ragged ? [ragged.stations] : sizes.filter(([name]) => name !== timeDimension));
  const cells = await readCells(dataset, variable, available);
  const fixed = await fixDimensions(
    dataset,
    [...available].filter(([name]) => !cells.dimensions.includes(name)),
    options.where,
  );
  return { dataset, variable, time, timeDimension, cells, fixed, owners: ragged?.owners };
}
