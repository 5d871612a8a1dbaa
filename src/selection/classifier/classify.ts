import { upwards } from '../../stations/tail';
import { InputError } from '../../validation/errors';
import { readTable, type Table } from '../../validation/table';
import { probabilitiesOf } from '../summaries';
import { checkPattern } from './pattern';
import { openClassifier, type Classifier } from './stored';

/** What a classifier says of one data set. */
export interface Classification {
  /** The posterior probability of each model, by id. */
  probabilities: Record<string, number>;
  /** Reasons to doubt them. */
  warnings: string[];
}

/**
 * The probability of each model for yearly maxima at the classifier's sites. Only each site's ranks are used, so the
 * values may be in any unit. The first call sets the classifier up; later ones take under a millisecond at 24 sites.
 * The probabilities compare the models with each other: they cannot show that none of them fits.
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
  const { template, statistics, summarize } = openClassifier(classifier);
  const given = readTable('maxima', maxima);
  const upper = upwards(given, classifier);
  checkPattern(template, upper);
  const summary = summarize(statistics.compute(upper));
  if (!summary.every(Number.isFinite))
    throw new InputError(
      'The classifier gives no finite answer for this data. If it was edited, train it again.',
    );
  return { probabilities: probabilitiesOf(classifier.learned, summary), warnings: [...classifier.warnings] };
}
