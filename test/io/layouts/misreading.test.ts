import { describe, expect, it } from 'vitest';
import { blockMaxima, inspectData, readMaxima, readSeries } from '../../../src/io/index';
import { days } from '../helpers';
import { codes, DATES, follow, lines, VALUES } from './helpers';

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
