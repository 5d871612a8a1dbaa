import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  blockMaxima,
  inspectData,
  readMaxima,
  readSeries,
  readSites,
  readStationData,
  readWorkbook,
} from '../../src/io/index';
import { InputError } from '../../src/validation/errors';
import { days, workbook } from './helpers';

const codes = ({ notices }) => notices.map(({ code }) => code);
const DATES = days('2001-01-01', '2001-02-14');
const VALUES = DATES.map((_, day) => ((day * 37) % 101) / 10);

/** A line a day, from a pattern in which <Y>, <y>, <M>, <D>, <J>, <V> and <T> (tenths) stand for the day's own. */
function lines(pattern, dates = DATES, values = VALUES) {
  const fill = (date, day) => {
    const [Y, M, D] = date.split('-');
    const fields = { Y, y: Y.slice(2), M, D, J: day + 1, V: values[day], T: Math.round(10 * values[day]) };
    return pattern.replace(/<(\w)>/g, (_, key) => fields[key]);
  };
  return `${dates.map(fill).join('\n')}\n`;
}

function reduce(text, options = {}, blockOptions = {}) {
  const file = readSeries(text, options);
  const table = blockMaxima(file.series, blockOptions);
  return {
    ...table,
    notices: [...file.notices, ...table.notices],
    warnings: [...file.warnings, ...table.warnings],
  };
}

/** The options that a refusal spells out, taking the first choice of each. */
function follow(read, file) {
  try {
    read(file);
  } catch ({ message }) {
    const found = [...message.matchAll(/`(\w+): (?:'([^']*)'|([^`]*))`/g)].reverse();
    return Object.fromEntries(found.map(([, name, text, json]) => [name, text ?? JSON.parse(json)]));
  }
  throw new Error('The file was not refused.');
}

describe('tables of series are found by their content', () => {
  it.each(
    Object.entries({
      'no header': lines('<Y>-<M>-<D>,<V>'),
      'no header, and an id first': lines('0123 <Y> <M> <D> <V>'),
      'no header, day first': lines('<D>\t<M>\t<Y>\t<V>'),
      'no header, day of the year': lines('<Y> <J> <V>'),
      'tabs mixed with spaces': `Year Mnth Day v\n${lines('<Y> <M> <D>\t<V>')}`,
      'a title that looks like values': `RAIN 0123 20010101 20010214 NOWHERE\n${lines('<Y><M><D>   <V>')}`,
      'a small table above': `Site,From,To\nA,2001-01-01,2001-02-14\n\nSite,When,Level\n${lines('A,<Y>-<M>-<D>,<V>')}`,
      'a long legend': `${'# note, with; marks\n'.repeat(500)}date v\n${lines('<Y>-<M>-<D> <V>')}`,
      'names in another language': `År;Månad;Dygn;Regn\n${lines('<Y>;<M>;<D>;<V>')}`,
      'yyyy mm dd': `yyyy,mm,dd,rain\n${lines('<Y>,<M>,<D>,<V>')}`,
      'a day of the year': `YEAR,DOY,rain\n${lines('<Y>,<J>,<V>')}`,
      'a row of widths': `agency_cd\tdatetime\tq\n5s\t20d\t14n\n${lines('USGS\t<Y>-<M>-<D>\t<V>')}`,
      'a rule': `date        rain\n----------  ----\n${lines('<Y>-<M>-<D>  <V>')}`,
      'a row of units': `date,rain\nYYYY-MM-DD,mm\n${lines('<Y>-<M>-<D>,<V>')}`,
      'a total and notes': `date,rain\n${lines('<Y>-<M>-<D>,<V>')}Total,230.1\n\n8888: not measured\nSource: made up, 2002\n`,
      'a time among spaces': `time rain\n${lines('<Y>-<M>-<D> 09:00 <V>')}`,
      'a remark after the values': `year month day rain\n${lines('<Y> <M> <D> <V>* Provisional')}`,
      'numbers as MATLAB writes them': lines('<D>.0e+000 <M>.0e+000 2.001e+003 <V>'),
      'two files end to end': ['2001-01', '2001-02']
        .map(
          (month) =>
            `Made in 2002\ndate,v\n${lines('<Y>-<M>-<D>,<V>')
              .split('\n')
              .filter((line) => line.startsWith(month))
              .join('\n')}\n`,
        )
        .join(''),
    }),
  )('%s', (_, text) => expect(readSeries(text).series).toMatchObject([{ dates: DATES, values: VALUES }]));

  it('reads blank cells in fixed widths by their position', () => {
    const text = 'date        tmax  rain\n2001-01-01  10.5   1.0\n2001-01-02         2.0\n2001-01-03  12.5\n';
    expect(['tmax', 'rain'].map((column) => readSeries(text, { column }).series[0].values)).toEqual([
      [10.5, null, 12.5],
      [1, 2, null],
    ]);
  });

  it('reads a month of days, or a year of months, in a row', () => {
    const numbers = Array.from({ length: 31 }, (_, day) => day + 1);
    const daily = `year,month,${numbers.map((day) => `d${day}`)}\n2001,2,${numbers.map((day) => (day > 28 ? '' : day / 2))}`;
    expect(reduce(daily, {}, { season: { from: 2, to: 2 } })).toMatchObject({
      maxima: [[14]],
      validCounts: [[28]],
    });
    expect(
      reduce('Year Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec Annual\n2001 1 2 3 4 5 6 7 6 5 4 3 2 48')
        .maxima,
    ).toEqual([[7]]);
  });

  it.each(
    Object.entries({
      'years of two digits': `date,v\n${lines('<M>/<D>/<y>,<V>')}`,
      'a column of such years': `year,month,day,v\n${lines('<y>,<M>,<D>,<V>')}`,
      "a spreadsheet's day numbers": `date,v\n${VALUES.map((value, day) => `${36_892 + day},${value}`).join('\n')}`,
      'rows that end early': `date,v,note\n${lines('<Y>-<M>-<D>,<V>,ok').replace(/,ok\n$/, '\n')}`,
    }),
  )('takes the advice of its first refusal: %s', (_, text) =>
    expect(readSeries(text, follow(readSeries, text)).series).toMatchObject([
      { dates: DATES, values: VALUES },
    ]),
  );

  it.each([
    ['%d_%m_%Y', '<D>_<M>_<Y>'],
    ['DDMMYYYY', '<D><M><Y>'],
    ['YYYY/DDD', '<Y>/<J>'],
    ['MM-DD-20YY hh:mm', '<M>-<D>-<y> 09:30'],
  ])('takes the date format %s', (dateFormat, pattern) =>
    expect(readSeries(`when,v\n${lines(`${pattern},<V>`)}`, { dateFormat }).series[0].dates).toEqual(DATES),
  );

  it('reads any order of columns under given names, whatever is above them', () => {
    const fields = { year: '<Y>', month: '<M>', day: '<D>', station: 'S1', rain: '<V>', _: '7' };
    const above = fc.array(
      fc.string().map((line) => line.replace(/[\r\n]/g, '')),
      { maxLength: 4 },
    );
    const property = fc.property(
      fc.shuffledSubarray(Object.keys(fields), { minLength: 6 }),
      above,
      fc.constantFrom(...',;\t |'),
      (names, title, delimiter) => {
        const text =
          title.map((line) => `${line}\n`).join('') +
          lines(names.map((name) => fields[name]).join(delimiter));
        expect(readSeries(text, { skip: title.length, names }).series).toEqual([
          { id: 'S1', dates: DATES, values: VALUES },
        ]);
      },
    );
    fc.assert(property, { seed: 17, numRuns: 40 });
  });

  it('refuses a table with no value in it', () => {
    expect(() => readSeries(`date,v\n${lines('<Y>-<M>-<D>,NA')}`)).toThrow(/has no values/);
    expect(() => readSeries(`date,v\n${lines('<Y>-<M>-<D>,-99.9')}`)).toThrow(/has no values.*-99.9/);
    expect(() => readSeries(`date,v\n${lines('<Y>-<M>-<D>,1')}`, { where: { v: 2 } })).toThrow(/No row/);
  });
});

describe('nothing is misread in silence', () => {
  const withMark = (mark, values = VALUES) =>
    `date,v\n${lines('<Y>-<M>-<D>,<V>', DATES, values.with(3, mark).with(9, mark))}`;

  it.each([8888, -99.9, 99999.9, -99, 999.9, -32768, 9.96921e36, 1e20, -99.90000153, -9999])(
    'drops and names the mark %s',
    (mark) => {
      const { series, warnings } = readSeries(withMark(mark));
      expect([series[0].values[3], warnings]).toEqual([null, [expect.stringContaining(String(mark))]]);
    },
  );

  it('keeps and names a mark that could be real, and obeys the options', () => {
    const flows = withMark(
      8888,
      VALUES.map((value) => 2000 * value + 1),
    );
    expect(readSeries(flows)).toMatchObject({
      notices: [{ code: 'possible-mark', message: expect.stringMatching(/8888.*missing/) }],
    });
    expect(readSeries(flows, { missing: [8888] })).toMatchObject({ notices: [] });
    expect(readSeries(withMark(8888), { keep: [8888] }).series[0].values[3]).toBe(8888);
    expect(readSeries(withMark(9.9)).notices).toEqual([]);
    expect(codes(readSeries(withMark(5000, VALUES.with(0, 5000))))).toEqual(['possible-mark']);
  });

  it.each([
    [32_700, 1],
    [-1, 40],
  ])('names %s, which has no telling digits, in a long record of rain', (mark, count) => {
    const dates = days('2001-01-01', '2001-12-31');
    const values = dates.map((_, day) => (day < count ? mark : day % 2 && VALUES[day % 45]));
    expect(readSeries(`date,v\n${lines('<Y>-<M>-<D>,<V>', dates, values)}`).warnings).toEqual([
      expect.stringContaining(`value ${mark} comes`),
    ]);
  });

  it('names a mark that fills much of a table of maxima', () => {
    const table = readMaxima(
      `year,A,B\n${VALUES.slice(0, 16)
        .map((value, row) => `${1990 + row},${row % 3 ? 50 + value : 8888},${60 + value}`)
        .join('\n')}`,
    );
    const report = inspectData({
      sites: [
        [0, 0],
        [1, 1],
      ],
      ids: table.ids,
      maxima: table.maxima,
    });
    for (const { notices } of [table, report])
      expect(notices[0]).toMatchObject({ code: 'possible-mark', station: 'A' });
  });

  it.each([
    'RD = dagsom in tiende millimeters/\n     total of the day in 0.1 mm\nSX = snow\n\ndate,RD',
    '24-28 RD : amount in 0.1 mm\n\ndate,RD',
    '# RD: rain (tenths of a millimetre)\ndate,RD',
    'Unit: 1/10 mm\ndate,RD',
    'All values are in tenths of mm.\ndate,RD',
    'date,RD\n,0.1 mm',
    'date,RD [0.1 mm]',
  ])('converts the tenths of %j', (top) =>
    expect(readSeries(`${top}\n${lines('<Y><M><D>,<T>')}`).series).toMatchObject([
      { values: VALUES, unit: 'mm' },
    ]),
  );

  it('does not take a precision for tenths', () => {
    const { scale, series } = readSeries(
      `RD = rain in mm, to the nearest 0.1 mm\ndate,RD\n${lines('<Y><M><D>,<V>')}`,
    );
    expect([scale, series[0].unit]).toEqual([1, 'mm']);
    expect(codes(readSeries(`RD: mm x 10\ndate,RD\n${lines('<Y><M><D>,<T>')}`))).toEqual(['possible-tenths']);
  });

  it('drops what a legend flags, and names flags that nothing explains', () => {
    const body = 'date,wind,wind_flag\n2001-01-01,5,0\n2001-01-02,80,2\n2001-01-03,6,1';
    expect(readSeries(`wind_flag: 0 = good, 1 = estimated, 2 = suspect\n${body}`).series[0].values).toEqual([
      5,
      null,
      6,
    ]);
    expect(readSeries(`# Quality codes:\n#  0 = good\n#  2 = suspect\n${body}`).series[0].values).toEqual([
      5,
      null,
      6,
    ]);
    expect(codes(readSeries(body))).toEqual(['unread-flags']);
    expect(readSeries(body, { where: 'wind_flag!=2' }).series[0].values).toEqual([5, 6]);
    const dly = `XX000000001200101PRCP  123  0${'    0P 0'.repeat(30)}`;
    expect(readSeries(dly).series[0].values.filter((value) => value !== null)).toEqual([12.3]);
  });

  it('keeps stations apart, or says that it may not have', () => {
    const later = days('2002-01-01', '2002-02-14');
    const two = (header, first, second) =>
      `${header},date,v\n${lines(`${first},<Y><M><D>,<V>`)}${lines(`${second},<Y><M><D>,<V>`, later)}`;
    expect(readSeries(two('NUM_POSTE', 991, 992)).series.map(({ id }) => id)).toEqual(['991', '992']);
    expect(readSeries(two('lat,lon', '46,8', '46.5,-8')).series).toMatchObject([
      { id: '46N_8E' },
      { id: '46.5N_8W', site: [-8, 46.5] },
    ]);
    expect(codes(readSeries(two('id,lat,lon', 'A,46,8', 'A,47,8')))).toEqual(['two-places']);
    expect(readSeries(two('ort', 'Alder', 'Birch')).warnings).toEqual([
      expect.stringMatching(/stationColumn: 'ort'/),
    ]);
    expect(readSeries(two('x,y', '10,20', '15,20')).series.map(({ id }) => id)).toEqual([
      'x10_y20',
      'x15_y20',
    ]);
    const inTurn = `# Station: Alder\ndate,v\n${lines('<Y><M><D>,<V>')}# Station: Birch\n${lines('<Y><M><D>,<V>', later)}`;
    for (const text of [inTurn, two('id,name', '1,Alder', '1,Birch')])
      expect(codes(readSeries(text))).toEqual(['possible-stations']);
    const together = `ort,date,v\n${lines('Alder,<Y><M><D>,<V>\nBirch,<Y><M><D>,1')}`;
    expect(
      readSeries(together, { stationColumn: follow(readSeries, together).stationColumn }).series,
    ).toHaveLength(2);
    const parts = [DATES, later].map((dates, at) => ({ id: 'A', dates, values: VALUES, site: [8, 46 + at] }));
    expect(codes(blockMaxima(parts))).toContain('two-places');
  });

  it("names a block that lacks the month of the station's extremes, and no other", () => {
    const without = (month) => {
      const dates = days('2001-01-01', '2006-12-31').filter((date) => !date.startsWith(month));
      return blockMaxima([
        { id: 'A', dates, values: dates.map((date) => (date.includes('-07-') ? 30 : 10)) },
      ]);
    };
    expect(without('2003-07').notices).toEqual([
      { code: 'absent-month', station: 'A', message: expect.stringMatching(/2003 \(July\)/) },
    ]);
    expect(without('2003-01').notices).toEqual([]);
  });
});

describe('shapes of data', () => {
  const january = { season: { from: 1, to: 1 } };

  it('takes several values a day, and counts a day by its share of them', () => {
    const text = `time,gust (km/h)\n${lines('<Y>-<M>-<D>T00:00,1\n<Y>-<M>-<D>T12:00,<V>')}`.replace(
      '2001-01-01T00:00,1\n',
      '',
    );
    expect(reduce(text, {}, january)).toMatchObject({ maxima: [[10]], validCounts: [[30.5]], unit: 'km/h' });
    expect(
      reduce(`year,month,day,hour,v\n${lines('<Y>,<M>,<D>,6,<V>\n<Y>,<M>,<D>,18,1')}`, {}, january).maxima,
    ).toEqual([[10]]);
    expect(
      reduce(`date,v\n${lines('<Y><M><D>,<V>\n<Y><M><D>,1.5')}`, { frequency: 'subdaily' }, january).maxima,
    ).toEqual([[10]]);
  });

  it('takes a row for each element', () => {
    const body = lines('XX000000001,<Y><M><D>,TMAX,500,,,W,\nXX000000001,<Y><M><D>,PRCP,<T>,,,W,');
    for (const header of ['', 'ID,DATE,ELEMENT,DATA_VALUE,M_FLAG,Q_FLAG,S_FLAG,OBS_TIME\n'])
      expect(readSeries(header + body, { column: 'PRCP' }).series).toMatchObject([
        { values: VALUES, unit: 'mm' },
      ]);
    const other = `date,kind,amount\n${lines('<Y><M><D>,wind,50\n<Y><M><D>,rain,<V>')}`;
    for (const options of [{ column: 'rain' }, { where: { kind: 'rain' } }])
      expect(readSeries(other, options).series[0].values).toEqual(VALUES);
    expect(() => readSeries(body)).toThrow(/one of: TMAX, PRCP/);
  });

  it('takes the calendars of climate models', () => {
    const text = `date,v\n${Array.from({ length: 30 }, (_, day) => `2004-02-${day + 1},${day}`).join('\n')}`;
    const february = { season: { from: 2, to: 2 }, minCoverage: 1 };
    expect(reduce(text, follow(readSeries, text), february).maxima).toEqual([[29]]);
    expect(reduce(text.split('\n2004-02-29')[0], { calendar: '365_day' }, february).maxima).toEqual([[27]]);
  });

  it('takes lists of peaks in their own water years', () => {
    const peaks = ['1889-00-00\t90', '2001-03-04\t31', '2002-02-11\t52', '2002-12-20\t41'];
    const usgs = reduce(
      `site_no\tpeak_dt\tpeak_va\n15s\t10d\t8s\n${peaks.map((peak) => `0999\t${peak}`).join('\n')}`,
    );
    expect([usgs.years[0], usgs.years.slice(-3), usgs.maxima.slice(-3).flat()]).toEqual([
      1889,
      [2001, 2002, 2003],
      [31, 52, 41],
    ]);
    expect(usgs.warnings).toEqual([expect.stringMatching(/October to September.*ends/)]);
    const nrfa =
      '[STATION NUMBER]\n991\n[END]\n[AM Rejected]\n2001,2001\n[END]\n[AM Values]\n20 Jan 2001, 10.1, 1.2\n02 Dec 2001, 14.25, 1.5\n[END]';
    expect(reduce(nrfa)).toMatchObject({ ids: ['991'], years: [2000], maxima: [[10.1]], unit: 'm3/s' });
    const plain = `date,flow\n${peaks.slice(1).join('\n').replaceAll('\t', ',')}`;
    expect(reduce(plain)).toMatchObject({ years: [2000, 2001, 2002], maxima: [[31], [52], [41]] });
    expect(codes(reduce(plain, {}, { startMonth: 1 }))).toContain('other-peak-years');
    expect(
      reduce('water year,date,flow\n2001,2001-03-04,31\n2002,2002-02-11,52\n2003,2002-12-20,41').years,
    ).toEqual([2001, 2002, 2003]);
  });

  it('takes the id and the place from the lines above a table', () => {
    const top =
      '# GRDC-No.: 991\n# Latitude (DD): 59.9\n# Longitude (DD): -132.9\n# Unit of measure: m3/s\nYYYY-MM-DD;hh:mm; Value';
    expect(readSeries(`${top}\n2001-01-01;--:--; 19.100`).series).toMatchObject([
      { id: '991', site: [-132.9, 59.9], unit: 'm3/s', values: [19.1] },
    ]);
  });
});

describe('tables of maxima and sites', () => {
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
