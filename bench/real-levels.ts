/**
 * Return levels of a real record, with own shapes and with a shared one:
 *
 *   npx jiti bench/real-levels.ts --data FOLDER [--repeats N] [holdout] [widths]
 */
import { createRandom, fitMargins, returnLevels } from '../src';
import { designEffect, SHAPE_CORRELATION_POWER } from '../src/margins/network/posterior';
import { indices, mean, quantile, standardDeviation } from '../src/numeric/sample';
import { readStations } from '../src/stations/stations';
import { column } from '../src/validation/table';
import { note, percent, readFolder, runStudies, SHAPES, type StudyOptions } from './margins';

/**
 * The share of a real record's other years that pass the 50-year levels of 20 random years. Its noise comes from the
 * choice of years, so each repeat asks about only an eighth of the stations, in turn.
 */
async function holdout({ repeats = 40, data: folder }: StudyOptions): Promise<void> {
  const data = await readFolder(folder);
  for (const repeat of indices(repeats)) {
    const random = createRandom('holdout', repeat);
    const keys = data.maxima.map(() => random());
    const order = indices(keys.length).sort((left, right) => keys[left] - keys[right]);
    const [kept, others] = [order.slice(0, 20), order.slice(20)];
    const sample = {
      ...data,
      maxima: kept.map((row) => data.maxima[row]),
      years: kept.map((row) => data.years![row]),
    };
    const sites = indices(data.sites.length).filter((site) => site % 8 === repeat % 8);
    const ids = sites.map((site) => data.ids![site]);
    for (const shape of SHAPES) {
      const { stations } = returnLevels(sample, { returnPeriod: 50, shape, stations: ids });
      for (const name of ['estimate', 'predictive'] as const) {
        const passed = stations.flatMap((station, index) =>
          others
            .flatMap((row) => data.maxima[row][sites[index]] ?? [])
            .map((value) => Number(value > station[name])),
        );
        note(
          `${shape} shape`,
          name,
          mean(passed),
          (shares) =>
            `${percent(shares)} (${((100 * standardDeviation(shares)) / Math.sqrt(shares.length)).toFixed(2)})`,
        );
      }
    }
  }
}

/** The intervals of a real record's 50-year levels, with own and shared shapes. */
async function widths({ data: folder }: StudyOptions): Promise<void> {
  const data = await readFolder(folder);
  const { upper } = readStations(data);
  const series = indices(upper.sites).map((site) => column(upper, site));
  const worth = upper.sites / designEffect(series, SHAPE_CORRELATION_POWER);
  console.log(
    `For the shape, ${upper.sites} stations are worth ${worth.toFixed(1)} independent ones.`,
    fitMargins(data, { shape: 'shared' }).shape,
  );
  for (const shape of SHAPES) {
    for (const level of [0.95, 0.9, 0.8]) {
      for (const station of returnLevels(data, { returnPeriod: 50, shape, level }).stations) {
        const row = `${shape} shape, level ${level}`;
        note(row, 'upper ends: median', station.upper, (ends) => quantile(ends, 0.5).toFixed(1));
        note(row, 'greatest', station.upper, (ends) => Math.max(...ends).toFixed(1));
        note(row, 'from 50 up', station.upper, (ends) => String(ends.filter((end) => end >= 50).length));
        note(row, 'greatest predictive', station.predictive, (ends) => Math.max(...ends).toFixed(1));
      }
    }
  }
}

void runStudies({ holdout, widths });
