// The sections on the choice of model and on its parameters.
import { isParametric } from '../correlation/parameters';
import { familyOf } from '../families/look-up';
import type { LinearPredictor } from '../abc/learners/predictor';
import type { Model } from '../models/model';
import type { ClassifierSummary, SelectionResult, StoredModel } from '../selection/result';
import { anisotropyFigure } from '../plot/figures/anisotropy';
import { extremalFigure } from '../plot/figures/extremal';
import { fieldFigure } from '../plot/figures/field';
import { posteriorFigure } from '../plot/figures/posterior';
import { probabilitiesFigure } from '../plot/figures/probabilities';
import { formatLevel, formatNumber, parameterLabel } from '../plot/format';
import { markup, type Content } from '../plot/markup';
import { isSpatial, particlesOf } from '../selection/views/particles';
import { describeIntervals, formatMoments, formatParameter, formatProbability } from '../selection/digits';
import { likelyModels, rankedModels } from '../selection/ranking';
import type { Evidence } from './evidence';
import { figure, folded, list, modelName, paragraph, subheading, table } from './html';

function probabilityTable(result: SelectionResult): Content {
  const { models, fits, level } = result;
  const bestClic = Math.min(...Object.values(fits).map(({ clic }) => clic));
  return table(
    ['Model', 'ABC probability', `${formatLevel(level)} Monte Carlo interval`, 'CLIC above lowest'],
    rankedModels(result).map((model) => {
      const { id } = model;
      const { estimate, interval } = formatProbability(result, id);
      return [
        modelName(models, model),
        estimate,
        interval,
        fits[id] ? (fits[id].clic - bestClic).toFixed(1) : '–',
      ];
    }),
  );
}

function fitWarnings({ models, fits }: SelectionResult): Content {
  const warnings = models.flatMap(
    ({ id, label }) => fits[id]?.warnings.map((text) => `${label}: ${text}`) ?? [],
  );
  return (
    warnings.length > 0 &&
    folded(`Warnings of the pairwise fits (${warnings.length})`, list(warnings, 'notes'))
  );
}

function coefficientTable(
  models: StoredModel[],
  { terms, intercepts, coefficients }: LinearPredictor,
): Content {
  const row = (name: string, values: number[]): string[] => [
    name,
    ...values.map((value) => formatNumber(value)),
  ];
  return table(
    ['Term', ...models.map(({ label }) => label)],
    [
      row('Intercept', intercepts),
      ...terms.map((term, index) =>
        row(
          term,
          coefficients.map((own) => own[index]),
        ),
      ),
    ],
  );
}

function classifierPart({ models, statistics }: SelectionResult, classifier: ClassifierSummary): Content {
  const matrix = (rows: number[][]): Content =>
    table(
      ['True model', ...models.map((_, index) => index + 1)],
      rows.map((row, i) => [
        `${i + 1}. ${models[i].label}`,
        ...row.map((value, j) => (i === j ? markup`<b>${value.toFixed(2)}</b>` : value.toFixed(2))),
      ]),
    );
  const { test, training, coefficients } = classifier;
  return [
    subheading('How well the models can be told apart'),
    paragraph(
      'The mean probability that the classifier gives each model (columns) on fresh data simulated ' +
        `from each (rows). It reads ${statistics.length} statistics.`,
    ),
    matrix(test),
    folded('The same on its training data', matrix(training)),
    coefficients && folded('Its multinomial logit coefficients', coefficientTable(models, coefficients)),
  ];
}

export function choiceSection({ result }: Evidence): Content {
  if (result.models.length === 1) return false;
  const margins =
    result.settings.margins === 'frechet' ? 'the data as given' : "the stations' fitted distributions";
  return [
    probabilityTable(result),
    paragraph(
      `${describeIntervals(result)} ` +
        'The probabilities are by approximate Bayesian computation (ABC), and hold among these models only. ' +
        'CLIC, the composite likelihood information criterion, is from pairwise likelihood on ' +
        `${margins}; lower is better, and its differences are not odds.`,
    ),
    fitWarnings(result),
    figure(
      'probabilities',
      probabilitiesFigure(result),
      'The estimate after each round of the sampler; the last ' +
        (result.settings.adjustment
          ? 'becomes the answer once it is corrected for the tolerance. '
          : 'is the answer. ') +
        `Bands are simultaneous ${formatLevel(result.level)} intervals for the sampler's noise.`,
    ),
    result.classifier && classifierPart(result, result.classifier),
  ];
}

function parameterTable(result: SelectionResult, model: StoredModel): Content {
  const fit = result.fits[model.id];
  const interval = `${formatLevel(result.level)} credible interval`;
  return table(
    ['Parameter', 'Median', interval, 'Mean (SD)', 'Of the logarithm', ...(fit ? ['Pairwise fit (SE)'] : [])],
    Object.entries(result.posterior[model.id]).map(([name, summary]) => {
      const { mean, sd, logMean, logSd } = summary;
      const { estimate, interval: range } = formatParameter(summary);
      const error = fit?.standardErrors[name];
      return [
        parameterLabel(result, model, name),
        estimate,
        range,
        formatMoments(mean, sd),
        logMean === undefined ? '–' : formatMoments(logMean, logSd!),
        ...(fit ? [`${formatNumber(fit.params[name])} (${error ? formatNumber(error, 2) : '–'})`] : []),
      ];
    }),
  );
}

export function parameterSection({ result }: Evidence): Content {
  const likely = likelyModels(result);
  const withParameters = rankedModels(result).filter(
    ({ id }) => Object.keys(result.posterior[id]).length > 0,
  );
  const [shown, others] = [true, false].map((side) =>
    withParameters.filter((model) => likely.includes(model) === side),
  );
  const heading = (model: StoredModel): Content => subheading(modelName(result.models, model));
  if (withParameters.length === 0) return false;
  return [
    shown.map((model) => [
      heading(model),
      parameterTable(result, model),
      figure(
        'posterior',
        posteriorFigure(result, model),
        `From ${formatNumber(particlesOf(result, model.id).length, 9)} particles. Where the ` +
          'posterior follows the prior, the data says little.',
      ),
    ]),
    others.length > 0 &&
      folded(
        'Improbable models, whose estimates rest on few particles',
        others.map((model) => [heading(model), parameterTable(result, model)]),
      ),
  ];
}

/** A user's own simulator may be tied to the stations, and need not manage a grid. */
function fieldPart(result: SelectionResult, best: StoredModel, model: Model): Content {
  const caption =
    `The most severe of ten years simulated from ${best.label} at typical parameters. It shows ` +
    'the size of events, and is no observed year.';
  try {
    return figure('field', fieldFigure(result, model), caption);
  } catch (error) {
    if (!best.custom) throw error;
    return paragraph(`${best.label} could not be simulated on a grid: ${String(error)}`);
  }
}

export function dependenceSection({ result, models }: Evidence): Content {
  const [best] = rankedModels(result);
  const model = models.find(({ id }) => id === best.id);
  const extremal = extremalFigure(result, models);
  const hasOthers = models.some((other) => isParametric(other) && !familyOf(other).storms);
  if (extremal.panels.length === 0 && !model && !isSpatial(best)) return false;
  return [
    extremal.panels.length > 0 &&
      figure('extremal', extremal, [
        'The extremal coefficient is 1 for two stations whose extremes always come in the same ' +
          'years, and 2 for independent ones. All pairs share the same years, so the cloud can lie off ' +
          'a sound curve as a whole.',
        hasOthers &&
          ' A model that is not max-stable, such as a copula, has no such coefficient: ' +
            'its curve is what the same estimator tends to.',
      ]),
    markup`<div class="beside">${[
      isSpatial(best) &&
        figure(
          'anisotropy',
          anisotropyFigure(result, best),
          'Dependence reaches farthest along the long axis. The size is arbitrary. If the direction ' +
            'were unknown, a third of the draws would point within 30° of any line.',
        ),
      model && fieldPart(result, best, model),
    ]}</div>`,
  ];
}
