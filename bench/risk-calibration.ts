/**
 * How often the 95% interval of a joint chance holds the truth: that 18 of the 24 benchmark sites pass their 100-year
 * level in one year, from 18 years of data. One classifier serves all the data sets.
 *
 *   npx ts-node bench/risk-calibration.ts [--prior-sets 100] [--gaussian-sets 20] [--models wide]
 *     [--classifier-size 70000] [--particles 300] [--out out]
 *
 * Prior sets come from the models and priors of the selection. Gaussian sets come from the Gaussian copula at range 3
 * and smooth 1. A truth's rank is the share of posterior draws whose own chance is smaller.
 */
import { parseArgs } from 'node:util';
import {
  createRandom,
  gaussianCopula,
  jointExceedance,
  jointExceedanceAt,
  poweredExponential,
  selectModel,
  simulate,
  trainClassifier,
  type Classifier,
  type SpatialModel,
} from '../src';
import { medianDistance } from '../src/correlation/pairs';
import { readLayout } from '../src/correlation/sites';
import { resample } from '../src/numeric/resample';
import { indices, mean, median } from '../src/numeric/sample';
import { measureCases } from '../src/predict/joint/measure';
import { gumbelOf } from '../src/predict/common';
import { readPosterior } from '../src/predict/posterior-draws';
import { readCandidates } from '../src/selection/candidates';
import { caseFile, MODEL_SETS, SIZE_FLAGS } from './experiment';
import { benchmarkSites as sites } from './timing';

const { values: flags } = parseArgs({
  options: {
    'prior-sets': { type: 'string', default: '100' },
    'gaussian-sets': { type: 'string', default: '20' },
    models: { type: 'string', default: 'wide' },
    'classifier-size': { type: 'string', default: '70000' },
    ...SIZE_FLAGS,
  },
});
const YEARS = 18;
const QUESTION = { returnPeriod: 100, atLeast: 18 };
/** Simulated years and particles for one interval. */
const EFFORT = { maxSimulations: 30_000, draws: 150 };
const RANK_BINS = 5;
/** So that each of the 40 possible ranks is equally likely. */
const RANK_DRAWS = 39;
const YEARS_A_RANK_DRAW = 250;

const models = MODEL_SETS[flags.models]();
const layout = readLayout(sites);

interface Truth {
  model: SpatialModel;
  params: Record<string, number>;
}

interface Outcome {
  model: string;
  truth: number;
  probability: number;
  lower: number;
  upper: number;
  rank: number;
  lasting: number;
}

function drawFromPriors(set: number): Truth {
  const random = createRandom('truth', set);
  const candidates = readCandidates({ models }, medianDistance(layout));
  const weights = candidates.map(({ weight }) => weight);
  const [{ model, prior }] = resample(candidates, weights, 1, random());
  const params = Object.entries(prior).map(([name, distribution]) => [name, distribution.sample(random)]);
  return { model: model as SpatialModel, params: Object.fromEntries(params) };
}

async function runSet(classifier: Classifier, { model, params }: Truth, seed: string): Promise<Outcome> {
  const maxima = simulate(model, params as never, sites, { years: YEARS, seed });
  const result = await selectModel(
    { sites, maxima },
    { models, classifier, particles: Number(flags.particles), seed },
  );
  const { probability, lower, upper, byTail } = await jointExceedance(result, {
    ...QUESTION,
    ...EFFORT,
    seed,
  });
  const exact = { ...QUESTION, precision: 0.05, maxSimulations: EFFORT.maxSimulations, seed };
  const truth = (await jointExceedanceAt(model, params as never, sites, exact)).probability;

  const gumbels = sites.map(() => gumbelOf(QUESTION.returnPeriod));
  const all = readPosterior(result).draws;
  const draws = resample(
    all,
    all.map(({ weight }) => weight),
    RANK_DRAWS,
    createRandom(seed, 'ranks')(),
  );
  const { readings } = await measureCases(
    draws.map((draw) => ({ ...draw, weight: 1 / RANK_DRAWS, pickWeight: 0, gumbels })),
    [QUESTION.atLeast],
    {
      models,
      event: { layout, counted: sites.length, given: -1 },
      horizon: 1,
      level: 0.95,
      label: 'ranks',
      precision: 0.1,
      maxSimulations: RANK_DRAWS * YEARS_A_RANK_DRAW,
      seed,
    },
  );
  const rank = (readings[0].filter(({ value }) => value < truth).length + 0.5) / (RANK_DRAWS + 1);
  return { model: model.id, truth, probability, lower, upper, rank, lasting: byTail?.lasting?.weight ?? 0 };
}

function print(name: string, outcomes: Outcome[]): void {
  if (outcomes.length === 0) return;
  const count = (isCounted: (outcome: Outcome) => boolean): number => outcomes.filter(isCounted).length;
  const [below, above] = [
    count(({ truth, lower }) => truth < lower),
    count(({ truth, upper }) => truth > upper),
  ];
  const bins = indices(RANK_BINS).map((bin) =>
    count(({ rank }) => Math.min(RANK_BINS - 1, Math.floor(rank * RANK_BINS)) === bin),
  );
  const middle = (valueOf: (outcome: Outcome) => number): string =>
    median(outcomes.map(valueOf)).toPrecision(3);
  console.log(
    `${name}: the interval holds the truth in ${outcomes.length - below - above} of ${outcomes.length}`,
  );
  console.log(
    `  The truth lies below it in ${below}, above it in ${above}. Its ranks, by fifths: ${bins.join(' ')}`,
  );
  console.log(
    `  Median of upper / lower: ${middle(({ lower, upper }) => Math.min(Number.MAX_VALUE, upper / lower))}`,
  );
  console.log(`  Median of estimate / truth: ${middle(({ probability, truth }) => probability / truth)}`);
  console.log(
    `  Mean probability that dependence lasts: ${mean(outcomes.map(({ lasting }) => lasting)).toFixed(2)}`,
  );
}

async function main(): Promise<void> {
  const name = `risk-calibration-${flags.models}-${flags['classifier-size']}`;
  const classifier = await caseFile<Classifier>(flags.out, name)('classifier', () =>
    trainClassifier(sites, { years: YEARS, models, trainingSize: Number(flags['classifier-size']), seed: 1 }),
  );
  const once = caseFile<Outcome>(flags.out, `${name}-${flags.particles}`);
  const gaussian = { model: gaussianCopula(poweredExponential), params: { range: 3, smooth: 1 } };
  const kinds = { gaussian: () => gaussian, prior: drawFromPriors };
  for (const kind of ['gaussian', 'prior'] as const) {
    const outcomes: Outcome[] = [];
    for (const set of indices(Number(flags[`${kind}-sets`])))
      outcomes.push(
        await once(`${kind} ${set}`, () => runSet(classifier, kinds[kind](set), `${kind} ${set}`)),
      );
    print(`${kind} sets`, outcomes);
  }
}

void main();
