/**
 * The accuracy of margins with a trend or a shared shape, on simulated records:
 *
 *   npx jiti bench/climate.ts [--repeats N] [warming] [ratio] [kinds] [sharing]
 *
 * A cell of coverage gives the percentage covered, then those in which the truth lay below and above the interval.
 */
import {
  brownResnick,
  compareClimates,
  fitMargins,
  gevCdf,
  gevQuantile,
  jointExceedanceAt,
  returnLevels,
} from '../src';
import { moveMargin } from '../src/margins/drift';
import { rankFrechetColumn } from '../src/margins/ranks';
import { indices, mean, quantile } from '../src/numeric/sample';
import { upperColumns } from '../src/selection/checks/plan';
import { readStations } from '../src/stations/stations';
import { column, type Columns } from '../src/validation/table';
import {
  BENCHMARK_SITES,
  knownResult,
  note,
  percent,
  record,
  runStudies,
  SHAPES,
  type StudyOptions,
} from './margins';
import { FIRST, KINDS, LAST, LAYOUT, MARGIN, pairsAt, RANGE, simulateClimate, WARMING } from './climates';

/** The F-madogram's extremal coefficient on ranks, averaged over pairs. */
function coefficientOf(data: Columns, pairs: number[][]): number {
  const uniform = indices(data.sites).map((site) =>
    rankFrechetColumn(column(data, site)).map((z) => Math.exp(-1 / z)),
  );
  const madograms = pairs.map(
    ([first, second]) => mean(uniform[first].map((u, year) => Math.abs(u - uniform[second][year]))) / 2,
  );
  return mean(madograms.map((madogram) => (1 + 2 * madogram) / (1 - 2 * madogram)));
}

const average = (values: number[]): string => mean(values).toFixed(3);
const largest = (values: number[]): string => Math.max(...values).toFixed(3);

/** Warming of three degrees in 60 years. The ratio is for passing the first year's 50-year level, as a threshold. */
async function warming({ repeats = 300 }: StudyOptions): Promise<void> {
  const pairs = pairsAt(1.75, 2.25);
  const now = moveMargin(MARGIN, WARMING, LAST - FIRST);
  const threshold = gevQuantile(0.98, MARGIN);
  for (const repeat of indices(repeats)) {
    const data = simulateClimate(`warming ${repeat}`, { drift: WARMING });
    const before = coefficientOf(readStations(simulateClimate(`warming ${repeat}`, {})).upper, pairs);
    note('no warming', 'coefficient', before, average);
    note('trend ignored', 'coefficient', coefficientOf(readStations(data).upper, pairs), average);
    for (const shape of SHAPES) {
      const row = `${shape} shape`;
      const result = knownResult(data, RANGE, { trend: 'shift', shape });
      const after = coefficientOf(upperColumns(result), pairs);
      note(row, 'coefficient', after, average);
      note(row, 'largest difference', Math.abs(after - before), largest);
      record(row, 'trend', WARMING.shift, result.trend!.slope);
      const stations = indices(4).map((step) => result.data.ids[(repeat + 6 * step) % LAYOUT.count]);
      for (const level of returnLevels(result, { returnPeriod: 50, stations }).stations) {
        record(row, 'level', gevQuantile(0.98, now), level);
        note(row, 'estimate passed', 1 - gevCdf(level.estimate, now), percent);
        note(row, 'predictive passed', 1 - gevCdf(level.predictive, now), percent);
      }
      for (const id of stations.slice(0, 2)) {
        const { ratio } = await compareClimates(result, {
          thresholds: threshold,
          stations: [id],
          from: FIRST,
          to: LAST,
        });
        record(row, 'ratio', (1 - gevCdf(threshold, now)) / 0.02, ratio);
      }
    }
  }
}

/** The same for at least 6 of the 24 stations, with the dependence known. */
async function ratio({ repeats = 100 }: StudyOptions): Promise<void> {
  const thresholds = gevQuantile(0.98, MARGIN);
  const chances = [];
  for (const change of [0, LAST - FIRST]) {
    const returnPeriod = 1 / (1 - gevCdf(thresholds, moveMargin(MARGIN, WARMING, change)));
    const options = { returnPeriod, atLeast: 6, seed: 1 };
    chances.push(
      (await jointExceedanceAt(brownResnick, { range: RANGE, smooth: 1 }, BENCHMARK_SITES, options))
        .probability,
    );
  }
  console.log(`True chances ${chances.map((chance) => chance.toPrecision(3)).join(' and ')}`);
  for (const repeat of indices(repeats)) {
    const data = simulateClimate(`ratio ${repeat}`, { drift: WARMING });
    for (const shape of SHAPES) {
      const result = knownResult(data, RANGE, { trend: 'shift', shape });
      const options = {
        thresholds,
        atLeast: 6,
        from: FIRST,
        to: LAST,
        maxSimulations: 160_000,
        precision: 0.03,
        seed: repeat,
      };
      const { ratio, probability, levelChange } = await compareClimates(result, options);
      record(shape, 'ratio', chances[1] / chances[0], ratio);
      record(shape, 'first chance', chances[0], probability.from);
      record(shape, 'second chance', chances[1], probability.to);
      record(shape, 'move', 3, levelChange);
      note(shape, 'median ratio', ratio.estimate!, (values) => quantile(values, 0.5).toFixed(1));
    }
  }
}

/** Every kind of trend on 25 years under strong dependence, with a shared shape; and false alarms of the tests of sharing. */
function kinds({ repeats = 200 }: StudyOptions): void {
  for (const [kind, climate] of Object.entries(KINDS)) {
    const { margin = MARGIN, drift } = climate;
    for (const repeat of indices(repeats)) {
      const data = simulateClimate(`${kind} ${repeat}`, { ...climate, years: 25, range: 3 });
      const result = knownResult(data, 3, { trend: drift!.kind, shape: 'shared' });
      const { trend, shape } = result;
      record(kind, 'slope', kind === 'proportional' ? drift!.growth : drift!.shift, trend!.slope);
      if (trend!.scaleSlope) record(kind, 'scale slope', drift!.growth, trend!.scaleSlope);
      record(kind, 'shape', margin.shape, shape!);
      const stations = indices(4).map((step) => result.data.ids[6 * step]);
      const { stations: levels, notices } = returnLevels(result, { returnPeriod: 50, stations });
      for (const level of levels)
        record(kind, 'level', gevQuantile(0.98, moveMargin(margin, drift, 24)), level);
      for (const what of ['trend', 'shape'])
        note(
          kind,
          `${what} alarm`,
          Number(notices.some(({ code }) => code === `${what}-not-shared`)),
          percent,
        );
    }
  }
}

/** How often the tests of sharing name a station that has no trend, or a shape of 0.3, among the warming ones. */
function sharing({ repeats = 100 }: StudyOptions): void {
  const odd = {
    none: { drift: WARMING },
    trend: {},
    shape: { drift: WARMING, margin: { ...MARGIN, shape: 0.3 } },
  };
  for (const [name, climate] of Object.entries(odd)) {
    for (const repeat of indices(repeats)) {
      const [data, other] = [{ drift: WARMING }, climate].map((own) =>
        simulateClimate(`sharing ${repeat}`, own),
      );
      const maxima = data.maxima.map((row, year) => [other.maxima[year][0], ...Array.from(row).slice(1)]);
      const fitted = fitMargins({ ...data, maxima }, { trend: 'shift', shape: 'shared' });
      for (const what of ['trend', 'shape'] as const) {
        const { pValue, disagreeing } = fitted[what]!.test;
        note(`odd one out: ${name}`, `${what}: named`, Number(disagreeing.includes('1')), percent);
        note(
          `odd one out: ${name}`,
          `${what}: another named`,
          Number(disagreeing.some((id) => id !== '1')),
          percent,
        );
        note(`odd one out: ${name}`, `${what}: p < 0.05`, Number(pValue < 0.05), percent);
      }
    }
  }
}

void runStudies({ warming, ratio, kinds, sharing });
