import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { createRandom } from '../../src/random/index';
import { inspectData, readStationData } from '../../src/io/index';

async function irishWind() {
  const read = (name) => readFileSync(`examples/data/irish-wind/${name}.csv`);
  return (await readStationData({ maxima: read('maxima'), sites: read('sites') })).data;
}

/** GEV margins, each year's stations sharing a common shock (a max-linear model). */
function cleanData(random, years, stations, shape) {
  const frechet = () => -1 / Math.log(random());
  const sites = Array.from({ length: stations }, (_, index) => [index, 0]);
  const maxima = Array.from({ length: years }, () => {
    const shared = frechet();
    return sites.map(() => 30 + (3 * (Math.max(0.6 * shared, 0.4 * frechet()) ** shape - 1)) / shape);
  });
  return { sites, maxima };
}

describe('inspectData', () => {
  it('counts stations, years, gaps and ties', () => {
    const report = inspectData({
      sites: [
        [0, 0],
        [1, 0],
      ],
      maxima: [
        [1, 5],
        [1, null],
        [2, 6],
      ],
      years: [2001, 2002, 2004],
      unit: 'mm',
    });
    expect(report).toMatchObject({ yearCount: 3, missingShare: expect.closeTo(1 / 6), tiedShare: 1 / 4 });
    expect(report.stations[1]).toEqual({ id: '2', count: 2, min: 5, max: 6 });
    expect(report.description).toMatch(
      /^Maxima at 2 stations over 3 years \(2001 to 2004, with 1 absent\), from 1 to 6 mm/,
    );
  });

  it('finds nothing wrong with the Irish winds', async () => {
    expect(inspectData(await irishWind()).warnings).toEqual([]);
  });

  it.each([
    ['a slipped decimal point', ({ maxima }) => (maxima[3][1] *= 10), /at VAL in 1964 is an outlier/],
    ['a zero for a gap', ({ maxima }) => (maxima[3][0] = 0), /value 0 at RPT/],
    ['two marks for a gap', ({ maxima }) => (maxima[3][0] = maxima[4][0] = 999), /999 at RPT in 1965/],
    [
      'a copied column',
      ({ maxima }) => maxima.forEach((row) => (row[5] = row[2])),
      /duplicated: ROS and BIR/,
    ],
    ['a constant column', ({ maxima }) => maxima.forEach((row) => (row[5] = 7)), /same value at BIR/],
    ['one swapped site', ({ sites }) => sites[2].reverse(), /ROS: .* swapped/],
    ['all sites swapped', ({ sites }) => sites.forEach((site) => site.reverse()), /may be swapped/],
    ['a lost sign', ({ sites }) => (sites[1][0] *= -1), /VAL: .* sign/],
    [
      'a trend',
      ({ maxima }) => maxima.forEach((row, year) => row.forEach((_, at) => (row[at] += year))),
      /trend upwards/,
    ],
    [
      'disjoint records',
      ({ maxima }) => maxima.forEach((row, year) => (row[year < 9 ? 0 : 1] = null)),
      /1 pair of stations, such as RPT and VAL/,
    ],
  ])('warns of %s', async (_, spoil, message) => {
    const data = await irishWind();
    spoil(data);
    expect(inspectData(data).warnings.join('\n')).toMatch(message);
  });

  it('warns of autocorrelation', () => {
    const data = cleanData(createRandom(1), 60, 8, 0.01);
    data.maxima.forEach((row, year) => row.forEach((_, at) => (row[at] += 8 * Math.sin(year / 2))));
    expect(inspectData(data).warnings).toEqual([expect.stringMatching(/autocorrelation/)]);
  });

  it('looks at the long tail of minima', () => {
    const { sites, maxima } = cleanData(createRandom(2), 60, 10, 0.3);
    const minima = maxima.map((row) => row.map((value) => -value));
    expect(inspectData({ sites, maxima: minima, tail: 'lower' }).warnings).toEqual([]);
    expect(inspectData({ sites, maxima: minima }).warnings[0]).toMatch(/outlier/);
  });

  it('accepts a network across the 180th meridian', async () => {
    const data = await irishWind();
    const sites = data.sites.map(([longitude, latitude]) => [((longitude + 368) % 360) - 180, latitude - 70]);
    expect(inspectData({ ...data, sites }).warnings).toEqual([]);
  });

  // Four tests at 1% and the outlier rule: at most about 5%. The bound adds three standard errors.
  it.each([-0.2, 0.2, 1])('seldom warns of clean, dependent data of shape %d', (shape) => {
    const random = createRandom(3);
    const runs = 150;
    const alarms = Array.from({ length: runs }, () => inspectData(cleanData(random, 18, 24, shape))).filter(
      ({ warnings }) => warnings.length > 0,
    );
    expect(alarms.length / runs).toBeLessThan(0.05 + 3 * Math.sqrt((0.05 * 0.95) / runs));
  });

  it('refuses parts that do not fit', () => {
    expect(() => inspectData({ sites: [[0, 0]], maxima: [[1, 2]] })).toThrow(/data.maxima\[0\]/);
    expect(() => inspectData({ sites: [[0, 0]], maxima: [[1]], ids: [] })).toThrow(/data.ids/);
  });
});
