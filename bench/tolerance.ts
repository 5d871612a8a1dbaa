/**
 * What a selection's wide tolerance costs, and what adjustment wins back. One bank of prior draws at the Irish stations
 * serves as the simulations of many data sets, each of which keeps its nearest. A selection's default tolerance holds about
 * 5% of the prior there, and that of `adjustment: 'none'` about 0.4%.
 *
 *   npx ts-node bench/tolerance.ts [--tests 500] [--training-size n]
 */
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { simulateTrainingSet, type TracedParticle } from '../src';
import { adjustParticles } from '../src/abc/adjustment/adjust';
import { adjustProbabilities } from '../src/abc/adjustment/probabilities';
import { outlineOf, readProblem } from '../src/abc/engine/problem';
import { readParams } from '../src/abc/engine/simulation-job';
import { posteriorTable } from '../src/abc/results/posterior';
import { readStationData } from '../src/io';
import { indices, mean, sum } from '../src/numeric/sample';
import { learnedProblem } from './problem';

const BANK = 100_000;
const METHODS = [
  { name: '0.4%, as it is', kept: 400, among: BANK, isAdjusted: false },
  { name: '5%, as it is', kept: 2000, among: 40_000, isAdjusted: false },
  { name: '5%, adjusted', kept: 2000, among: 40_000, isAdjusted: true },
];

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: { tests: { type: 'string', default: '500' }, 'training-size': { type: 'string' } },
  });
  const read = (name: string) => ({ name, content: readFileSync(`examples/data/irish-wind/${name}`) });
  const { data } = await readStationData({ maxima: read('maxima.csv'), sites: read('sites.csv') });
  const problem = await learnedProblem(
    data,
    values['training-size'] ? { trainingSize: Number(values['training-size']) } : {},
  );
  const models = readProblem(problem).map(outlineOf);
  const ids = models.map(({ id }) => id);
  const size = BANK + Number(values.tests);
  const set = await simulateTrainingSet({ ...problem, distance: undefined }, { seed: 2, size });
  const width = set.observed.length;
  // The models take turns, so that any run of draws is one from the prior.
  const draws = indices(size).map((index) => {
    const [model, row] = [index % ids.length, Math.floor(index / ids.length)];
    const { id, names, values: own } = set.models[model];
    const start = (model * set.rowsPerModel + row) * width;
    return {
      model: id,
      params: readParams(names, own, row * names.length),
      summary: Array.from(set.statistics.subarray(start, start + width)),
    };
  });

  const scores: Record<string, Record<string, number[]>> = {};
  const record = (method: string, score: string, value: number) =>
    ((scores[method] ??= {})[score] ??= []).push(value);
  for (const { model, params, summary: observed } of draws.slice(BANK)) {
    const distances = Float64Array.from({ length: BANK }, (_, index) =>
      problem.distance!(draws[index].summary, observed),
    );
    record('the classifier alone', 'log loss', -Math.log(observed[ids.indexOf(model)]));
    for (const { name, kept, among, isAdjusted } of METHODS) {
      const tolerance = distances.slice(0, among).sort()[kept - 1];
      let particles: TracedParticle[] = indices(among)
        .filter((index) => distances[index] <= tolerance)
        .map((index) => ({ ...draws[index], distance: distances[index], weight: 1 / kept }));
      if (isAdjusted) particles = adjustProbabilities(particles, ids, observed);
      particles = particles.filter((particle) => particle.model === model);
      record(name, 'log loss', -Math.log(Math.max(0.5 / kept, sum(particles.map(({ weight }) => weight)))));
      const truth = [models[ids.indexOf(model)]];
      if (isAdjusted)
        ({ particles } = adjustParticles(particles, truth, { kind: 'heteroscedastic', observed }));
      for (const [parameter, { lower, upper, logSd }] of Object.entries(
        posteriorTable(particles, truth, 0.95)[model],
      )) {
        record(name, 'coverage', Number(lower <= params[parameter] && params[parameter] <= upper));
        record(name, `width of ${parameter}`, logSd === undefined ? upper - lower : Math.log(upper / lower));
      }
    }
  }
  const means = (own: Record<string, number[]>) =>
    Object.fromEntries(Object.entries(own).map(([score, list]) => [score, Number(mean(list).toFixed(3))]));
  console.table(Object.fromEntries(Object.entries(scores).map(([method, own]) => [method, means(own)])));
}

void main();
