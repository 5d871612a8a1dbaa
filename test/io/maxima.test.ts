import { describe, expect, it } from 'vitest';
import { formatCsv, formatCsvRow, formatMaxima, readMaxima } from '../../src/io/index';
import { InputError } from '../../src/validation/errors';

const CLEAN = 'year,007,B\n2001,31.5,20\n2002,,21.25\n2003,-4,22\n';
const TABLE = {
  ids: ['007', 'B'],
  years: [2001, 2002, 2003],
  maxima: [
    [31.5, 20],
    [null, 21.25],
    [-4, 22],
  ],
  tail: 'upper',
  warnings: [],
  notices: [],
};
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('readMaxima', () => {
  it.each(
    Object.entries({
      'clean text': CLEAN,
      'an ArrayBuffer': new TextEncoder().encode(CLEAN).buffer,
      'a byte-order mark': Buffer.from(`\ufeff${CLEAN}`),
      'UTF-16': utf16(`\ufeff${CLEAN}`),
      'UTF-16 without a mark': utf16(CLEAN),
      'big-endian UTF-16': utf16(`\ufeff${CLEAN}`).swap16(),
      'Windows line ends': CLEAN.replaceAll('\n', '\r\n'),
      'old Mac line ends': CLEAN.replaceAll('\n', '\r'),
      tabs: CLEAN.replaceAll(',', '\t'),
      spaces: 'year   007  B\n2001  31.5  20\n2002    NA  21.25\n 2003 -4 22',
      'spaces and decimal commas': 'year 007 B\n2001 31,5 20\n2002 NA 21,25\n2003 -4 22',
      'semicolons and decimal commas': CLEAN.replaceAll(',', ';').replaceAll('.', ','),
      'quoted decimal commas': 'year,007,B\n2001,"31,5",20\n2002,,"21,25"\n2003,-4,22',
      "Excel's sep line": `sep=;\n${CLEAN.replaceAll(',', ';')}`,
      'padding and capitals': CLEAN.replaceAll(',', ' ,\u00a0').toUpperCase(),
      'empty rows and columns': CLEAN.replaceAll('\n', ',,\n\n,,,,\n'),
      'a title': `Gusts, by year\nExported,2024-01-05,\n\n${CLEAN}`,
      'a commented header': `# gusts\n# ${CLEAN}`,
      'a typographic minus': CLEAN.replace('-', '−'),
      'years out of order': 'year,007,B\n2003,-4,22\n2001,31.5,20\n2002,,21.25',
      'the year last': '007,B,Year\n31.5,20,2001\n,21.25,2002\n-4,22,2003',
      seasons: CLEAN.replace(/200(\d)/g, (year, digit) => `${year}/0${Number(digit) + 1}`),
      "R's write.csv": '"","year","007","B"\n"1",2001,31.5,20\n"2",2002,NA,21.25\n"5",2003,-4,22',
      "R's row names": '"","007","B"\n"2001",31.5,20\n"2002",NA,21.25\n"2003",-4,22',
      "R's write.table": '"007" "B"\n"2001" 31.5 20\n"2002" NA 21.25\n"2003" -4 22',
      "pandas' index, twice":
        ',Unnamed: 0,year,007,B\n0,0,2001.0,31.5,20.0\n1,1,2002.0,,21.25\n2,2,2003.0,-4.0,22.0',
      remarks: 'year,007,B,Remarks\n2001,31.5,20,checked\n2002,,21.25,\n2003,-4,22,',
      "pandas' year ends": ',007,B\n2001-12-31,31.5,20\n2002-12-31,,21.25\n2003-12-31,-4,22',
      'transposed with ids last': '2003,2002,2001,station\n-4,,31.5,007\n22,21.25,20,B',
      transposed: 'Station,2001,2002,2003\n007,31.5,,-4\nB,20,21.25,22',
      'transposed under "year"': 'year,2001,2002,2003\n007,31.5,,-4\nB,20,21.25,22',
      'transposed by R': '"","X2001","X2002","X2003"\n"007",31.5,NA,-4\n"B",20,21.25,22',
      'transposed with places': 'id,name,lon,lat,2001,2002,2003\n007,a,1,2,31.5,,-4\nB,b,3,4,20,21.25,22',
      long: 'station,year,gust\n007,2001,31.5\nB,2002,21.25\n007,2003,-4\nB,2001,20\nB,2003,22',
    }),
  )('reads %s', (_, file) => expect(readMaxima(file)).toEqual(TABLE));

  it.each(['NA', 'nan', 'N/A', '-999', '-9999', '-999.0', '-9999.9', 'null', '-'])(
    'takes %s as missing',
    (mark) => {
      expect(readMaxima(CLEAN.replace(',,', `,${mark},`))).toEqual(TABLE);
    },
  );

  it('takes further marks, as words or numbers', () => {
    expect(readMaxima('year,A,B,C\n2001,M,99.90,5', { missing: ['m', 99.9] }).maxima).toEqual([
      [null, null, 5],
    ]);
  });

  it.each([
    ['year,A\n2001,1\n\n2001,2', /line 4, column 1: duplicate year 2001; it is also on line 2/],
    ['year,A,a\n2001,1,2', /line 1, column 3: duplicate station "a"; it is also in column 2/],
    ['id,year,v\nA,2001,1\nA,2001,2', /line 3, column 2: duplicate station and year/],
    ['year,"A\nB",C\n2001,1,calm', /line 3, column 3: expected a number, got "calm"/],
    ['year,A,B\n2001,1,0x10', /column 3: expected a number/],
    ['year,A,B\n2001,1,1e999', /column 3: expected a number/],
    ['year,A,B\n2001,1,2\n2002,1', /line 3, column 3: .* has 2 cells/],
    ['year,A\n2001,1,5\n2002,2,5', /line 2, column 3: .* has 3 cells/],
    ['year,A,\n2001,1,5', /column 3: expected a station id/],
    ['year,A,B\n2001,1,2\n2oo2,1,2\n2003,1,2', /line 3, column 1: expected a year, got "2oo2"/],
    ['year,A,B\n2001,NA,-999', /has no values/],
    ['year,A,B\n2001,"1,2\n2002,1,2', /line 2: a quotation mark/],
    ['year;A;B\n2001;1,5;2.5', /decimal point, but "1,5"/],
    ['2001,31.5,20\n2002,30,21', /row of values/],
    ['year,month,A\n2001,1,5', /one row a year/],
    [',1901,1902\n2001,5,6\n2002,7,8', /layout: 'wide'.*layout: 'transposed'/],
    ['id,year,rain,gust\nA,2001,1,2', /`column` one of: rain, gust/],
    ['id,year,minimum\nA,2001,1', /tail: 'lower'/],
    ['year,A,B\n', /no data follows/],
    ['\n \n', /is empty/],
    ['data/maxima.csv', /content, not its path/],
    [new Uint8Array([0x1f, 0x8b, 8]), /gzip/],
  ])('refuses %j', (content, message) => {
    const read = () => readMaxima({ name: 'm.csv', content });
    expect(read).toThrow(InputError);
    expect(read).toThrow(message);
    expect(read).toThrow(/^m\.csv/);
  });

  it('reads 1,234 only with proof or an option', () => {
    expect(() => readMaxima('year;A;B\n2001;1,234;987')).toThrow(/line 2, column 2.*decimal: 'comma'/);
    expect(() => readMaxima('year;A;B\n2001;1.234;987')).toThrow(/decimals or thousands/);
    expect(() => readMaxima('year;A;B\n2001;1.234;9,5')).toThrow(/decimals or thousands/);
    expect(readMaxima('year;A;B\n2001;1,234;9,5').maxima).toEqual([[1.234, 9.5]]);
    expect(readMaxima('year;A;B\n2001;1.234,5;9,5').maxima).toEqual([[1234.5, 9.5]]);
    expect(readMaxima('year;A\n2001;1,234', { decimal: 'point' }).maxima).toEqual([[1234]]);
    expect(readMaxima('year;A\n2001;1,234', { decimal: 'comma' }).maxima).toEqual([[1.234]]);
  });

  it('keeps stations whose ids look like years or an index', () => {
    expect(readMaxima('year,1901,1902\n2001,5,6').ids).toEqual(['1901', '1902']);
    expect(readMaxima('X,Y\n31,6\n35,7')).toMatchObject({
      ids: ['X', 'Y'],
      warnings: [expect.stringMatching(/no column named "year"/)],
    });
  });

  it('warns of a guessed code page, and takes a given one', () => {
    const bytes = Buffer.from('year,\x8a\xe9\n2001,5', 'latin1');
    expect(readMaxima(bytes)).toMatchObject({ ids: ['Šé'], warnings: [expect.stringMatching(/`encoding`/)] });
    expect(readMaxima(bytes, { encoding: 'windows-1251' })).toMatchObject({ ids: ['Љй'], warnings: [] });
    expect(() => readMaxima(bytes, { encoding: 'klingon' })).toThrow(InputError);
  });

  it('counts lines through a long file with line breaks in its cells', () => {
    const rows = Array.from({ length: 8000 }, (_, row) => `S${row},"one\r\ntwo",2001,1\r\n`);
    expect(() => readMaxima(`id,name,year,value\r\n${rows.join('')}Z,z,2001,x`)).toThrow(
      /line 16002, column 4/,
    );
  });

  it('refuses what is too large, and unknown options', () => {
    expect(() => readMaxima(new Uint8Array(50_000_001))).toThrow(/limit is 50,000,000 bytes/);
    expect(() => readMaxima(`year,A\n2001,${'1'.repeat(1_200_000)}`)).toThrow(/characters in a line/);
    const sparse = Array.from({ length: 2300 }, (_, row) => `S${row},${row},1`).join('\n');
    expect(() => readMaxima(`id,year,value\n${sparse}`)).toThrow(/5,000,000 cells/);
    expect(() => readMaxima(CLEAN, { decimals: 'comma' })).toThrow(/unknown key/);
  });
});

describe('writing CSV', () => {
  it('guards formulas in text, but not negative numbers', () => {
    expect(formatCsvRow(['=1+1', '+A', '-B', '@C', ' =D', -1.5, NaN, null, 'a "b", c'])).toBe(
      `'=1+1,'+A,'-B,'@C,' =D,-1.5,,,"a ""b"", c"\n`,
    );
    expect(formatCsv([['a'], new Float64Array([0.1])])).toBe('a\n0.1\n');
  });

  it('marks minima so that they are never read as maxima', () => {
    const table = { ...TABLE, ids: ['=A', "'-B"], tail: 'lower', unit: 'degC' };
    const text = formatMaxima(table);
    expect(readMaxima(text)).toEqual(table);
    expect(readMaxima(text.replace('year (minima in degC)', 'year..minima.in.degC.')).tail).toBe('lower');
    expect(() => readMaxima(text, { tail: 'upper' })).toThrow(/these are minima/);
    expect(readMaxima({ name: 'minima.csv', content: CLEAN }).warnings[0]).toMatch(/read as maxima/);
  });
});
