import { scaleDiscrepancy } from '../../abc/summaries/discrepancy';
import { averageProbabilities } from '../../abc/summaries/set-summaries';
import { checkSameModels } from '../../abc/summaries/stored-summaries';
import { simulateTrainingSet } from '../../abc/summaries/training';
import type { Prior } from '../../random/distribution';
import { InputError, show } from '../../validation/errors';
import { option } from '../../validation/notices';
import type { Candidate } from '../candidates';
import type { SpatialProblem } from '../problem';
import type { Settings } from '../settings';
import type { Stations } from '../../stations/stations';
import { describeClassifier, withFamiliarity, type Run, type Summaries } from '../summaries';
import { checkPattern } from './pattern';
import { openClassifier, readClassifier, type Classifier } from './stored';

/** The prior draws of each model that set the scales of the discrepancy for new data. */
const SCALING_SETS = 500;
const PROBABILITIES = [0.01, 0.25, 0.5, 0.75, 0.99];

export function priorQuantiles(prior: Prior): Record<string, number[]> {
  return Object.fromEntries(
    Object.entries(prior).map(([name, distribution]) => [
      name,
      PROBABILITIES.map((probability) => distribution.quantile(probability)),
    ]),
  );
}

function isClose(first: number[], second: number[] = []): boolean {
  return first.every((value, index) => Math.abs(value - second[index]) <= 1e-9 * Math.abs(value));
}

/** Refuses a classifier that was trained for another question. */
export function checkAgreement(
  classifier: Classifier,
  { data, upper }: Stations,
  candidates: readonly Candidate[],
): void {
  checkPattern(openClassifier(classifier).template, upper);
  const moved = data.sites.findIndex((site, index) => !isClose(site, classifier.sites[index]));
  if (moved >= 0) {
    throw new InputError(
      `The classifier was trained with sites[${moved}] at [${classifier.sites[moved]?.join(', ')}], ` +
        `got [${data.sites[moved].join(', ')}].`,
    );
  }
  if (data.coordinates !== classifier.coordinates)
    throw new InputError(
      `The classifier was trained with coordinates ${show(classifier.coordinates)}, got ${show(data.coordinates)}.`,
    );
  checkSameModels(
    classifier.learned,
    candidates.map(({ model }) => model),
  );
  candidates.forEach(({ model, prior }, index) => {
    const [given, trained] = [priorQuantiles(prior), classifier.priorQuantiles[index]];
    const changed = Object.keys({ ...given, ...trained }).find(
      (name) => !given[name] || !isClose(given[name], trained[name]),
    );
    if (changed === undefined) return;
    throw new InputError(
      `The classifier was trained with another prior of ${changed} in ${show(model.id)}. ` +
        `Give both calls the same value of ${option('priors')}.`,
    );
  });
}

/** A trained classifier's summaries, with this run's prior probabilities and a discrepancy scaled for its data. */
export async function borrowSummaries(
  classifier: Classifier,
  { problem }: SpatialProblem,
  { discrepancy }: Settings,
  { checkpoint: { seed }, execution, reporter }: Run,
): Promise<Summaries> {
  const { learned: trained, averages } = readClassifier(classifier);
  reporter.begin('simulating');
  const size = SCALING_SETS * Math.max(4, trained.models.length);
  const draws = await simulateTrainingSet(problem, {
    seed,
    size,
    label: 'scaling',
    onProgress: reporter.count,
    ...execution,
  });
  const models = trained.models.map((model, index) => ({
    ...model,
    probability: draws.models[index].probability,
  }));
  const learned = withFamiliarity(scaleDiscrepancy({ ...trained, models, discrepancy }, draws), draws);
  const isReweighted = models.some(
    ({ probability }, index) => probability !== trained.models[index].probability,
  );
  return {
    learned,
    classifier:
      averages &&
      describeClassifier(learned, draws.observed, {
        training: averages.training,
        test: isReweighted ? averageProbabilities(learned, draws) : averages.test,
      }),
  };
}
