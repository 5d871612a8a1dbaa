import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readSeries } from '../../../src/io/index';
import { codes, DATES, follow, lines, reduce, VALUES } from './helpers';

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
