import { checkText, readLearned } from '../../abc/summaries/stored-summaries';
import { createReplicateSummarizer, createSummarizer } from '../../abc/summaries/summarizer';
import type { LearnedSummaries } from '../../abc/summaries/learned';
import { checkList } from '../../abc/learners/predictor';
import { readLayout } from '../../correlation/sites';
import { frechetColumns } from '../../margins/columns';
import { builtinModels } from '../../models/catalogue';
import { checkChoice, checkInteger, checkNumber } from '../../validation/checks';
import { InputError, refuse } from '../../validation/errors';
import { migrate, type Format } from '../../validation/format';
import { noticesOf, type Notice } from '../../validation/notices';
import { readTable, type Columns } from '../../validation/table';
import { createStatistics, planStatistics } from '../problem';
import type { StoredModel } from '../result';
import { STATISTIC_SETS, type Statistics, type StatisticSet } from '../statistics/statistics';

/** What {@link trainClassifier} learned for one network of stations: plain data that survives JSON. */
export interface Classifier {
  /** The name and version of this layout, and of the statistics that it reads. */
  format: { name: 'maxstable-classifier'; version: 1 | 2 };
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
  /** The same with codes. A classifier stored by release 0.1.0 has none. */
  notices?: Notice[];
}

/** A classifier ready for use. */
export interface OpenClassifier {
  /** In the present format. */
  classifier: Classifier;
  /** The pattern as unit Frechet columns. */
  template: Columns;
  statistics: Statistics;
  summarize(statistics: Float64Array): Float64Array;
  /** Empty if it has no replicates. */
  summarizeReplicates(statistics: Float64Array): Float64Array[];
}

export const CLASSIFIER_STAMP = { name: 'maxstable-classifier', version: 2 } as const;

const CLASSIFIER: Format = {
  name: CLASSIFIER_STAMP.name,
  description: 'the result of trainClassifier',
  // Version 2 may hold replicates and other statistics, which a reader of version 1 would misread.
  migrations: [(stored) => stored],
};

function checkObject(name: string, value: unknown): void {
  if (typeof value !== 'object' || value === null) refuse(name, 'an object', value);
}

function checkMatrix(name: string, matrix: number[][], rows: number | undefined, columns: number): void {
  checkList(name, matrix, (own, row) => checkList(own, row, checkNumber, columns), rows);
}

function check(stored: unknown): Classifier {
  const classifier = migrate(CLASSIFIER, 'classifier', stored) as unknown as Classifier;
  const learned = readLearned('classifier.learned', classifier.learned);
  const { sites, averages } = classifier;
  const count = learned.models.length;
  checkMatrix('classifier.sites', sites, undefined, 2);
  checkMatrix('classifier.planarSites', classifier.planarSites, sites.length, 2);
  checkChoice('classifier.coordinates', classifier.coordinates, ['planar', 'lonlat']);
  checkChoice('classifier.tail', classifier.tail, ['upper', 'lower']);
  checkList('classifier.pattern', classifier.pattern);
  checkList('classifier.models', classifier.models, checkObject, count);
  checkList('classifier.priorQuantiles', classifier.priorQuantiles, checkObject, count);
  checkChoice('classifier.statistics', classifier.statistics, STATISTIC_SETS);
  checkObject('classifier.anchors', classifier.anchors);
  checkInteger('classifier.trainingSize', classifier.trainingSize, { min: 1 });
  if (count > 1) {
    checkMatrix('classifier.averages.training', averages?.training as number[][], count, count);
    checkMatrix('classifier.averages.test', averages?.test as number[][], count, count);
  }
  checkList('classifier.warnings', classifier.warnings, checkText);
  return { ...classifier, learned, notices: noticesOf(classifier) };
}

const read = new WeakMap<Classifier, Classifier>();

/** The one reader of classifiers. It gives the present format, or names the field at fault. */
export function readClassifier(stored: Classifier): Classifier {
  if (!read.has(stored)) {
    const classifier = check(stored);
    read.set(stored, classifier);
  }
  return read.get(stored)!;
}

function open(classifier: Classifier): OpenClassifier {
  const { planarSites, pattern, statistics: set, anchors, learned } = classifier;
  const layout = readLayout(planarSites);
  const template = frechetColumns(
    readTable('classifier.pattern', pattern, { sites: layout.count }),
    'ranks',
  ).frechet;
  const anchored = Object.keys(anchors).flatMap((id) => builtinModels().filter((model) => model.id === id));
  const statistics = createStatistics(
    anchored,
    planStatistics(set, { layout, template, margins: 'ranks' }, anchors),
  );
  if (statistics.names.join() !== learned.names.join())
    throw new InputError(
      'classifier was trained on other statistics than this release computes. Train it again.',
      { code: 'other-statistics', argument: 'classifier' },
    );
  return {
    classifier,
    template,
    statistics,
    summarize: createSummarizer(learned),
    summarizeReplicates: createReplicateSummarizer(learned),
  };
}

const opened = new WeakMap<Classifier, OpenClassifier>();

/** The tables and weights are set up once a classifier, which is what makes later calls quick. */
export function openClassifier(classifier: Classifier): OpenClassifier {
  if (!opened.has(classifier)) opened.set(classifier, open(readClassifier(classifier)));
  return opened.get(classifier)!;
}
