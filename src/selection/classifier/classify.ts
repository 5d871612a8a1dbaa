import { upwards } from '../../stations/tail';
import type { Interval } from '../../abc/results/sison-glaz';
import { unfamiliarNotices } from '../../abc/summaries/familiarity';
import { replicateIntervals } from '../../abc/summaries/replicate-intervals';
import { doubts, noticesOf, type Notice } from '../../validation/notices';
import { InputError } from '../../validation/errors';
import { readTable, type Table } from '../../validation/table';
import { probabilitiesOf } from '../summaries';
import { checkPattern } from './pattern';
import { openClassifier, type Classifier } from './stored';

/** What a classifier says of one data set. */
export interface Classification {
  /** The posterior probability of each model, by id. */
  probabilities: Record<string, number>;
  /** For each, a 95% interval that holds the noise of training; `null` if the classifier has no replicates. */
  intervals: Record<string, Interval> | null;
  /** Reasons to doubt them. */
  warnings: string[];
  /** The same with codes. */
  notices: Notice[];
}

const LEVEL = 0.95;

const NO_REPLICATES: Notice = {
  code: 'no-replicates',
  message:
    'This classifier learned from one training set, so the noise of its training is unknown ' +
    'and no intervals are given. Another seed can move a middling probability by 0.1.',
};

/**
 * The probability of each model for yearly maxima at the classifier's sites. Only each site's ranks are used, so the
 * values may be in any unit. The first call sets the classifier up; later ones take under a millisecond at 24 sites.
 * The probabilities compare the models with each other. A notice tells of data that is grossly unlike them all, but
 * only {@link checkFit} tests the fit.
 *
 * @param maxima - A row a year and a column a site, in the order of training. Minima if it was trained for the lower tail.
 * @throws {@link InputError} if the classifier is damaged or of another version, or was not trained for the shape, the
 * gaps or the ties of the data.
 * @example
 * ```ts
 * import { classify, type Classifier } from 'maxstable';
 *
 * declare const classifier: Classifier, maxima: number[][];
 * console.log(classify(classifier, maxima).probabilities['brown-resnick']);
 * ```
 */
export function classify(classifier: Classifier, maxima: Table): Classification {
  const {
    template,
    statistics,
    summarize,
    summarizeReplicates,
    classifier: read,
  } = openClassifier(classifier);
  const given = readTable('maxima', maxima);
  const upper = upwards(given, classifier);
  checkPattern(template, upper);
  const values = statistics.compute(upper);
  const summary = summarize(values);
  if (!summary.every(Number.isFinite))
    throw new InputError(
      'The classifier gives no finite answer for this data. If it was edited, train it again.',
    );
  const { learned } = read;
  const replicates = summarizeReplicates(values);
  const probabilities = replicates.map((own) => own.subarray(0, learned.models.length));
  const intervals = replicates.length > 0 ? replicateIntervals(probabilities, LEVEL) : null;
  return {
    probabilities: probabilitiesOf(learned, summary),
    intervals: intervals && Object.fromEntries(learned.models.map(({ id }, model) => [id, intervals[model]])),
    ...doubts([
      ...noticesOf(read),
      ...unfamiliarNotices(learned, values, replicates),
      ...(intervals ? [] : [NO_REPLICATES]),
    ]),
  };
}
