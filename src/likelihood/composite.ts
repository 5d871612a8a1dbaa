import { fieldParameters, pairDissimilarities, type PairDissimilarities } from '../correlation/dissimilarity';
import { listPairs, type Pairs } from '../correlation/pairs';
import type { FullParams, ParametricModel } from '../correlation/parameters';
import { distanceBetween, type Layout } from '../correlation/sites';
import { familyOf } from '../families/look-up';
import { checkNumber, isList } from '../validation/checks';
import { InputError, refuse } from '../validation/errors';
import type { Columns } from '../validation/table';
import { bindDensity, pairDensity, PART, type PairEvaluator } from './density';

/**
 * A weight of 0 or more for each pair of sites: a function of their indices and distance, or an array in the order
 * (0, 1), (0, 2), ..., (1, 2), ...
 */
export type PairWeights = readonly number[] | ((first: number, second: number, distance: number) => number);

/** Unit Frechet data with the pairs that count. */
export interface Composite {
  layout: Layout;
  data: Columns;
  pairs: Pairs;
  weights: Float64Array;
}

/** The order of a model's score vectors: the field's parameters, then the family's own. */
export function scoreOrder(model: ParametricModel): string[] {
  return [...fieldParameters(model), ...Object.keys(familyOf(model).parameters)];
}

export interface Evaluation {
  logLik: number;
  /** In the order of {@link scoreOrder}. */
  score: Float64Array;
}

export function createComposite(layout: Layout, data: Columns, weights: PairWeights = () => 1): Composite {
  const count = (layout.count * (layout.count - 1)) / 2;
  if (typeof weights !== 'function' && (!isList(weights) || weights.length !== count)) {
    refuse('weights', `a function, or an array with one weight for each of the ${count} pairs`, weights);
  }
  const kept: number[] = [];
  let index = 0;
  const pairs = listPairs(layout.count, (first, second) => {
    const weight =
      typeof weights === 'function'
        ? weights(first, second, distanceBetween(layout, first, second))
        : weights[index++];
    if (weight === 0) return false;
    if (!(typeof weight === 'number' && weight > 0 && weight < Infinity)) {
      checkNumber(`The weight of sites ${first} and ${second}`, weight, { min: 0 });
    }
    kept.push(weight);
    return true;
  });
  if (pairs.count === 0)
    throw new InputError('weights must be above 0 for at least one pair, got 0 for all.');
  return { layout, data, pairs, weights: Float64Array.from(kept) };
}

/** The weighted number of years x pairs in which both sites have a value. */
export function countTerms({ data: { years, values }, pairs, weights }: Composite): number {
  let total = 0;
  for (let pair = 0; pair < pairs.count; pair++) {
    const [first, second] = [pairs.first[pair] * years, pairs.second[pair] * years];
    for (let year = 0; year < years; year++)
      if (values[first + year] + values[second + year] > 0) total += weights[pair];
  }
  return total;
}

/** Sums each pair over the years, then applies the chain rule once a pair. */
export function sumPairs(
  { evaluate, totals }: PairEvaluator,
  { pairs, weights }: Pick<Composite, 'pairs' | 'weights'>,
  { values, size, slopes }: PairDissimilarities,
): Evaluation {
  const own = totals.length - PART.firstOwn;
  const score = new Float64Array(size + own);
  let logLik = 0;
  for (let pair = 0; pair < pairs.count; pair++) {
    evaluate(pairs.first[pair], pairs.second[pair], values[pair]);
    const weight = weights[pair];
    logLik += weight * totals[PART.logDensity];
    const slope = weight * totals[PART.dissimilarity];
    for (let index = 0; index < size; index++) score[index] += slope * slopes[size * pair + index];
    for (let index = 0; index < own; index++) score[size + index] += weight * totals[PART.firstOwn + index];
  }
  return { logLik, score };
}

export function evaluateComposite(
  model: ParametricModel,
  params: FullParams,
  composite: Composite,
): Evaluation {
  const dissimilarities = pairDissimilarities(model, params, composite.layout, composite.pairs);
  return sumPairs(bindDensity(pairDensity(model, params), composite.data), composite, dissimilarities);
}

/** Each year's score, and the weighted sum of the outer products of every term's score. */
export function scoreMoments(
  model: ParametricModel,
  params: FullParams,
  { layout, data, pairs, weights }: Composite,
): { byYear: number[][]; outerProducts: number[][] } {
  const { values, size: fieldSize, slopes } = pairDissimilarities(model, params, layout, pairs);
  const { evaluate, terms, stride } = bindDensity(pairDensity(model, params), data);
  const size = scoreOrder(model).length;
  const byYear = Array.from({ length: data.years }, () => new Array<number>(size).fill(0));
  const outerProducts = Array.from({ length: size }, () => new Array<number>(size).fill(0));
  const score = new Float64Array(size);
  for (let pair = 0; pair < pairs.count; pair++) {
    evaluate(pairs.first[pair], pairs.second[pair], values[pair]);
    for (let year = 0; year < data.years; year++) {
      for (let index = 0; index < size; index++) {
        score[index] =
          index < fieldSize
            ? terms[PART.dissimilarity * stride + year] * slopes[fieldSize * pair + index]
            : terms[(PART.firstOwn + index - fieldSize) * stride + year];
      }
      for (let row = 0; row < size; row++) {
        const weighted = weights[pair] * score[row];
        byYear[year][row] += weighted;
        for (let column = 0; column < size; column++) outerProducts[row][column] += weighted * score[column];
      }
    }
  }
  return { byYear, outerProducts };
}

/** The model's own entries of a score vector, by name. */
export function nameScore<Params>(model: ParametricModel, score: Float64Array): Required<Params> {
  return Object.fromEntries(
    model.parameters.map((name) => [name, score[scoreOrder(model).indexOf(name)] + 0]),
  ) as Required<Params>;
}

export function checkEvaluation(model: ParametricModel, params: object, evaluation: Evaluation): Evaluation {
  if (Number.isFinite(evaluation.logLik) && evaluation.score.every(Number.isFinite)) return evaluation;
  throw new InputError(
    `"${model.id}" has no density in double precision at ${JSON.stringify(params)}: ` +
      `some sites are completely dependent there, or a value is too far in a tail.`,
  );
}
