import { checkLearned, createSummarizer, type LearnedSummaries } from '../../abc/summaries/stored-summaries';
import { readLayout } from '../../correlation/sites';
import { frechetColumns } from '../../margins/columns';
import { builtinModels } from '../../models/catalogue';
import { checkChoice } from '../../validation/checks';
import { InputError, refuse, show } from '../../validation/errors';
import { readTable, type Columns } from '../../validation/table';
import { createStatistics, planStatistics } from '../problem';
import type { StoredModel } from '../result';
import { STATISTIC_SETS, type Statistics, type StatisticSet } from '../statistics/statistics';

/** What {@link trainClassifier} learned for one network of stations: plain data that survives JSON. */
export interface Classifier {
  /** The name and version of this layout, and of the statistics that it reads. */
  format: { name: 'maxstable-classifier'; version: 1 };
  /** The release that made it. */
  version: string;
  /** The seed that repeats it. */
  seed: number | string;
  /** The sites as they were given. */
  sites: number[][];
  /** Whether those are planar, or longitude and latitude. */
  coordinates: 'planar' | 'lonlat';
  /** The sites on the plane on which `range` and `angle` are measured. */
  planarSites: number[][];
  /** Which end of the data is extreme. */
  tail: 'upper' | 'lower';
  /** The gaps and ties that it is for: a row a year of each site's midranks in rising order, with `null` at a gap. */
  pattern: (number | null)[][];
  /** The models that it tells apart. */
  models: StoredModel[];
  /** By model, five quantiles of each parameter's prior. They identify even a prior of your own. */
  priorQuantiles: Record<string, number[]>[];
  /** Which statistics it reads. */
  statistics: StatisticSet;
  /** By model id, the parameters at which the paper's statistics take their scores. Empty for the extended ones. */
  anchors: Record<string, Record<string, number>>;
  /** The data sets that it learned from. */
  trainingSize: number;
  /** The predictors of the model and of its parameters. */
  learned: LearnedSummaries;
  /** Entry [i][j] is the mean probability that it gives model j on data from model i. `null` for a single model. */
  averages: { training: number[][]; test: number[][] } | null;
  /** Reasons to doubt it. */
  warnings: string[];
}

/** A classifier ready for use. */
export interface OpenClassifier {
  /** The pattern as unit Frechet columns. */
  template: Columns;
  statistics: Statistics;
  summarize(statistics: Float64Array): Float64Array;
}

export const CLASSIFIER_FORMAT = { name: 'maxstable-classifier', version: 1 } as const;

/** Refuses anything but a whole classifier that this release can read. */
export function checkClassifier(classifier: Classifier): void {
  if (classifier?.format?.name !== CLASSIFIER_FORMAT.name)
    refuse('classifier', 'the result of trainClassifier', classifier);
  if (classifier.format.version !== CLASSIFIER_FORMAT.version) {
    throw new InputError(
      `classifier has format version ${show(classifier.format.version)}, but this release reads version ${CLASSIFIER_FORMAT.version}. Train it again.`,
    );
  }
  for (const name of ['sites', 'planarSites', 'pattern', 'models', 'priorQuantiles', 'warnings'] as const)
    if (!Array.isArray(classifier[name])) refuse(`classifier.${name}`, 'an array', classifier[name]);
  checkChoice('classifier.tail', classifier.tail, ['upper', 'lower']);
  checkChoice('classifier.statistics', classifier.statistics, STATISTIC_SETS);
  checkLearned(classifier.learned);
}

function open({ planarSites, pattern, statistics: set, anchors, learned }: Classifier): OpenClassifier {
  const layout = readLayout(planarSites);
  const template = frechetColumns(
    readTable('classifier.pattern', pattern, { sites: layout.count }),
    'ranks',
  ).frechet;
  const anchored = Object.keys(anchors ?? {}).flatMap((id) =>
    builtinModels().filter((model) => model.id === id),
  );
  const statistics = createStatistics(
    anchored,
    planStatistics(set, { layout, template, margins: 'ranks' }, anchors),
  );
  if (statistics.names.join() !== learned.names?.join())
    throw new InputError(
      'classifier was trained on other statistics than this release computes. Train it again.',
    );
  return { template, statistics, summarize: createSummarizer(learned) };
}

const opened = new WeakMap<Classifier, OpenClassifier>();

/** The tables and weights are set up once a classifier, which is what makes later calls quick. */
export function openClassifier(classifier: Classifier): OpenClassifier {
  checkClassifier(classifier);
  if (!opened.has(classifier)) opened.set(classifier, open(classifier));
  return opened.get(classifier)!;
}
