import type { ParameterSummary } from '../../abc/results/posterior';
import type { StopReason } from '../../abc/samplers/sampler';
import { mean, median, standardDeviation } from '../../numeric/sample';
import type { Distribution } from '../../random/distribution';
import type { Candidate } from '../candidates';
import { totalsByFamily } from '../ranking';
import type { StoredModel } from '../result';

/** What the whole procedure made of one simulated data set. */
export interface StudyRun {
  /** The id of the model that the data came from. */
  model: string;
  /** The parameters that it was simulated with. */
  params: Record<string, number>;
  /** The sampler's posterior model probabilities. */
  probabilities: Record<string, number>;
  /** The classifier's, before any sampling. */
  classifierProbabilities: Record<string, number>;
  /** CLIC of each model that has a likelihood and could be fitted. */
  clic: Record<string, number>;
  /** The posterior of the true model's parameters; empty if that model lost all its particles. */
  posterior: Record<string, ParameterSummary>;
  /** The independent draws that the particles were worth. */
  effectiveSize: number;
  /** The sampler's simulations. */
  simulations: number;
  /** Why the sampler stopped. */
  stopReason: StopReason | null;
  /** Whether it left a tolerance that it could not fill for a wider one. Absent from studies of version 1. */
  backedOff?: boolean;
}

/** A mean over the data sets of a study. */
export interface StudyMean {
  /** The mean. */
  value: number;
  /** Its standard error. */
  standardError: number;
}

/** How well one way of choosing did. Rows and columns are in the order of the study's `models`. */
export interface ChoiceScores {
  /** Entry [i][j] is the share of model i's data sets for which model j was chosen. */
  misclassification: number[][];
  /** The share of data sets whose model was chosen. */
  rightModel: StudyMean;
  /** The share whose family was chosen: that of the highest total probability, or of the lowest CLIC. */
  rightFamily: StudyMean;
}

/** How well stated probabilities did. */
export interface ProbabilityScores extends ChoiceScores {
  /** Entry [i][j] is the mean probability of model j over model i's data sets. */
  averageProbabilities: number[][];
  /** The mean of -log P(true model). A probability below half a particle's worth counts as that. */
  logLoss: StudyMean;
}

/** How the true model's credible intervals for one parameter did. */
export interface IntervalScores {
  /** The data sets in which the true model has this parameter and kept particles. */
  count: number;
  /** The share of those whose interval holds the true value. */
  coverage: StudyMean;
  /** The median width over that of the prior's interval, on the prior's scale (log for range, ratio and dof). */
  relativeWidth: number;
}

function studyMean(values: number[]): StudyMean {
  return {
    value: mean(values),
    standardError: values.length > 1 ? standardDeviation(values) / Math.sqrt(values.length) : 0,
  };
}

function highest<Item>(items: readonly Item[], rating: (item: Item) => number): Item {
  return items.reduce((best, item) => (rating(item) > rating(best) ? item : best));
}

function byTruth(
  runs: StudyRun[],
  models: StoredModel[],
  value: (run: StudyRun, id: string) => number,
): number[][] {
  return models.map((truth) =>
    models.map(({ id }) => mean(runs.filter((run) => run.model === truth.id).map((run) => value(run, id)))),
  );
}

/** `shares` gives each model's support in a run; a family's support is the sum of its models'. */
function scoreChoices(
  runs: StudyRun[],
  models: StoredModel[],
  shares: (run: StudyRun) => Record<string, number>,
): ChoiceScores {
  const choice = (run: StudyRun): string => highest(models, ({ id }) => shares(run)[id]).id;
  const isFamilyRight = (run: StudyRun): boolean => {
    const totals = totalsByFamily(models, shares(run));
    return (
      highest(models, ({ family }) => totals[family]).family ===
      models.find(({ id }) => id === run.model)!.family
    );
  };
  return {
    misclassification: byTruth(runs, models, (run, id) => Number(choice(run) === id)),
    rightModel: studyMean(runs.map((run) => Number(choice(run) === run.model))),
    rightFamily: studyMean(runs.map((run) => Number(isFamilyRight(run)))),
  };
}

export function scoreProbabilities(
  runs: StudyRun[],
  models: StoredModel[],
  field: 'probabilities' | 'classifierProbabilities',
): ProbabilityScores {
  return {
    ...scoreChoices(runs, models, (run) => run[field]),
    averageProbabilities: byTruth(runs, models, (run, id) => run[field][id]),
    logLoss: studyMean(
      runs.map((run) => -Math.log(Math.max(run[field][run.model], 0.5 / run.effectiveSize))),
    ),
  };
}

/** `null` unless every data set has a CLIC for some model. */
export function scoreClic(runs: StudyRun[], models: StoredModel[]): ChoiceScores | null {
  if (runs.some(({ clic }) => Object.keys(clic).length === 0)) return null;
  return scoreChoices(runs, models, ({ clic }) => {
    const best = highest(Object.keys(clic), (id) => -clic[id]);
    return Object.fromEntries(models.map(({ id }) => [id, Number(id === best)]));
  });
}

function width({ scale }: Distribution, lower: number, upper: number): number {
  return scale === 'log' ? Math.log(upper / lower) : upper - lower;
}

export function scoreIntervals(
  runs: StudyRun[],
  candidates: readonly Candidate[],
  level: number,
): Record<string, IntervalScores> {
  const names = [...new Set(runs.flatMap(({ posterior }) => Object.keys(posterior)))];
  const score = (name: string): IntervalScores => {
    const own = runs.filter(({ posterior }) => Object.hasOwn(posterior, name));
    const widths = own.map(({ model: truth, posterior }) => {
      const prior = candidates.find(({ model }) => model.id === truth)!.prior[name];
      const priorWidth = width(prior, prior.quantile((1 - level) / 2), prior.quantile((1 + level) / 2));
      return priorWidth > 0 ? width(prior, posterior[name].lower, posterior[name].upper) / priorWidth : 1;
    });
    const covered = own.map(({ params, posterior }) =>
      Number(posterior[name].lower <= params[name] && params[name] <= posterior[name].upper),
    );
    return { count: own.length, coverage: studyMean(covered), relativeWidth: median(widths) };
  };
  return Object.fromEntries(names.map((name) => [name, score(name)]));
}
