/**
 * Whether simulated data, once treated, is as dependent as data whose trend was taken out:
 *
 *   npx jiti bench/detrending.ts [--repeats N]
 */
import { brownResnick, createRandom, frechetToGev } from '../src';
import { moveMargin } from '../src/margins/drift';
import { unitScores } from '../src/margins/unit-scores';
import { dot } from '../src/numeric/dense';
import { indices, mean, standardDeviation } from '../src/numeric/sample';
import { observe } from '../src/selection/observed';
import { createDetrender } from '../src/selection/statistics/detrending';
import { drawColumns, emptyColumns } from '../src/simulate/draw';
import { fitStationMargins } from '../src/stations/fit-margins';
import { readStations } from '../src/stations/stations';
import { column, toRows, type Columns } from '../src/validation/table';
import { BENCHMARK_SITES, note, runStudies, type StudyOptions } from './margins';
import { KINDS, LAYOUT, MARGIN, pairsAt } from './climates';

/** The mean correlation of normal scores, on 18 years: in detrended data, and in simulated data with and without its treatment. */
function treatment({ repeats = 200 }: StudyOptions): void {
  const pairs = pairsAt(0, Infinity);
  const describe = (values: number[]): string =>
    `${mean(values).toFixed(4)} (${(standardDeviation(values) / Math.sqrt(values.length)).toFixed(4)})`;
  function correlationOf(data: Columns): number {
    const scores = indices(data.sites).map((site) => unitScores(column(data, site)));
    return mean(pairs.map(([first, second]) => dot(scores[first], scores[second])));
  }
  for (const [kind, climate] of Object.entries(KINDS)) {
    for (const step of [0, 0.7]) {
      const { margin = MARGIN, drift } = climate;
      const grid = step * margin.scale;
      for (const repeat of indices(repeats)) {
        const random = createRandom('treatment', repeat);
        const draws = drawColumns(
          brownResnick,
          { range: 1.5, smooth: 1 },
          LAYOUT,
          random,
          emptyColumns(18, LAYOUT.count),
        );
        const maxima = toRows(draws).map((row, year) =>
          row.map((z) => {
            const value = frechetToGev(z, moveMargin(margin, drift, year));
            return grid > 0 ? grid * Math.round(value / grid) : value;
          }),
        );
        const stations = readStations({ sites: BENCHMARK_SITES, maxima });
        const fitted = fitStationMargins(stations, { trend: drift!.kind, shape: 'shared' });
        const { template, detrending } = observe(stations, fitted, 'ranks');
        const [row, observed] = [`${kind}, rounded to ${step} scales`, correlationOf(template)];
        note(row, 'untreated less observed', correlationOf(draws) - observed, describe);
        note(
          row,
          'treated less observed',
          correlationOf(createDetrender(detrending!, template)(draws, random)) - observed,
          describe,
        );
      }
    }
  }
}

void runStudies({ treatment });
