import { indices } from '../../numeric/sample';
import { fitLinearDesign } from '../../regression/linear';
import { fitMultinomialDesign } from '../../regression/multinomial';
import { doubts, noticesOf } from '../../validation/notices';
import type { Learner } from './learner';

/**
 * The paper's learner, and the default: a multinomial logit for the model and a linear regression for each
 * parameter, each with backward selection by AIC.
 *
 * @example
 * ```ts
 * import { learnSummaries, stepwiseLearner, type TrainingSet } from 'maxstable/abc';
 *
 * declare const training: TrainingSet;
 * const learned = await learnSummaries(training, { learner: stepwiseLearner });
 * ```
 */
export const stepwiseLearner: Learner = {
  name: 'stepwise',
  source: { builtin: 'abc.stepwiseLearner' },
  classify(data, labels) {
    const { terms, columns, intercepts, coefficients, warnings, notices } = fitMultinomialDesign(
      data,
      labels,
      {
        names: data.names,
      },
    );
    return { predictor: { kind: 'linear', terms, columns, intercepts, coefficients }, warnings, notices };
  },
  regress(data, responses) {
    const fits = fitLinearDesign(data, responses, { names: data.names });
    const columns = indices(data.columns).filter((column) =>
      fits.some((fit) => fit.columns.includes(column)),
    );
    return {
      predictor: {
        kind: 'linear',
        terms: columns.map((column) => data.names[column]),
        columns,
        intercepts: fits.map(({ intercept }) => intercept),
        coefficients: fits.map((fit) =>
          columns.map((column) => fit.coefficients[fit.columns.indexOf(column)] ?? 0),
        ),
      },
      ...doubts(fits.flatMap(noticesOf)),
    };
  },
};
