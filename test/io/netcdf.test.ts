import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { netcdfMaxima } from '../../src/io/index';
import { dayNumber, monthOf } from '../../src/io/netcdf/time';
import { InputError } from '../../src/validation/errors';
import { classicFile } from './classic-writer';

const fixture = (name) => ({ name, content: readFileSync(`test/fixtures/netcdf/${name}`) });
const EXPECTED = JSON.parse(fixture('expected.json').content.toString());
const RUNS = { seed: 17, numRuns: Number(process.env.PROPERTY_RUNS ?? 60) };
const range = (count, from = 0) => Array.from({ length: count }, (_, index) => from + index);
const codes = ({ notices }) => notices.map(({ code }) => code);

/** Days from `start` on a grid; `value` takes the day and the cell. */
function grid({
  start = 0,
  days = 365,
  lon = [0, 1],
  lat = [50],
  value = (day, cell) => day + 1000 * cell,
  attributes = {},
  type = 'float',
  more = {},
} = {}) {
  const cells = range(lon.length * lat.length);
  return classicFile(
    { time: days, lat: lat.length, lon: lon.length, two: 2 },
    {
      time: ['double', ['time'], range(days, start), { units: 'days since 2001-01-01', bounds: 'ends' }],
      lat: ['double', ['lat'], lat],
      lon: ['double', ['lon'], lon],
      v: [
        type,
        ['time', 'lat', 'lon'],
        range(days, start).flatMap((day) => cells.map((cell) => value(day, cell))),
        attributes,
      ],
      ...more,
    },
  );
}

describe("netcdfMaxima against xarray's answers", () => {
  it.each([
    ['packed.nc', {}],
    ['time-last.nc', { column: 'tasmax' }],
    ['levels.nc', { where: { level: 500 } }],
    ['rotated.nc', {}],
    ['stations.nc', {}],
  ])('reads %s', async (name, options) => {
    for (const [tail, key] of [
      ['upper', 'maxima'],
      ['lower', 'minima'],
    ]) {
      const { years, maxima, incomplete } = await netcdfMaxima(fixture(name), { ...options, tail });
      const close = EXPECTED[name][key].map((row) =>
        row.filter((cell) => cell !== null).map((cell) => expect.closeTo(cell, 4)),
      );
      expect({ years, maxima, incomplete }).toEqual({
        years: EXPECTED[name].years,
        maxima: close,
        incomplete: [],
      });
    }
  });

  it('places cells, rotated cells and stations', async () => {
    expect(await netcdfMaxima(fixture('packed.nc'), { box: [-3, 49, 1, 51] })).toMatchObject({
      ids: ['50N_0E', '50N_2.5W'],
      sites: [
        [0, 50],
        [-2.5, 50],
      ],
      unit: 'K',
    });
    // The first is the published south-west corner of the EURO-CORDEX grid; the last is 90 degrees from the pole.
    const { sites, warnings } = await netcdfMaxima(fixture('rotated.nc'));
    expect([sites[0], sites[2]]).toEqual([
      [expect.closeTo(-10.06, 2), expect.closeTo(21.99, 2)],
      [18, 50.75],
    ]);
    expect(warnings).toEqual(['Left out 1 cell with no values.']);
    expect(await netcdfMaxima(new Blob([fixture('stations.nc').content]))).toMatchObject({
      ids: ['007', 'B12'],
      names: ['Añasco', 'Birr'],
      sites: [
        [-67.1, 18.3],
        [-7.9, 53.1],
      ],
      validCounts: [[365, 365]],
    });
  });

  it('asks for the variable and the level', async () => {
    await expect(netcdfMaxima(fixture('time-last.nc'))).rejects.toThrow(/`column` one of: other, tasmax/);
    await expect(netcdfMaxima(fixture('levels.nc'))).rejects.toThrow(/850, 500.*where: 'level=850'/);
    expect((await netcdfMaxima(fixture('time-last.nc'), { column: 'tasmax' })).validCounts[0][0]).toBe(360);
  });
});

describe('netcdfMaxima', () => {
  it('joins files along time in any order, and refuses two runs or two grids', async () => {
    const parts = [grid({ start: 200, days: 530 }), grid({ days: 200 })];
    expect((await netcdfMaxima(parts)).maxima).toEqual([
      [364, 1364],
      [729, 1729],
    ]);
    await expect(netcdfMaxima([grid(), grid()])).rejects.toThrow(/repeats 365 times of files\[0\]/);
    await expect(netcdfMaxima([grid(), grid({ start: 365, lon: [0, 2] })])).rejects.toThrow(
      /different places/,
    );
    await expect(netcdfMaxima([grid(), grid({ start: 365, attributes: { units: 'K' } })])).rejects.toThrow(
      /different units/,
    );
  });

  it('puts a day that is stamped at its end in the year of its bounds', async () => {
    const ends = ['double', ['time', 'two'], range(365).flatMap((day) => [day, day + 1])];
    expect(await netcdfMaxima(grid({ start: 1, more: { ends } }))).toMatchObject({
      years: [2001],
      maxima: [[365, 1365]],
    });
  });

  it('takes the nearest cells, a box across the 180th meridian, and every other cell', async () => {
    const file = grid({ lon: [170, 175, 180, 185, 190], lat: [10, 5, 0] });
    const at = {
      sites: [
        [-174, 4],
        [171, 11],
        [170.5, 9],
      ],
      ids: ['A', 'B', 'C'],
    };
    const nearest = await netcdfMaxima(file, { at });
    expect(nearest).toMatchObject({
      ids: at.ids,
      maxima: [[8364, 364, 364]],
      sites: [
        [-175, 5],
        [170, 10],
        [170, 10],
      ],
    });
    expect(codes(nearest)).toEqual(['shared-cell']);
    expect((await netcdfMaxima(file, { box: [174, 0, -171, 5], every: 2 })).ids).toEqual([
      '5N_175E',
      '5N_175W',
    ]);
    await expect(netcdfMaxima(file, { at: { sites: [[10, 170 - 100]] } })).rejects.toThrow(
      /outside the grid/,
    );
    await expect(netcdfMaxima(file, { box: [0, 0, 10, 10] })).rejects.toThrow(/No cell/);
  });

  it('heeds valid ranges, unsigned bytes and marks that are not declared', async () => {
    const limited = await netcdfMaxima(grid({ lon: [0], attributes: { valid_range: [0, 350] } }));
    expect([limited.maxima, codes(limited)]).toEqual([[[350]], ['flagged-values']]);
    const attributes = { _Unsigned: 'true', _FillValue: -1, scale_factor: 0.5 };
    expect((await netcdfMaxima(grid({ lon: [0], type: 'byte', attributes }))).maxima).toEqual([[127]]);
    const gappy = await netcdfMaxima(grid({ lon: [0], value: (day) => (day < 100 ? -9999 : day) }));
    expect([gappy.maxima, gappy.warnings[0]]).toEqual([[[null]], expect.stringMatching(/-9999 is taken/)]);
    const rare = await netcdfMaxima(
      grid({ lon: range(30), value: (day, cell) => (day + cell === 0 ? 9999 : cell + day / 1000) }),
    );
    expect(rare.warnings).toEqual([expect.stringMatching(/9999 comes 1 time at 50N_0E/)]);
  });

  it('reads stations that have times of their own', async () => {
    const file = classicFile(
      { station: 2, obs: 730 },
      {
        station_id: ['int', ['station'], [11, 12]],
        sizes: ['int', ['station'], [365, 365], { sample_dimension: 'obs' }],
        time: ['int', ['obs'], range(730), { units: 'days since 2001-01-01' }],
        flow: ['float', ['obs'], range(730)],
      },
    );
    expect(await netcdfMaxima(file)).toMatchObject({
      ids: ['11', '12'],
      maxima: [
        [364, null],
        [null, 729],
      ],
    });
  });

  it('reads a slice at a time', async () => {
    const file = grid({ lon: range(60), lat: range(50), type: 'int' });
    const lengths = [];
    const read = (target, at) =>
      void (lengths.push(target.length), target.set(file.subarray(at, at + target.length)));
    const { maxima } = await netcdfMaxima({ name: 'large.nc', size: file.length, read });
    expect([maxima[0].at(-1), Math.max(...lengths) < 0.95 * file.length]).toEqual([2_999_364, true]);
  });

  it('refuses a file that is cut short, or whose table would be too large', async () => {
    await expect(netcdfMaxima(grid().subarray(0, 4000))).rejects.toThrow(/damaged.*ends at byte 4,000/);
    await expect(netcdfMaxima(fixture('rotated.nc').content.subarray(0, 9000))).rejects.toThrow(
      /damaged.*truncated/,
    );
    await expect(netcdfMaxima(Buffer.from('date,rain'))).rejects.toThrow(/not a NetCDF file/);
    const time = ['double', ['time'], [0, 1, 2, 2_500_000], { units: 'days since 2001-01-01' }];
    await expect(
      netcdfMaxima(grid({ days: 4, lon: range(100), lat: range(10), more: { time } })),
    ).rejects.toThrow(/too large.*`box`/);
  });

  it('says what to install for NetCDF-4', async () => {
    vi.resetModules();
    vi.doMock('h5wasm', () => Promise.reject(new Error('absent')));
    const alone = await import('../../src/io/netcdf/netcdf-maxima');
    await expect(alone.netcdfMaxima(fixture('rotated.nc'))).rejects.toThrow(/npm install h5wasm/);
    vi.doUnmock('h5wasm');
  });
});

describe('properties of NetCDF', () => {
  it("finds the months that JavaScript's own calendar does", () => {
    const property = fc.property(fc.integer({ min: -130_000, max: 400_000 }), (days) => {
      const date = new Date(days * 86_400_000);
      expect(monthOf(dayNumber(1970, 1, 1, 'standard') + days, 'standard')).toBe(
        12 * date.getUTCFullYear() + date.getUTCMonth(),
      );
    });
    fc.assert(property, { ...RUNS, numRuns: 500 });
    expect(dayNumber(1582, 10, 15, 'standard') - dayNumber(1582, 10, 4, 'standard')).toBe(1);
  });

  it('gives one table whatever the order of the dimensions', async () => {
    const sizes = { time: 60, lat: 2, lon: 3 };
    const order = fc.shuffledSubarray(Object.keys(sizes), { minLength: 3 });
    const property = fc.asyncProperty(order, fc.integer({ min: 1, max: 96 }), async (along, step) => {
      const valueAt = ({ time, lat, lon }) => ((time + 7 * lat + 13 * lon) * step) % 97;
      const points = along.reduce(
        (found, name) =>
          found.flatMap((point) => range(sizes[name]).map((index) => ({ ...point, [name]: index }))),
        [{}],
      );
      const file = classicFile(sizes, {
        time: ['int', ['time'], range(60), { units: 'days since 2001-01-01' }],
        lat: ['float', ['lat'], range(2)],
        lon: ['float', ['lon'], range(3)],
        v: ['short', along, points.map(valueAt)],
      });
      const { sites, maxima } = await netcdfMaxima(file, { season: { from: 2, to: 2 }, box: [1, 0, 2, 1] });
      expect(maxima).toEqual([
        sites.map(([lon, lat]) => Math.max(...range(28, 31).map((time) => valueAt({ time, lat, lon })))),
      ]);
      expect(sites).toHaveLength(4);
    });
    await fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns / 3 });
  });

  it('gives the same from the kernel for single precision as from the plain loop', async () => {
    const cell = fc.oneof(fc.integer({ min: -50, max: 50 }), fc.constantFrom(NaN, 1e20, 7, -3));
    const property = fc.asyncProperty(
      fc.array(cell, { minLength: 41, maxLength: 97 }),
      fc.integer({ min: 1, max: 9 }),
      fc.constantFrom('upper', 'lower'),
      async (cells, width, tail) => {
        const value = (day, cell) => cells[(day * width + cell) % cells.length];
        const read = (type) =>
          netcdfMaxima(
            grid({ type, days: 70, lon: range(width), value, attributes: { missing_value: [7, -3] } }),
            { tail, minCoverage: 0 },
          );
        expect(await read('float')).toEqual(await read('double'));
      },
    );
    await fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns / 3 });
  });

  const damagedIn = (name, length) =>
    fc.array(fc.tuple(fc.nat(length), fc.nat(255)), { minLength: 1, maxLength: 4 }).map((edits) => {
      const { content } = fixture(name);
      for (const [at, byte] of edits) content[at] = byte;
      return content;
    });
  const signed = fc.tuple(
    fc.constantFrom('CDF\x01', 'CDF\x02', 'CDF\x05', '\x89HDF\r\n\x1a\n'),
    fc.uint8Array({ maxLength: 200 }),
  );

  it.each([
    ['random bytes', signed.map(([start, rest]) => Buffer.concat([Buffer.from(start, 'latin1'), rest]))],
    ['damaged classic files', fc.oneof(damagedIn('packed.nc', 560), damagedIn('time-last.nc', 500))],
    ['damaged NetCDF-4 files', damagedIn('rotated.nc', 20_000)],
  ])('answers %s with a JSON-safe table or an InputError', async (_, files) => {
    const property = fc.asyncProperty(files, async (file) => {
      const result = await netcdfMaxima(file).catch((error) =>
        error instanceof InputError ? {} : Promise.reject(error),
      );
      expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result);
    });
    await fc.assert(property, RUNS);
  });
});
