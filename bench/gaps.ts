/**
 * Whether gaps bias the choice of model. Data sets come from the five models' priors in equal numbers, and lose the
 * cells that a real record lacks. Without bias, each model's mean probability is 0.2.
 *
 *   npx ts-node bench/gaps.ts FOLDER
 */
import { classify, createRandom, paperModels, simulate, trainClassifier } from '../src';
import { threadPool } from '../src/node';
import { indices, mean, standardDeviation } from '../src/numeric/sample';
import { readStations } from '../src/stations/stations';
import { readFolder } from './margins';
import { drawParams } from './priors';

const DATA_SETS = 5000;

async function main(): Promise<void> {
  const { data, layout } = readStations(await readFolder(process.argv[2]));
  const sites = Array.from(layout.x, (x, site) => [x, layout.y[site]]);
  const models = paperModels();

  function drawWithGaps(index: number): (number | null)[][] {
    const model = models[index % models.length];
    const random = createRandom('gaps', index);
    const params = drawParams(model, sites, random);
    return simulate(model, params as never, sites, { years: data.maxima.length, seed: random }).map(
      (row, year) => row.map((value, site) => (data.maxima[year][site] === null ? null : value)),
    );
  }

  const classifier = await trainClassifier(sites, { like: drawWithGaps(0), seed: 1, executor: threadPool() });
  const answers = indices(DATA_SETS).map((index) => classify(classifier, drawWithGaps(index)).probabilities);
  for (const { id } of models) {
    const own = answers.map((probabilities) => probabilities[id]);
    console.log(
      `${id}: ${mean(own).toFixed(3)} ± ${(standardDeviation(own) / Math.sqrt(DATA_SETS)).toFixed(3)}`,
    );
  }
}

void main();
