/** NetCDF-4, which is HDF5 with named dimensions, through the optional package h5wasm. */
import type * as H5 from 'h5wasm';
import { InputError } from '../../validation/errors';
import { checkSize } from '../text/limits';
import { type Dataset, type Numbers, product, splitCharacters, type Variable } from './dataset';
import { type ByteSource, damaged } from './source';

type Library = typeof H5;

/** The parts of Emscripten's file system that give HDF5 a file whose bytes are fetched as it asks for them. */
interface LazyNode {
  usedBytes: number;
  stream_ops: object;
}
interface FileSystem {
  writeFile(path: string, content: Uint8Array): void;
  lookupPath(path: string): { node: LazyNode };
  unlink(path: string): void;
}

type ArrayType = Float32ArrayConstructor | Float64ArrayConstructor | Int16ArrayConstructor;
type Slicer = (stored: H5.Dataset, Type: ArrayType, start: number[], count: number[]) => Numbers;

/** The types of large variables, by h5wasm's letters for them. */
const COMMON_TYPES: Partial<Record<string, ArrayType>> = { f: Float32Array, d: Float64Array, h: Int16Array };
const CLASSES = { integer: 0, float: 1, string: 3 };
/** Attributes that hold the format's own book-keeping. */
const INTERNAL = /^(DIMENSION_LIST|REFERENCE_LIST)$/;
const MAX_DEPTH = 4;
const MAX_VARIABLES = 5000;
const MAX_TEXT_BYTES = 100_000_000;
/** HDF5 unpacks a whole chunk to give any part of it. */
const MAX_CHUNK_BYTES = 1_000_000_000;

let filesOpened = 0;

async function loadLibrary(file: string): Promise<Library> {
  try {
    return await import('h5wasm');
  } catch (cause) {
    const message =
      `${file} is NetCDF-4, which needs the package h5wasm, ` +
      'and that could not be loaded. Run: npm install h5wasm';
    throw new InputError(message, { cause, code: 'missing-package' });
  }
}

function mount(system: FileSystem, source: ByteSource, onFault: (fault: unknown) => void): string {
  const path = `/maxstable-${filesOpened++}.nc`;
  system.writeFile(path, new Uint8Array());
  const { node } = system.lookupPath(path);
  node.usedBytes = source.size;
  const read = (_: unknown, heap: Int8Array, offset: number, length: number, position: number): number => {
    const count = Math.max(0, Math.min(length, source.size - position));
    const target = new Uint8Array(heap.buffer, heap.byteOffset + offset, count);
    try {
      if (source.read(target, position) instanceof Promise)
        throw new InputError(
          `${source.name} is NetCDF-4, so its \`read\` must fill the bytes at once, without a promise.`,
        );
    } catch (fault) {
      onFault(fault);
      return 0;
    }
    return count;
  };
  node.stream_ops = { ...node.stream_ops, read };
  return path;
}

function toNumbers(value: unknown): Numbers | undefined {
  if (typeof value === 'number' || typeof value === 'bigint') return Float64Array.of(Number(value));
  if (value instanceof BigInt64Array || value instanceof BigUint64Array)
    return Float64Array.from(value as Iterable<bigint>, Number);
  return ArrayBuffer.isView(value) ? (value as Numbers) : undefined;
}

function readAttributes(stored: H5.Dataset): Variable['attributes'] {
  const attributes: Variable['attributes'] = new Map();
  for (const [name, attribute] of Object.entries(stored.attrs)) {
    if (INTERNAL.test(name) || !Object.values(CLASSES).includes(attribute.metadata.type)) continue;
    const { value } = attribute;
    const found =
      attribute.metadata.type === CLASSES.string ? [value ?? []].flat().join(' ') : toNumbers(value);
    if (found !== undefined) attributes.set(name, found);
  }
  return attributes;
}

function* datasetsIn(library: Library, group: H5.Group, depth = 0): Generator<H5.Dataset> {
  for (const key of group.keys()) {
    const member = group.get(key);
    if (member instanceof library.Dataset) yield member;
    else if (member instanceof library.Group && depth < MAX_DEPTH)
      yield* datasetsIn(library, member, depth + 1);
  }
}

/** Reads boxes of values into one buffer. A new one for each, as h5wasm makes, would cost more than the reading. */
function createSlicer(module: Awaited<Library['ready']>): Slicer {
  let scratch = new Uint8Array();
  return (stored, Type, start, count) => {
    const length = Type.BYTES_PER_ELEMENT * product(count);
    const pointer = module._malloc(length);
    if (pointer === 0) throw new Error('a slice does not fit in memory');
    try {
      module.get_dataset_data(
        stored.file_id,
        stored.path,
        count.map(BigInt),
        start.map(BigInt),
        count.map(() => 1n),
        BigInt(pointer),
      );
      if (scratch.length < length) scratch = new Uint8Array(length);
      scratch.set(module.HEAPU8.subarray(pointer, pointer + length));
    } finally {
      module._free(pointer);
    }
    return new (Type as Float32ArrayConstructor)(scratch.buffer, 0, product(count));
  };
}

function toVariable(
  file: string,
  stored: H5.Dataset,
  guard: <Result>(step: () => Result) => Result,
  slice: Slicer,
): Variable[] {
  const { shape, type, size, vlen, chunks } = stored.metadata;
  const attributes = readAttributes(stored);
  const isBareDimension = String(attributes.get('NAME')).startsWith('This is a netCDF dimension but not');
  if (!shape || isBareDimension || !Object.values(CLASSES).includes(type)) return [];
  const name = stored.path.slice(1).replace('_nc4_non_coord_', '');
  const isScale = attributes.get('CLASS') === 'DIMENSION_SCALE';
  const dimensions = shape.map((length, axis) =>
    isScale && axis === 0 ? name : (stored.get_attached_scales(axis)[0]?.slice(1) ?? `unnamed_${length}`),
  );
  const isText = type === CLASSES.string;
  const rank = isText && !vlen && size === 1 ? Math.max(0, shape.length - 1) : shape.length;
  const read = async (start: number[], count: number[]): Promise<Numbers> => {
    checkSize(file, size * product(chunks ?? []), MAX_CHUNK_BYTES, 'bytes in a chunk');
    const Type = COMMON_TYPES[String(stored.dtype).slice(1)];
    if (Type && shape.length > 0 && product(count) > 0) return guard(() => slice(stored, Type, start, count));
    const ranges = start.map((index, axis): [number, number] => [index, index + count[axis]]);
    return guard(
      () => toNumbers(shape.length === 0 ? stored.value : stored.slice(ranges)) ?? new Float64Array(),
    );
  };
  const readText = async (): Promise<string[]> => {
    checkSize(file, size * product(shape), MAX_TEXT_BYTES, `characters in ${name}`);
    const strings = guard(() => [stored.value as string | string[]].flat());
    if (rank === shape.length) return strings.map((text) => text.trim());
    // Each byte has come as a letter of windows-1252, which keeps ids in ASCII as they are.
    return splitCharacters(
      Uint8Array.from(strings, (letter) => letter.charCodeAt(0) || 0),
      product(shape.slice(0, rank)),
    );
  };
  return [
    {
      name,
      dimensions: dimensions.slice(0, rank),
      shape: shape.slice(0, rank),
      attributes,
      isText,
      chunks: chunks ?? undefined,
      read,
      readText,
    },
  ];
}

export async function openHdf5(source: ByteSource): Promise<Dataset> {
  const library = await loadLibrary(source.name);
  const module = await library.ready;
  const system = module.FS as unknown as FileSystem;
  let fault: unknown;
  // By default HDF5 prints its errors and carries on, with whatever was in memory for the values.
  const guard = <Result>(step: () => Result): Result => {
    module.activate_throwing_error_handler();
    try {
      const result = step();
      if (fault) throw fault;
      return result;
    } catch (cause) {
      if (fault || cause instanceof InputError) throw fault ?? cause;
      const text = String((cause as Error)?.message ?? cause);
      if (/required filter|plugin/i.test(text))
        throw new InputError(
          `${source.name} is compressed in a way that h5wasm cannot read. Rewrite it with: nccopy -d 1`,
          { cause },
        );
      const reason = [...text.matchAll(/in \w+\(\): (.*)/g)].at(-1)?.[1] ?? text.slice(0, 100);
      throw damaged(source.name, reason.replace(/\.$/, ''), cause);
    } finally {
      module.deactivate_throwing_error_handler();
    }
  };
  const path = mount(system, source, (error) => (fault = error));
  const slice = createSlicer(module);
  let root: H5.File | undefined;
  const close = (): void => {
    root?.close();
    system.unlink(path);
  };
  try {
    const variables = guard(() => {
      const found: Variable[] = [];
      for (const stored of datasetsIn(library, (root = new library.File(path, 'r'))))
        checkSize(
          source.name,
          found.push(...toVariable(source.name, stored, guard, slice)),
          MAX_VARIABLES,
          'variables',
        );
      return found;
    });
    return { file: source.name, variables, close };
  } catch (error) {
    close();
    throw error;
  }
}
