/** The classic formats CDF-1, CDF-2 and CDF-5, from Unidata's "NetCDF File Format Specifications". */
import { checkSize } from '../text/limits';
import { type Dataset, type Numbers, product, splitCharacters, stridesOf, type Variable } from './dataset';
import { type ByteSource, damaged } from './source';

/** By the format's code for each type, less one. The second is text. */
const TYPES = [
  Int8Array,
  Uint8Array,
  Int16Array,
  Int32Array,
  Float32Array,
  Float64Array,
  Uint8Array,
  Uint16Array,
  Uint32Array,
  BigInt64Array,
  BigUint64Array,
];
type StoredType = (typeof TYPES)[number];
const CHARACTER = 2;
const TAGS = { dimensions: 10, variables: 11, attributes: 12 };
const HEADER_BYTES = { first: 65_536, most: 67_108_864 };
const MAX_RANK = 32;
const MAX_TEXT_BYTES = 100_000_000;
/** Runs of values this short and this close together are fetched in one read, up to this many bytes. */
const WINDOW = { gap: 16_384, bytes: 4_194_304 };

const padded = (bytes: number): number => 4 * Math.ceil(bytes / 4);

/** Turns big-endian bytes into numbers, in place. They start their buffer. */
function decode({ buffer, length: bytes }: Uint8Array<ArrayBuffer>, Type: StoredType): Numbers {
  const size = Type.BYTES_PER_ELEMENT;
  const length = bytes / size;
  const view = new DataView(buffer);
  // Node swaps bytes several times faster than a loop can.
  const native = (globalThis as Partial<typeof globalThis>).Buffer?.from(buffer, 0, bytes);
  if (native && (size === 2 || size === 4)) native[size === 2 ? 'swap16' : 'swap32']();
  else if (size === 2) swapShorts(view, length);
  else if (size === 4) swapWords(view, length);
  else if (size === 8) {
    const numbers = new Float64Array(buffer, 0, length);
    if (Type === Float64Array) for (let at = 0; at < length; at++) numbers[at] = view.getFloat64(8 * at);
    else for (let at = 0; at < length; at++) numbers[at] = Number(view.getBigInt64(8 * at));
    return numbers;
  }
  return new (Type as Float32ArrayConstructor)(buffer, 0, length);
}

function swapShorts(view: DataView, length: number): void {
  const shorts = new Int16Array(view.buffer, 0, length);
  for (let at = 0; at < shorts.length; at++) shorts[at] = view.getInt16(2 * at);
}

function swapWords(view: DataView, length: number): void {
  const words = new Int32Array(view.buffer, 0, length);
  for (let at = 0; at < words.length; at++) words[at] = view.getInt32(4 * at);
}

/** The header is longer than the bytes at hand. */
class NeedsMore extends Error {}

class HeaderReader {
  private at = 4;
  private readonly view: DataView;
  private readonly version: number;

  constructor(
    private readonly source: ByteSource,
    private readonly bytes: Uint8Array<ArrayBuffer>,
  ) {
    this.view = new DataView(bytes.buffer);
    this.version = bytes[3];
  }

  private take(length: number): number {
    const start = this.at;
    this.at += padded(length);
    if (this.at > this.source.size) throw damaged(this.source.name, 'its header runs past its end');
    if (this.at > this.bytes.length) throw new NeedsMore();
    return start;
  }

  integer(isLong = false): number {
    return isLong ? Number(this.view.getBigUint64(this.take(8))) : this.view.getUint32(this.take(4));
  }

  count(): number {
    return this.integer(this.version === 5);
  }

  offset(): number {
    return this.integer(this.version > 1);
  }

  type(): { code: number; Type: StoredType } {
    const code = this.integer();
    if (!TYPES[code - 1]) throw damaged(this.source.name, `its header has the unknown type ${code}`);
    return { code, Type: TYPES[code - 1] };
  }

  private slice(length: number): Uint8Array<ArrayBuffer> {
    const start = this.take(length);
    return this.bytes.slice(start, start + length);
  }

  text(): string {
    return new TextDecoder().decode(this.slice(this.count())).replace(/\0[^]*/, '');
  }

  list<Item>(tag: number, readItem: () => Item): Item[] {
    const [found, length] = [this.integer(), this.count()];
    if ((found !== tag && length > 0) || length > HEADER_BYTES.most / 1000)
      throw damaged(this.source.name, 'its header is garbled');
    return Array.from({ length }, readItem);
  }

  attributes(): Variable['attributes'] {
    const readAttribute = (): [string, string | Numbers] => {
      const [name, { code, Type }] = [this.text(), this.type()];
      return [
        name,
        code === CHARACTER ? this.text() : decode(this.slice(this.count() * Type.BYTES_PER_ELEMENT), Type),
      ];
    };
    return new Map(this.list(TAGS.attributes, readAttribute));
  }
}

interface Stored {
  name: string;
  dimensions: { name: string; length: number }[];
  attributes: Variable['attributes'];
  code: number;
  Type: StoredType;
  begin: number;
}

function parseHeader(
  source: ByteSource,
  bytes: Uint8Array<ArrayBuffer>,
): { records: number; stored: Stored[] } {
  const header = new HeaderReader(source, bytes);
  const records = header.count();
  const known = header.list(TAGS.dimensions, () => ({ name: header.text(), length: header.count() }));
  header.attributes();
  const stored = header.list(TAGS.variables, () => {
    const [name, rank] = [header.text(), header.count()];
    const dimensions = Array.from({ length: Math.min(rank, MAX_RANK) }, () => known[header.count()]);
    if (
      rank > MAX_RANK ||
      dimensions.some((dimension, axis) => !dimension || (axis > 0 && dimension.length === 0))
    )
      throw damaged(source.name, `the dimensions of ${name} are garbled`);
    const [attributes, type] = [header.attributes(), header.type()];
    header.count(); // its size, which cannot hold over 4 GB and is worked out again
    return { name, dimensions, attributes, ...type, begin: header.offset() };
  });
  return { records, stored };
}

async function readHeader(source: ByteSource): Promise<ReturnType<typeof parseHeader>> {
  for (let length = HEADER_BYTES.first; ; length *= 4) {
    checkSize(source.name, length, HEADER_BYTES.most, 'bytes of header');
    const bytes = new Uint8Array(Math.min(length, source.size));
    await source.read(bytes, 0);
    try {
      return parseHeader(source, bytes);
    } catch (error) {
      if (!(error instanceof NeedsMore)) throw error;
    }
  }
}

/** Where each unbroken run of a box starts, and the length that they share, in bytes. */
function runsOf(
  begin: number,
  strides: number[],
  size: number,
  start: number[],
  count: number[],
): { positions: number[]; length: number } {
  let [axes, length] = [count.length, size];
  while (axes > 0 && strides[axes - 1] === length) length *= count[--axes];
  let positions = [start.reduce((position, index, axis) => position + index * strides[axis], begin)];
  for (let axis = 0; axis < axes; axis++)
    positions = positions.flatMap((position) =>
      Array.from({ length: count[axis] }, (_, index) => position + index * strides[axis]),
    );
  return { positions, length };
}

async function readRuns(
  source: ByteSource,
  { positions, length }: ReturnType<typeof runsOf>,
  bytes: Uint8Array,
): Promise<void> {
  for (let first = 0, last = 0; first < positions.length; first = ++last) {
    const isNear = (run: number): boolean =>
      length < WINDOW.gap &&
      positions[run] - positions[run - 1] - length < WINDOW.gap &&
      positions[run] + length - positions[first] < WINDOW.bytes;
    while (isNear(last + 1)) last++;
    if (last === first) {
      await source.read(bytes.subarray(first * length, (first + 1) * length), positions[first]);
      continue;
    }
    const window = new Uint8Array(positions[last] + length - positions[first]);
    await source.read(window, positions[first]);
    for (let run = first; run <= last; run++) {
      const from = positions[run] - positions[first];
      bytes.set(window.subarray(from, from + length), run * length);
    }
  }
}

export async function openClassic(source: ByteSource): Promise<Dataset> {
  const { records: declared, stored } = await readHeader(source);
  // Variables along the unlimited dimension are interleaved, one record of each at a time.
  const interleaved = stored.filter(({ dimensions }) => dimensions[0]?.length === 0);
  const sizes = interleaved.map(
    ({ dimensions, Type }) =>
      Type.BYTES_PER_ELEMENT * product(dimensions.slice(1).map(({ length }) => length)),
  );
  const recordBytes = sizes.length === 1 ? sizes[0] : sizes.reduce((total, size) => total + padded(size), 0);
  const isStreamed = declared === 2 ** 32 - 1 && interleaved.length > 0;
  const records = isStreamed
    ? Math.max(0, Math.floor((source.size - interleaved[0].begin) / recordBytes))
    : declared;

  let scratch = new Uint8Array();
  const variables = stored.map(({ name, dimensions, attributes, code, Type, begin }): Variable => {
    const size = Type.BYTES_PER_ELEMENT;
    const shape = dimensions.map(({ length }) => length || records);
    const strides = stridesOf(shape).map((stride, axis) =>
      dimensions[axis].length === 0 ? recordBytes : size * stride,
    );
    const end = shape.reduce(
      (position, length, axis) => position + (length - 1) * strides[axis],
      begin + size,
    );
    if (product(shape) > 0 && !(end <= source.size))
      throw damaged(
        source.name,
        `it ends at byte ${source.size.toLocaleString('en')}, but ${name} runs to ${end.toLocaleString('en')}`,
      );
    const readBytes = async (start: number[], count: number[]): Promise<Uint8Array<ArrayBuffer>> => {
      const length = size * product(count);
      if (scratch.length < length) scratch = new Uint8Array(length);
      await readRuns(source, runsOf(begin, strides, size, start, count), scratch);
      return scratch.subarray(0, length);
    };
    const isText = code === CHARACTER;
    const kept = isText ? shape.slice(0, -1) : shape;
    return {
      name,
      dimensions: dimensions.slice(0, kept.length).map((dimension) => dimension.name),
      shape: kept,
      attributes,
      isText,
      read: async (start, count) => decode(await readBytes(start, count), Type),
      async readText() {
        checkSize(source.name, product(shape), MAX_TEXT_BYTES, `characters in ${name}`);
        return splitCharacters(
          await readBytes(
            shape.map(() => 0),
            shape,
          ),
          product(kept),
        );
      },
    };
  });
  return { file: source.name, variables, close: () => {} };
}
