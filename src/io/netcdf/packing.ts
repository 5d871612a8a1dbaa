import { type Dataset, type Numbers, numbersOf, readWhole, textOf, type Variable } from './dataset';

/** How a variable's stored numbers become values (CF conventions, sections 2.5.1 and 8.1). */
export interface Packing {
  /** Stored numbers that stand for a missing value. */
  marks: number[];
  /** The valid range of the stored numbers. */
  least: number;
  most: number;
  scale: number;
  offset: number;
  /** Whether the values carry only the seven digits of single precision. */
  isSingle: boolean;
}

/** Beyond this a number is a format's fill value, such as 1e20 or 9.97e36. */
export const LARGEST_VALUE = 1e15;

/** What is in cells never written, if the variable names no fill value. */
const DEFAULT_FILLS = new Map<unknown, number>([
  [Int16Array, -32_767],
  [Uint16Array, 65_535],
  [Int32Array, -2_147_483_647],
  [Uint32Array, 4_294_967_295],
]);
const UNSIGNED = new Map<unknown, Uint8ArrayConstructor | Uint16ArrayConstructor | Uint32ArrayConstructor>([
  [Int8Array, Uint8Array],
  [Int16Array, Uint16Array],
  [Int32Array, Uint32Array],
]);

const POWERS = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

const isFloating = (values: unknown): boolean =>
  values instanceof Float32Array || values instanceof Float64Array;

/** The classic format has no unsigned types, and marks them with an attribute. */
export function asStored(variable: Variable, values: Numbers): Numbers {
  const Type = textOf(variable, '_Unsigned') === 'true' ? UNSIGNED.get(values.constructor) : undefined;
  return Type ? new Type(values.buffer as ArrayBuffer, values.byteOffset, values.length) : values;
}

/** The shortest decimal that is this number in single precision: 12.3 and not 12.300000190734863. */
export function shortestSingle(value: number): number {
  const single = Math.fround(value);
  const exponent = Math.floor(Math.log10(Math.abs(single)));
  for (let digits = 6; digits <= 9 && Math.abs(exponent) < 13; digits++) {
    const shift = digits - 1 - exponent;
    const rounded =
      shift >= 0
        ? Math.round(single * POWERS[shift]) / POWERS[shift]
        : Math.round(single / POWERS[-shift]) * POWERS[-shift];
    if (Math.fround(rounded) === single) return rounded;
  }
  return single;
}

/** `sample` is any of the variable's values, from `asStored`, and shows their type. */
export function packingOf(variable: Variable, sample: Numbers): Packing {
  const isSingleFactor = variable.attributes.get('scale_factor') instanceof Float32Array;
  const factor = (name: string): number[] =>
    numbersOf(variable, name).map((value) =>
      variable.attributes.get(name) instanceof Float32Array ? shortestSingle(value) : value,
    );
  const [[scale = 1], [offset = 0]] = [factor('scale_factor'), factor('add_offset')];
  const isUnsigned = textOf(variable, '_Unsigned') === 'true';
  const toStored = (value: number): number =>
    sample instanceof Float32Array
      ? Math.fround(value)
      : isUnsigned && value < 0
        ? value + 256 ** sample.BYTES_PER_ELEMENT
        : value;
  const declared = ['_FillValue', 'missing_value'].flatMap((name) => numbersOf(variable, name)).map(toStored);
  const fill = variable.attributes.has('_FillValue') ? undefined : DEFAULT_FILLS.get(sample.constructor);

  // Limits in floating point on packed integers are meant for the unpacked values.
  const limits = (name: string): number[] =>
    numbersOf(variable, name).map((value) =>
      isFloating(variable.attributes.get(name)) && !isFloating(sample)
        ? Math.round((value - offset) / scale)
        : toStored(value),
    );
  const [least = limits('valid_min')[0] ?? -LARGEST_VALUE, most = limits('valid_max')[0] ?? LARGEST_VALUE] =
    limits('valid_range');
  return {
    marks: [...new Set([...declared, fill ?? NaN])].filter((mark) => Math.abs(mark) < LARGEST_VALUE),
    least: Math.max(-LARGEST_VALUE, Math.min(least, most)),
    most: Math.min(LARGEST_VALUE, Math.max(least, most)),
    scale,
    offset,
    isSingle: sample instanceof Float32Array || isSingleFactor,
  };
}

/** A whole variable unpacked, with NaN where it is missing. A coordinate's valid range is too often wrong to heed. */
export async function readValues(
  { file }: Dataset,
  variable: Variable,
  isCoordinate = true,
): Promise<Float64Array> {
  const stored = asStored(variable, await readWhole(file, variable));
  const { marks, scale, offset, least, most } = packingOf(variable, stored);
  // Nanoseconds since 1970 are larger than any measurement.
  const isValid = (value: number): boolean =>
    isCoordinate ? Math.abs(value) < 9e18 : value >= least && value <= most;
  const tidy =
    stored instanceof Float32Array && !/ since /.test(textOf(variable, 'units')) ? shortestSingle : Number;
  return Float64Array.from(stored, (value) =>
    isValid(value) && !marks.includes(value) ? tidy(value) * scale + offset : NaN,
  );
}
