/** A value as JSON can hold it. Whatever JSON would lose becomes an object with the key `$`. */
export type Encoded = null | boolean | number | string | Encoded[] | { [key: string]: Encoded };

const TYPED_ARRAYS = {
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  BigInt64Array,
  BigUint64Array,
};

function toBase64({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  let text = '';
  for (let start = 0; start < byteLength; start += 8192) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + 8192));
  }
  return btoa(text);
}

function fromBase64(base64: string): ArrayBuffer {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes.buffer;
}

function mapValues<From, To>(object: Record<string, From>, map: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value)]));
}

/** Encodes plain data, typed arrays, maps, sets, `undefined` and every number, without loss. */
export function encode(value: unknown): Encoded {
  if (typeof value === 'number') {
    if (Object.is(value, -0)) return { $: 'number', value: '-0' };
    return Number.isFinite(value) ? value : { $: 'number', value: String(value) };
  }
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'bigint') return { $: 'bigint', value: String(value) };
  if (typeof value !== 'object') return { $: 'undefined' };
  if (Array.isArray(value)) return Array.from(value, encode);
  if (value instanceof Map) return { $: 'Map', value: Array.from(value, encode) };
  if (value instanceof Set) return { $: 'Set', value: Array.from(value, encode) };
  if (ArrayBuffer.isView(value))
    return { $: (value as Uint8Array)[Symbol.toStringTag], value: toBase64(value) };
  const fields = mapValues(value as Record<string, unknown>, encode);
  return '$' in fields ? { $: 'object', value: fields } : fields;
}

export function decode(encoded: Encoded): unknown {
  if (typeof encoded !== 'object' || encoded === null) return encoded;
  if (Array.isArray(encoded)) return encoded.map(decode);
  if (!('$' in encoded)) return mapValues(encoded, decode);
  const { $: kind, value } = encoded;
  if (kind === 'undefined') return undefined;
  if (kind === 'number') return Number(value);
  if (kind === 'bigint') return BigInt(value as string);
  if (kind === 'Map') return new Map(decode(value) as [unknown, unknown][]);
  if (kind === 'Set') return new Set(decode(value) as unknown[]);
  if (kind === 'object') return mapValues(value as Record<string, Encoded>, decode);
  return new TYPED_ARRAYS[kind as keyof typeof TYPED_ARRAYS](fromBase64(value as string));
}

/** A 64-bit checksum against accidents, not forgery. Each step is a bijection, so one changed character shows. */
export function checksum(text: string): string {
  let first = 0x811c9dc5;
  let second = text.length;
  for (let index = 0; index < text.length; index++) {
    first = Math.imul(first ^ text.charCodeAt(index), 0x9e3779b1);
    first ^= first >>> 15;
    second = Math.imul(second + first, 0x85ebca6b);
    second ^= second >>> 13;
  }
  return [first, second].map((word) => (word >>> 0).toString(16).padStart(8, '0')).join('');
}
