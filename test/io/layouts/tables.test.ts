import { describe, expect, it } from 'vitest';
import { readMaxima, readSeries, readSites, readStationData, readWorkbook } from '../../../src/io/index';
import { InputError } from '../../../src/validation/errors';
import { workbook } from '../helpers';
import { follow } from './helpers';

describe('tables of maxima and sites', () => {
  it.each(['-,-,-', '-,,-', '–,–,–'])(
    'leaves out the rule %s under a header of sites, and says so',
    (rule) => {
      const { ids, sites, notices } = readSites(`id,lon,lat\n${rule}\nA,1.5,50\nB,2.5,51\n`);
      expect({ ids, sites }).toEqual({
        ids: ['A', 'B'],
        sites: [
          [1.5, 50],
          [2.5, 51],
        ],
      });
      expect(notices.map(({ code }) => code)).toEqual(['skipped-lines']);
    },
  );

  it('refuses a station whose coordinates are dashes', () => {
    expect(() => readSites('id,lon,lat\nA,1.5,50\nB,-,-\n')).toThrow('station "B" has no coordinates');
  });

  it.each([
    'year,A,B\n,mm,mm\n2001,1.5,2\n2002,3,4\nMean,2.25,3\nSource: made up in 2003',
    'year,A,B\n,Alder,Birch\n2001,1.5,2\n2002,3,4\n,4.5,6',
    'station,kind,2001,2002\nA,x,1.5,3\nB,y,2,4\nTotal,,3.5,7\n\nValues are invented',
    'station,year,value\n,,mm\nA,2001,1.5\nA,2002,3\nB,2001,2\nB,2002,4\n1) a note',
  ])('finds the table in %j', (text) =>
    expect(readMaxima(text)).toMatchObject({
      ids: ['A', 'B'],
      years: [2001, 2002],
      maxima: [
        [1.5, 2],
        [3, 4],
      ],
    }),
  );

  it('takes the advice of a refusal for maxima and sites without a header', async () => {
    const maxima = 'Gusts\n2001 31.5 20\n2002 30.5 21';
    expect(readMaxima(maxima, follow(readMaxima, maxima))).toMatchObject({
      ids: ['S1', 'S2'],
      maxima: [
        [31.5, 20],
        [30.5, 21],
      ],
    });
    const sites = 'My list\nS1 46.5 -121.25 Alder Park\nS2 47.5 -120.75 Birch';
    expect(readSites(sites, follow(readSites, sites))).toMatchObject({
      sites: [
        [-121.25, 46.5],
        [-120.75, 47.5],
      ],
    });
    const options = { ...follow(readMaxima, maxima), sitesSkip: 1, sitesNames: 'id,lat,lon,name' };
    await expect(readStationData({ maxima, sites }, follow(readMaxima, maxima))).rejects.toThrow(
      /sitesSkip: 1.*sitesNames/,
    );
    expect((await readStationData({ maxima, sites }, options)).data.names).toEqual(['Alder Park', 'Birch']);
  });

  it('knows stations by their coordinates alone', async () => {
    const across = 'LAT;LON;F1;2001;2002\n46.1;7.2;1;32.4;42.4\n46.1;8.1;1;29.5;52.5';
    const long =
      'lon,lat,year,v\n7.2,46.1,2001,32.4\n7.2,46.1,2002,42.4\n8.1,46.1,2001,29.5\n8.1,46.1,2002,52.5';
    const data = {
      sites: [
        [7.2, 46.1],
        [8.1, 46.1],
      ],
      years: [2001, 2002],
      maxima: [
        [32.4, 29.5],
        [42.4, 52.5],
      ],
    };
    for (const maxima of [across, long])
      expect([readMaxima(maxima), (await readStationData({ maxima })).data]).toMatchObject([data, data]);
  });

  it.each([
    'id,lat_deg,lat_min,lon_deg,lon_min\nA,-46,30,-7,15',
    'id,lat_d,lat_m,lat_s,NS,lon_d,lon_m,lon_s,EW\nA,46,30,0,S,7,15,0,W',
    'id,Latitude,min,,Longitude,min,\nA,46,30,S,7,15,W',
    'id,lat,lat_dir,lon,lon_dir\nA,46.5,South,7.25,West',
    'id,Latitude (deg),Latitude (min),Longitude (deg),Longitude (min)\nA,-46,30,-7,15',
    'id,lat,lon\nA,463000S,0071500W',
    'STAID,STANAME,CN,LAT,LON\nA,Alder,SE,-46:30:00,-007:15:00',
    'STATION ID,LAT_GAGE,LONG_GAGE\nA,-46.5,-7.25',
    'id,lat,lon\n,degrees,degrees\nA,-46.5,-7.25\nEnd of the list',
  ])('reads the place in %j', (text) => {
    const { ids, sites, covariates } = readSites(text);
    expect([ids, sites, covariates]).toEqual([['A'], [[-7.25, -46.5]], undefined]);
  });

  it("reads GHCN's list of stations, and thousands beside decimal points", () => {
    expect(
      readSites('XXW00099901  40.7789  -73.9692   39.6    ALDER PARK                         HCN 99901'),
    ).toMatchObject({
      names: ['ALDER PARK'],
      sites: [[-73.9692, 40.7789]],
    });
    expect(readSites('id,lat,lon,elevation\nA,46.5,7.25,"1,104"').covariates).toEqual({ elevation: [1104] });
  });
});

describe('workbooks as other programs write them', () => {
  const header =
    '<row><c t="inlineStr"><is><t>date</t></is></c><c t="inlineStr"><is><r><t>ra</t></r><r><t>in</t></r></is></c></row>';
  const sheet = (cells, options?) => readWorkbook(workbook({ a: `${header}<row>${cells}</row>` }, options));

  it.each([
    ['<c s="1"><v>35430</v></c>', { properties: 'date1904="true"' }],
    ['<c s="1"><v>35430</v></c>', { properties: 'date1904="1"' }],
    ['<c s="1"><v>36892</v></c>', { hasChart: true }],
    ['<c s="1" t="d"><v>2001-01-01T00:00:00</v></c>', {}],
  ])('reads the date %s with %j, without references to cells', async (cell, options) =>
    expect((await sheet(`${cell}<c><v>5</v></c>`, options)).rows).toEqual([
      ['date', 'rain'],
      ['2001-01-01', '5'],
    ]),
  );

  it('refuses a formula that has no stored value', async () => {
    const file = await sheet('<c s="1"><v>36892</v></c><c><f>MAX(1,2)</f><v/></c>');
    expect(() => readSeries(file)).toThrow(InputError);
    expect(() => readSeries(file)).toThrow(/formula in B2/);
  });
});
