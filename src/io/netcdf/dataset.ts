import { checkSize } from '../text/limits';

export type Numbers =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/** A variable of either format. Nothing is read until it is asked for. */
export interface Variable {
  name: string;
  dimensions: string[];
  shape: number[];
  attributes: Map<string, string | Numbers>;
  /** Characters have the length of their strings as a last dimension; `dimensions` and `shape` leave that out. */
  isText: boolean;
  /** The shape of the pieces that are stored, and compressed, together. */
  chunks?: number[];
  /** A box of values as stored, with the last dimension running fastest. The next read may overwrite them. */
  read(start: number[], count: number[]): Promise<Numbers>;
  readText(): Promise<string[]>;
}

export interface Dataset {
  file: string;
  variables: Variable[];
  close(): void;
}

/** The most values of a coordinate, or of any other variable that is read whole. */
const MAX_WHOLE = 30_000_000;

export function product(sizes: readonly number[]): number {
  return sizes.reduce((total, size) => total * size, 1);
}

/** How far apart neighbours along each dimension lie. */
export function stridesOf(shape: readonly number[]): number[] {
  return shape.map((_, axis) => product(shape.slice(axis + 1)));
}

export function textOf(variable: Variable | undefined, name: string): string {
  const value = variable?.attributes.get(name);
  return typeof value === 'string' ? value.trim() : '';
}

/** Some writers put numbers in text: `missing_value = "-9999"`. */
export function numbersOf(variable: Variable | undefined, name: string): number[] {
  const value = variable?.attributes.get(name) ?? [];
  return typeof value === 'string' ? [parseFloat(value)].filter(Number.isFinite) : Array.from(value);
}

export function checkWhole(file: string, { name, shape }: Variable): void {
  checkSize(file, product(shape), MAX_WHOLE, `values in ${name}`);
}

export function readWhole(file: string, variable: Variable): Promise<Numbers> {
  checkWhole(file, variable);
  return variable.read(
    variable.shape.map(() => 0),
    variable.shape,
  );
}

/** Strings of one length, laid end to end and padded with zeros or spaces. */
export function splitCharacters(bytes: Uint8Array, count: number): string[] {
  const [decoder, length] = [new TextDecoder(), bytes.length / count];
  return Array.from({ length: count }, (_, index) =>
    decoder
      .decode(bytes.subarray(index * length, (index + 1) * length))
      .split('\0')[0]
      .trim(),
  );
}
