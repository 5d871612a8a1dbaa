const TYPES = {
  char: [2, 1, 'setUint8'],
  byte: [1, 1, 'setInt8'],
  short: [3, 2, 'setInt16'],
  int: [4, 4, 'setInt32'],
  float: [5, 4, 'setFloat32'],
  double: [6, 8, 'setFloat64'],
};

function encode(type, values) {
  const [, size, set] = TYPES[type];
  const view = new DataView(new ArrayBuffer(4 * Math.ceil((size * values.length) / 4)));
  for (let at = 0; at < values.length; at++) view[set](size * at, values[at]);
  return Buffer.from(view.buffer);
}

const integers = (...values) => encode('int', values);
const text = (value) => [integers(Buffer.byteLength(value)), encode('char', Buffer.from(value))];

function attributeList(attributes, type) {
  const entries = Object.entries(attributes).flatMap(([name, value]) => {
    if (typeof value === 'string') return [...text(name), integers(2), ...text(value)];
    const own = /scale|offset/.test(name) ? 'double' : type;
    return [...text(name), integers(TYPES[own][0], [value].flat().length), encode(own, [value].flat())];
  });
  return [integers(12, Object.keys(attributes).length), ...entries];
}

/** A classic NetCDF file. Each variable is `[type, dimensions, values, attributes]`. */
export function classicFile(dimensions, variables) {
  const names = Object.keys(dimensions);
  const stored = Object.entries(variables).map(([name, [type, along, values, attributes = {}]]) => ({
    name,
    type,
    along,
    attributes,
    bytes: encode(type, values),
  }));
  const header = (begin) =>
    Buffer.concat([
      Buffer.from('CDF\x01'),
      integers(0, 10, names.length),
      ...names.flatMap((name) => [...text(name), integers(dimensions[name])]),
      integers(0, 0, 11, stored.length),
      ...stored.flatMap(({ name, type, along, attributes, bytes }) => [
        ...text(name),
        integers(along.length, ...along.map((dimension) => names.indexOf(dimension))),
        ...attributeList(attributes, type),
        integers(TYPES[type][0], bytes.length, (begin += bytes.length) - bytes.length),
      ]),
    ]);
  return Buffer.concat([header(header(0).length), ...stored.map(({ bytes }) => bytes)]);
}
