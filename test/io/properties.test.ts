import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  blockMaxima,
  formatMaxima,
  readMaxima,
  readSeries,
  readSites,
  readStationData,
  readWorkbook,
} from '../../src/io/index';
import { looksLikeMark } from '../../src/io/text/marks';
import { InputError } from '../../src/validation/errors';
import { days, workbook } from './helpers';

const RUNS = { seed: 5, numRuns: Number(process.env.PROPERTY_RUNS ?? 200) };

const value = fc.option(
  fc
    .integer({ min: -9000, max: 500_000 })
    .map((hundredths) => hundredths / 100)
    .filter((number) => !looksLikeMark(number)),
);
const tableOf = (id) =>
  fc
    .tuple(
      fc.uniqueArray(id, { minLength: 1, maxLength: 6, selector: (text) => text.toLowerCase() }),
      fc.integer({ min: 2, max: 8 }),
    )
    .chain(([ids, count]) =>
      fc.record({
        ids: fc.constant(ids),
        years: fc.constant(Array.from({ length: count }, (_, row) => 1990 + row)),
        maxima: fc.array(fc.array(value, { minLength: ids.length, maxLength: ids.length }), {
          minLength: count,
          maxLength: count,
        }),
      }),
    )
    .filter(({ maxima }) => maxima.flat().some((cell) => cell !== null));

it('reads any layout in any dialect as the same table', () => {
  const layouts = {
    wide: ({ ids, years, maxima }, cell) => [
      ['Year', ...ids],
      ...years.map((year, row) => [year, ...maxima[row].map(cell)]),
    ],
    transposed: ({ ids, years, maxima }, cell) => [
      ['ID', ...years],
      ...ids.map((id, at) => [id, ...maxima.map((row) => cell(row[at]))]),
    ],
    long: ({ ids, years, maxima }, cell) => [
      ['station', 'year', 'value'],
      ...ids.flatMap((id, at) => years.map((year, row) => [id, year, cell(maxima[row][at])])),
    ],
  };
  const dialect = fc.record({
    layout: fc.constantFrom(...Object.keys(layouts)),
    delimiter: fc.constantFrom(',', ';', '\t', ' ', '|'),
    mark: fc.constantFrom('.', ','),
    missing: fc.constantFrom('NA', 'NaN', '-999', '-9999', ''),
    newline: fc.constantFrom('\n', '\r\n', '\r', '\n\n'),
    title: fc.constantFrom('', 'Annual maxima, 1990 to 1997\n', '# made by hand\n'),
    encoding: fc.constantFrom('utf8', 'utf16le'),
    padding: fc.constantFrom('', ' '),
    hasIndex: fc.boolean(),
  });
  const property = fc.property(
    tableOf(fc.stringMatching(/^(0\d{2,5}|[A-H]{1,3}\d)$/)),
    dialect,
    (table, form) => {
      const cell = (number) => (number === null ? form.missing : String(number).replace('.', form.mark));
      const quote = (text) =>
        text === '' || text.includes(form.delimiter) ? `"${text}"` : form.padding + text;
      const rows = layouts[form.layout](table, cell).map((row, at) =>
        form.hasIndex ? [at || '', ...row] : row,
      );
      const lines = rows.map((row) => row.map(String).map(quote).join(form.delimiter));
      const bytes = Buffer.from(`\ufeff${form.title}${lines.join(form.newline)}`, form.encoding);
      expect(readMaxima(bytes)).toEqual({ ...table, tail: 'upper', warnings: [], notices: [] });
    },
  );
  fc.assert(property, RUNS);
});

it('reads back what it writes, whatever the ids', () => {
  const id = fc.stringMatching(/^[=+\-@'a-cé,;|"#]([a-c0-9,;|"' =]{0,6}[a-c])?$/);
  const property = fc.property(tableOf(id), fc.constantFrom('upper', 'lower'), (table, tail) => {
    expect(readMaxima(formatMaxima({ ...table, tail }))).toEqual({
      ...table,
      tail,
      warnings: [],
      notices: [],
    });
  });
  fc.assert(property, RUNS);
});

it('agrees with a plain filter on blocks of any months', () => {
  const dates = days('1999-03-10', '2001-10-20');
  const month = fc.integer({ min: 1, max: 12 });
  const property = fc.property(
    month,
    month,
    fc.integer({ min: 1, max: 996 }),
    fc.boolean(),
    (from, to, step, isLower) => {
      const values = dates.map((_, day) => (day * step) % 997);
      const rows = dates.map((date, day) => `${date},${values[day]}`).reverse();
      const { series } = readSeries(`date,value\n${rows.join('\n')}`);
      const result = blockMaxima(series, {
        season: { from, to },
        minCoverage: 0,
        tail: isLower ? 'lower' : 'upper',
      });
      const pad = (number) => String(number).padStart(2, '0');
      result.years.forEach((year, row) => {
        const [start, end] = [`${year}-${pad(from)}-01`, `${to < from ? year + 1 : year}-${pad(to)}-31`];
        const inside = values.filter((_, day) => dates[day] >= start && dates[day] <= end);
        expect([result.maxima[row][0], result.validCounts[row][0]]).toEqual([
          (isLower ? Math.min : Math.max)(...inside),
          inside.length,
        ]);
      });
    },
  );
  fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns / 5 });
});

const SITES = `id,name,lon,lat,height\nA,"a, b",10°15'W,51.5,3\nB,b,-9,52,NA\n`;
const MAXIMA = 'year,A,B\n2001,1.5,2\n2002,,4\n';
const SAMPLES = [
  ...[
    SITES,
    MAXIMA,
    ',2001,2002\nA;1,5;2\n',
    'id,year,value\nA,2001,1\nB,2002,2\n',
    'station,date,v\nA,13/01/2000,1\nA,14/01/2000,2\n',
    'year month day v\n2000 1 1 5\n2000 1 2 6\n',
    'RR = rain in 0.1 mm\nQ: 0 valid, 1 suspect\nlat,lon,date,RR,Q\n,,,mm,\n1,2,20010101,5,0\n1,2,20010102,8888,1\nTotal,,,9,\n',
    '2001  1  1  6  5.5\n2001  1  1 12\n2001  1  2  6  7.5\n2001  1  2 12  1.5\n',
    '[AM Values]\n20 Jan 2001, 10.1, 1.2\n02 Dec 2001, 14.25, 1.5\n[END]\n',
    'id,lat_deg,lat_min,NS,lon_deg,lon_min,2001,2002\nA,46,30,S,7,15,1,2\n',
    `XX000000001200001TMAX${'  100  6'.repeat(31)}\n`,
  ].map((text) => Buffer.from(text)),
  workbook({
    a: [
      ['year', 'A', 'B'],
      [2001, 1, 2],
    ],
  }),
];
const edit = fc.tuple(
  fc.nat(),
  fc.nat(3),
  fc.oneof(
    fc.uint8Array({ maxLength: 2 }),
    fc.constantFrom(...',;"\n #-0').map((text) => Buffer.from(text)),
  ),
);
const damaged = fc
  .tuple(fc.constantFrom(...SAMPLES), fc.array(edit, { maxLength: 4 }))
  .map(([sample, edits]) =>
    edits.reduce((bytes, [place, removed, added]) => {
      const at = place % (bytes.length + 1);
      return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
    }, sample),
  );

it.each([
  ['random bytes', fc.uint8Array({ maxLength: 300 })],
  ['damaged files', damaged],
])('answers %s with a JSON-safe result or an InputError', async (_, files) => {
  const readers = [
    readMaxima,
    (file) => readMaxima(file, { layout: 'transposed' }),
    readSites,
    readWorkbook,
    (file) => blockMaxima(readSeries(file).series),
    (file) => blockMaxima(readSeries(file, { skip: 1, names: 'date,v', dateFormat: 'YYYYMMDD' }).series),
    (file) => readStationData({ maxima: file }),
    (file) => readStationData({ maxima: file, sites: SITES }),
    (file) => readStationData({ maxima: MAXIMA, sites: file }),
  ];
  const property = fc.asyncProperty(files, async (file) => {
    for (const read of readers) {
      try {
        const result = await read(file);
        expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
  });
  await fc.assert(property, RUNS);
});
