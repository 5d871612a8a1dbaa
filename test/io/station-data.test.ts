import { readFileSync } from 'node:fs';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readMaxima, readSeries, readSites, readStationData, readWorkbook } from '../../src/io/index';
import { workbook } from './helpers';

describe('readSites', () => {
  it.each([
    ['-10.25;51.5', [-10.25, 51.5]],
    ['-10,250;51,500', [-10.25, 51.5]],
    [`10°15'W;51°30'N`, [-10.25, 51.5]],
    [`10° 15′ 36″ E;0°30'00"S`, [10.26, -0.5]],
    ['W 10 15;N 51 30.0', [-10.25, 51.5]],
    ['-0:15;51:30:00', [-0.25, 51.5]],
    ['10d15m36s;51d30m00sS', [10.26, -51.5]],
    ['10.25w;51.5s', [-10.25, -51.5]],
    ['181.1;-17', [-178.9, -17]],
  ])('reads the coordinates %s', (cells, [longitude, latitude]) => {
    expect(readSites(`id;lon;lat\nA;${cells}`).sites).toEqual([
      [expect.closeTo(longitude, 12), expect.closeTo(latitude, 12)],
    ]);
  });

  it('follows a header that counts westwards', () => {
    expect(readSites('id,Latitude (°N),Longitude (°W)\nA,51,10').sites).toEqual([[-10, 51]]);
    expect(() => readSites('id,lat,lon_w\nA,51,-10')).toThrow(/either side/);
  });

  it('reads new points with covariates and no ids', () => {
    expect(readSites('x_km,y_km,Elevation,soil\n1,2,30,clay\n-999,4,NA,sand')).toEqual({
      ids: ['1', '2'],
      sites: [
        [1, 2],
        [-999, 4],
      ],
      coordinates: 'planar',
      distanceUnit: 'km',
      covariates: { elevation: [30, null] },
      warnings: [],
      notices: [],
    });
  });

  it('warns of a spoilt covariate, and of x and y that look like degrees', () => {
    const text = 'x,y,height\n-8,52,1\n-9,53,high\n-7,54,3';
    expect(readSites(text).warnings).toEqual([
      expect.stringMatching(/line 3, column 3/),
      expect.stringMatching(/like degrees/),
    ]);
    expect(readSites(text, { coordinates: 'lonlat' }).coordinates).toBe('lonlat');
  });

  it.each([
    ['id,lon,lat\nA,1,2\nA,3,4', /line 3, column 1: duplicate id "A"/],
    ['id,lon,lat\nA,1,', /line 2, column 3: station "A" has no coordinates/],
    ['id,x,y\nA,-9999,-9999', /no coordinates/],
    ['id,lon,lat\nA,-35,138', /column 3.*swapped/],
    ['id,lon,lat\nA,51°N,10°W', /column 2.*swapped/],
    ["id,lon,lat\nA,10°75',1", /expected a longitude/],
    ['id,x_km,y_m\nA,1,2', /one unit/],
    ['id,a,b\nA,1,2', /lon and lat, or x and y/],
  ])('refuses %j', (text, message) => expect(() => readSites(text)).toThrow(message));
});

describe('readStationData', () => {
  const maxima = 'year,007,b,C\n2001,1,2,\n2002,3,4,\n2003,5,6,7';
  const sites = 'id,name,x,y,height\nC,Cork,0,3,30\nunused,,,,\nB,Birr,0,2,20\n007,Athy,0,1,10';

  it('matches sites by id, not by order', async () => {
    expect(await readStationData({ maxima, sites })).toEqual({
      data: {
        ids: ['007', 'B', 'C'],
        names: ['Athy', 'Birr', 'Cork'],
        sites: [
          [0, 1],
          [0, 2],
          [0, 3],
        ],
        coordinates: 'planar',
        covariates: { height: [10, 20, 30] },
        years: [2001, 2002, 2003],
        maxima: [
          [1, 2, null],
          [3, 4, null],
          [5, 6, 7],
        ],
        tail: 'upper',
      },
      warnings: [],
      notices: [],
    });
  });

  it('reads the Irish example', async () => {
    const read = (name) => readFileSync(`examples/data/irish-wind/${name}.csv`);
    const { data } = await readStationData({ maxima: read('maxima'), sites: read('sites') });
    expect([data.ids[1], data.names[1], data.sites[1], data.maxima[0][1]]).toEqual([
      'VAL',
      'Valentia',
      [-10.25, 51.9333],
      24.21,
    ]);
  });

  it.each([
    [maxima.replace('007', 'X007'), sites],
    [maxima.replace('007', '7'), sites],
    [maxima, sites.replace('007', '7')],
  ])('restores an id that R or a spreadsheet changed, with a warning', async (maxima, sites) => {
    const { data, warnings } = await readStationData({ maxima, sites });
    expect([data.ids[0], data.sites[0], warnings]).toEqual(['007', [0, 1], [expect.stringMatching(/spell/)]]);
  });

  it('never gives two stations one site', async () => {
    await expect(readStationData({ maxima: maxima.replace('b', '7'), sites })).rejects.toThrow(
      /"7" has no coordinates/,
    );
    await expect(readStationData({ maxima, sites: sites.replace('0,3', '0,2') })).rejects.toThrow(
      /same coordinates/,
    );
    await expect(readStationData({ maxima, sites: 'x,y\n0,1\n0,2\n0,3' })).rejects.toThrow(
      /never by their order/,
    );
  });

  it('excludes stations and cuts the period', async () => {
    const { data, warnings } = await readStationData(
      { maxima, sites },
      { exclude: ['athy'], years: { to: 2002 } },
    );
    expect(data).toMatchObject({
      ids: ['B'],
      years: [2001, 2002],
      maxima: [[2], [4]],
      covariates: { height: [20] },
    });
    expect(warnings).toEqual(['Left out 1 station with no values: C.']);
    await expect(readStationData({ maxima, sites }, { exclude: ['Z'] })).rejects.toThrow(/no station "Z"/);
    await expect(readStationData({ maxima, sites }, { years: { from: 2010 } })).rejects.toThrow(
      /leaves no year/,
    );
  });

  it('refuses a station without coordinates, unless it is excluded', async () => {
    const files = { maxima: { name: 'm.csv', content: maxima.replace('C', 'D') }, sites };
    await expect(readStationData(files)).rejects.toThrow(
      /^m.csv, line 1, column 4: station "D" has no coordinates/,
    );
    expect((await readStationData(files, { exclude: ['D'] })).data.ids).toEqual(['007', 'B']);
  });
});

describe('workbooks', () => {
  const maxima = [['Gusts'], [], ['year', '007', 'B'], [2001, 1.234, 2], [2002, 3, '#N/A']];
  const sites = [
    ['id', 'lon', 'lat'],
    ['B', 3, 4],
    ['007', 1, 2],
  ];

  it('finds both tables in one workbook', async () => {
    const file = workbook({ Sites: sites, Maxima: maxima });
    const { data } = await readStationData({ maxima: file, sites: file }, { decimal: 'comma' });
    expect(data).toMatchObject({
      ids: ['007', 'B'],
      sites: [
        [1, 2],
        [3, 4],
      ],
      maxima: [
        [1.234, 2],
        [3, null],
      ],
    });
    await expect(readWorkbook(file)).rejects.toThrow(/`sheet` one of: Sites, Maxima/);
    expect(readSites(await readWorkbook(file, { sheet: 'sites' })).ids).toEqual(['B', '007']);
    expect(() => readMaxima(file)).toThrow(/readWorkbook/);
  });

  it('reads date cells, and reports error cells', async () => {
    const dated = await readWorkbook(
      workbook({
        notes: [['Read me']],
        a: [
          ['date', 'rain'],
          [new Date('2024-02-01'), 5],
        ],
      }),
    );
    expect(readSeries(dated).series[0].dates).toEqual(['2024-02-01']);
    const broken = await readWorkbook(workbook({ a: [...maxima, [2003, '#DIV/0!', 1]] }));
    expect(() => readMaxima(broken)).toThrow(/line 6, column 2: expected a number, got "#DIV\/0!"/);
  });

  it('refuses what is damaged, or no workbook', async () => {
    await expect(readWorkbook(workbook({ a: maxima }).slice(0, 400))).rejects.toThrow(/damaged/);
    await expect(readWorkbook(zipSync({ 'a.csv': strToU8('1') }))).rejects.toThrow(/not an .xlsx/);
    await expect(readWorkbook('year,A')).rejects.toThrow(/not an .xlsx/);
  });

  it.each([
    '<row r="1000000"><c r="XFD1000000"><v>1</v></c></row>',
    '<row r="1"><c r="XFD1"><v>1</v></c></row><row r="900000"><c r="A900000"><v>1</v></c></row>',
    '<row r="4000000000"/>',
  ])('refuses the vast, empty sheet %s', async (xml) => {
    await expect(readWorkbook(workbook({ a: xml }))).rejects.toThrow(/5,000,000 cells/);
  });

  it('refuses a part that declares too many bytes', async () => {
    const file = workbook({ a: maxima });
    new DataView(file.buffer).setUint32(22, 300_000_000, true);
    await expect(readWorkbook(file)).rejects.toThrow(/once unpacked/);
  });
});
