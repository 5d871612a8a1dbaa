import { describe, expect, it } from 'vitest';
import { blockMaxima, readSeries } from '../../src/io/index';
import { days } from './helpers';

const first = (text, options = {}) => readSeries(text, options).series[0];

function ghcnLine(month, element, cells) {
  const fields = Array.from({ length: 31 }, (_, day) => (cells[day] ?? '-9999   ').padStart(8));
  return `XX000000001${month}${element}${fields.join('')}\n`;
}

describe('readSeries', () => {
  it('reads GHCN-Daily, with its tenths and quality flags', () => {
    const text =
      ghcnLine('200002', 'TMAX', ['328  6', '555 I6', '-3H 6']) + ghcnLine('200002', 'SNOW', ['25  6']);
    expect(readSeries(text, { column: 'tmax' })).toEqual({
      series: [
        {
          id: 'XX000000001',
          dates: days('2000-02-01', '2000-02-03'),
          values: [32.8, null, -0.3],
          unit: 'degC',
        },
      ],
      column: 'TMAX',
      scale: 0.1,
      warnings: [expect.stringMatching(/1 value/)],
      notices: [{ code: 'flagged-values', message: expect.stringMatching(/1 value/) }],
    });
    expect(first(text, { column: 'SNOW' })).toMatchObject({ values: [25], unit: 'mm' });
    expect(() => readSeries(text)).toThrow(/one of: TMAX, SNOW/);
    expect(() => readSeries(text.slice(0, 100))).toThrow(/line 1, column 102/);
  });

  it("reads KNMI's layout, with the unit in its legend", () => {
    const text = [
      'SOURCE: a test; values invented',
      'YYYYMMDD = Date (YYYY=year, MM=month)',
      'TX       = Maximum (in 0.1 graden Celsius) / Maximum (in 0.1 degrees Celsius)',
      'RH       = Rain (in 0.1 mm) (-1 for <0.05 mm)',
      '',
      '# STN,YYYYMMDD,   TX,   RH',
      '',
      '  901,20000101,   -1,   -1',
      '  901,20000102,     ,   33',
    ].join('\r\n');
    expect(first(text, { column: 'TX' })).toEqual({
      id: '901',
      dates: days('2000-01-01', '2000-01-02'),
      values: [-0.1, null],
      unit: 'degC',
    });
    expect(first(text, { column: 'RH' })).toMatchObject({ values: [0, 3.3], unit: 'mm' });
    expect(first(text, { column: 'RH', scale: 0.1, unit: 'mm' }).values).toEqual([0, 3.3]);
    expect(first(text, { column: 'RH', scale: 1 }).unit).toBeUndefined();
  });

  it("reads DWD's layout, and guesses no unit", () => {
    const text =
      'STATIONS_ID;MESS_DATUM;QN_4;  FX; TXK;eor\n   9;20170101;  3;-999;  4.5;eor\n   9;20170102;  3; 2.0;-999;eor\n\x1a';
    expect(first(text, { column: 'TXK' })).toEqual({
      id: '9',
      dates: days('2017-01-01', '2017-01-02'),
      values: [4.5, null],
    });
    expect(() => readSeries(text)).toThrow(/one of: FX, TXK\.$/);
  });

  it("reads the Bureau of Meteorology's layout, without rain gathered over days", () => {
    const text =
      'Product code,Bureau of Meteorology station number,Year,Month,Day,Rainfall amount (millimetres),Period over which rainfall was measured (days),Quality\n' +
      'P,012345,1990,01,01,4.2,1,Y\nP,012345,1990,01,02,,,\nP,012345,1990,01,03,80,2,Y\n';
    expect(first(text)).toMatchObject({ id: '012345', values: [4.2, null, null], unit: 'mm' });
  });

  it("reads NOAA's daily and monthly layouts", () => {
    const daily =
      '"STATION","NAME","LATITUDE","LONGITUDE","DATE","TMAX","TMAX_ATTRIBUTES"\n"U1","A, CA US","36","-116","2018-01-01","65",",,7"\n"U1","A, CA US","36","-116","2018-01-03","165",",X,7"';
    expect(first(daily)).toEqual({
      id: 'U1',
      name: 'A, CA US',
      site: [-116, 36],
      dates: ['2018-01-01', '2018-01-03'],
      values: [65, null],
    });
    const monthly = 'STATION,DATE,EMXT,EMXT_ATTRIBUTES,TMAX\nU1,1979-01,17.2,",W,02,",4.5';
    expect(first(monthly, { column: 'EMXT' })).toMatchObject({ dates: ['1979-01'], values: [17.2] });
    expect(readSeries(monthly, { column: 'TMAX' }).warnings[0]).toMatch(/extreme is "EMXT"/);
  });

  it('reads a column a station only when told to, and names a lone station after its file', () => {
    const text = ',A,B\n2000-01-01,1,2';
    expect(() => readSeries(text)).toThrow(/layout: 'wide'/);
    expect(readSeries(text, { layout: 'wide' }).series.map(({ id, values }) => [id, values])).toEqual([
      ['A', [1]],
      ['B', [2]],
    ]);
    expect(first({ name: 'data/cork.csv', content: text }, { column: 'B' }).id).toBe('cork');
  });

  it.each([
    '2024/1/31',
    '20240131',
    '31.01.2024',
    '1/31/2024',
    '31 Jan 2024',
    '31-JAN-2024',
    '"January 31, 2024"',
    '2024-01-31T23:00:00-05:00',
  ])('reads the date %s', (date) => expect(first(`date,v\n${date},1`).dates).toEqual(['2024-01-31']));

  it('never guesses day against month', () => {
    const text = 'date,v\n01/02/2024,1\n';
    expect(() => readSeries(text)).toThrow(/line 2, column 1.*dateOrder: 'dmy'/);
    expect(first(text, { dateOrder: 'mdy' }).dates).toEqual(['2024-01-02']);
    expect(first(`${text}13/02/2024,2`).dates).toEqual(['2024-02-01', '2024-02-13']);
    expect(() => readSeries(`${text}13/02/2024,2\n02/14/2024,3`)).toThrow(/line 4.*day first/);
  });

  it('takes one date a month as monthly', () => {
    expect(first('date,v\n2000-01-31,1\n2000-02-29,2\n2000-03-31,3').dates).toEqual([
      '2000-01',
      '2000-02',
      '2000-03',
    ]);
  });

  it.each([
    ['date,v\n2023-02-29,1', /line 2, column 1: expected a date/],
    ['date,v\n45000,1', /day number/],
    ['date,v\n1/2/24,1', /four digits/],
    ['year,month,day,v\n2023,4,31,1', /column 3: expected a day of 2023-04/],
    ['date,v\n2023-01-01,1\n2023-01-03,1\n2023-01-02,1\n2023-01-03,2', /line 5, column 1: duplicate date/],
    ['date,v\n2023-01-02,1\n2023-01-01,1\n2023-01-02,1', /line 4, column 1: duplicate date/],
    ['date,v\n2023-01-01,1\n2023-02,1', /cannot be mixed/],
    ['date,v\n2023-01-01,wet', /line 2, column 2: expected a number/],
  ])('refuses %j', (text, message) => expect(() => readSeries(text)).toThrow(message));
});

describe('blockMaxima', () => {
  // Each value spells its date, so an extreme shows where its block begins or ends.
  const dates = days('1999-01-01', '2001-12-31');
  const station = { id: 'A', dates, values: dates.map((date) => Number(date.replaceAll('-', ''))) };

  it('takes calendar years', () => {
    expect(blockMaxima([station])).toEqual({
      ids: ['A'],
      years: [1999, 2000, 2001],
      maxima: [[19991231], [20001231], [20011231]],
      validCounts: [[365], [366], [365]],
      tail: 'upper',
      incomplete: [],
      warnings: [],
      notices: [],
    });
  });

  it('takes years from July, and reports the partial ones', () => {
    const { years, maxima, incomplete, warnings } = blockMaxima([station], { startMonth: 7 });
    expect([years, maxima.flat()]).toEqual([
      [1998, 1999, 2000, 2001],
      [null, 20000630, 20010630, null],
    ]);
    expect(incomplete).toEqual([
      { id: 'A', year: 1998, valid: 181, expected: 365 },
      { id: 'A', year: 2001, valid: 184, expected: 365 },
    ]);
    expect(warnings[0]).toMatch(/A in 1998 \(181 of 365\)/);
  });

  it('takes minima of a season across the new year', () => {
    const { maxima, validCounts } = blockMaxima([station], { season: { from: 12, to: 2 }, tail: 'lower' });
    expect([maxima.flat(), validCounts.flat()]).toEqual([
      [null, 19991201, 20001201, null],
      [59, 91, 90, 31],
    ]);
  });

  it('counts coverage exactly, in days or months', () => {
    const june = (count) => ({
      id: 'A',
      dates: days('2000-06-01', `2000-06-${count}`),
      values: Array(count).fill(1),
    });
    const options = { season: { from: 6, to: 6 } };
    expect([27, 26].map((count) => blockMaxima([june(count)], options).maxima[0][0])).toEqual([1, null]);
    expect(blockMaxima([{ id: 'A', dates: ['2000-06'], values: [4] }], options).maxima).toEqual([[4]]);
  });

  it('joins series of one station that agree, and refuses those that do not', () => {
    const part = (from, to) => ({
      id: 'A',
      dates: dates.slice(from, to),
      values: station.values.slice(from, to),
    });
    expect(blockMaxima([part(400), part(0, 500)])).toEqual(blockMaxima([station]));
    expect(() => blockMaxima([station, { id: 'A', dates: ['2000-01-01'], values: [0] }])).toThrow(
      /two values for 2000-01-01/,
    );
    expect(() =>
      blockMaxima([
        { ...station, unit: 'degC' },
        { ...station, id: 'B', unit: 'degF' },
      ]),
    ).toThrow(/degC but .* degF/);
  });

  it('warns of an extreme that looks like a missing-value mark', () => {
    const values = dates.map((_, day) => (day === 5 ? 9999.9 : 20));
    expect(blockMaxima([{ ...station, values }]).warnings).toEqual([expect.stringMatching(/9999.9/)]);
  });

  it.each([
    [[station], { startMonth: 13 }, /startMonth/],
    [[station], { startMonth: 2, season: { from: 1, to: 2 } }, /not both/],
    [[station], { minCoverage: 90 }, /minCoverage/],
    [[{ id: 'A', dates: ['2001-02-29'], values: [1] }], {}, /dates\[0\]/],
    [[{ id: 'A', dates: ['2001-02-28'], values: ['1'] }], {}, /values\[0\]/],
    [[], {}, /no valid value/],
  ])('refuses bad arguments (%#)', (series, options, message) =>
    expect(() => blockMaxima(series, options)).toThrow(message),
  );
});
