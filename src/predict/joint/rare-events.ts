/*
 * Unbiased estimators of the chance that at least k sites exceed their thresholds, for every k at once, whose
 * relative error does not grow with the return period.
 */
import type { FullParams, ParametricModel } from '../../correlation/parameters';
import type { Layout } from '../../correlation/sites';
import { frechetAngle, logCosh, student, tailAngle } from '../../numeric/student';
import { indices } from '../../numeric/sample';
import type { Random } from '../../random/generator';
import { anchoredField } from './anchored-field';

/** What is counted. */
export interface Event {
  /** The counted sites come first. */
  layout: Layout;
  counted: number;
  /** A site that must exceed as well, or -1. */
  given: number;
}

/** Writes one estimate for each k - 1 into `out`, which comes zeroed. `year` is a plain simulated year. */
export type Estimator = (year: Float64Array, out: Float64Array) => void;

/** Sites to tilt towards, each as often as it is listed: half of the time the given one. */
function listAnchors({ layout, given }: Event, thresholds: Float64Array): [number[], Float64Array] {
  const reachable = indices(layout.count).filter((site) => thresholds[site] < Infinity);
  const anchors = given < 0 ? reachable : reachable.flatMap((site) => [site, given]);
  const shares = new Float64Array(layout.count);
  for (const site of anchors) shares[site] += 1 / anchors.length;
  return [anchors, shares];
}

/**
 * A max-stable year is the maximum of a Poisson process of storms, and the storms up to a time t in (0, 1) make the
 * field t Z. So the event's chance is the integral over t of the rate of storms that complete it. If t Z leaves m
 * sites to go, a storm of shape Y does so at the rate of the m-th largest Y / threshold among the other sites. The
 * storm's size is thus integrated out; shapes are drawn tilted at a random anchor and weighted back.
 */
function stormEstimator(
  model: ParametricModel,
  params: FullParams,
  event: Event,
  thresholds: Float64Array,
  random: Random,
): Estimator {
  const { layout, counted, given } = event;
  const { dof } = params;
  const sites = layout.count;
  const { dissimilarities, draw } = anchoredField(model, params, layout, random);
  const [anchors, shares] = listAnchors(event, thresholds);
  const rates = new Float64Array(counted);

  function drawShape(anchor: number): Float64Array {
    const shape = draw(anchor);
    const row = anchor * sites;
    if (model.family === 'brown-resnick') {
      for (let site = 0; site < sites; site++)
        shape[site] = Math.exp(shape[site] - dissimilarities[row + site]);
      return shape;
    }
    const spread = 1 / Math.sqrt(2 * random.gamma((dof + 1) / 2));
    for (let site = 0; site < sites; site++) {
      const base = 1 - dissimilarities[row + site] + spread * shape[site];
      shape[site] = base > 0 ? Math.exp(dof * Math.log(base)) : 0;
    }
    return shape;
  }

  return (year, out) => {
    const time = random();
    const shape = drawShape(anchors[Math.floor(random() * anchors.length)]);
    let tilt = 0;
    for (let site = 0; site < sites; site++) tilt += shares[site] * shape[site];

    let reached = 0;
    for (let site = 0; site < counted; site++) {
      const isReached = time * year[site] > thresholds[site];
      if (isReached) reached++;
      rates[site] = isReached ? Infinity : shape[site] / thresholds[site];
    }
    rates.sort();
    const awaitsGiven = given >= 0 && time * year[given] <= thresholds[given];
    const givenRate = awaitsGiven ? shape[given] / thresholds[given] : Infinity;
    for (let index = awaitsGiven ? 0 : reached; index < counted; index++)
      out[index] = Math.min(givenRate, rates[counted - 1 - index]) / tilt;
  };
}

/**
 * Draws a t-copula year given that a random anchor exceeds, and weights it by the mixture's density (Owen, Maximov
 * and Chertkov 2019). Values are held as angles asinh(x / sqrt(dof)), which do not overflow.
 */
function copulaEstimator(
  model: ParametricModel,
  params: FullParams,
  event: Event,
  thresholds: Float64Array,
  random: Random,
): Estimator {
  const { layout, counted, given } = event;
  const sites = layout.count;
  const distribution = student(params.dof);
  const { dissimilarities, draw } = anchoredField(model, params, layout, random);
  const [anchors, shares] = listAnchors(event, thresholds);
  const chances = thresholds.map((threshold) => -Math.expm1(-1 / threshold));
  const angles = thresholds.map((threshold) =>
    threshold < Infinity ? frechetAngle(distribution, threshold).value : Infinity,
  );
  const tangents = angles.map(Math.tanh);
  const logCoshes = angles.map(logCosh);

  function angleAbove(chance: number): number {
    const angle = tailAngle(distribution, Math.log(Math.min(chance, 1 - chance))).value;
    return chance < 0.5 ? angle : -angle;
  }

  return (_, out) => {
    const anchor = anchors[Math.floor(random() * anchors.length)];
    const angle = angleAbove(random() * chances[anchor]);
    const [tangent, logScale] = [Math.tanh(angle), logCosh(angle)];
    const spread = 1 / Math.sqrt(2 * random.gamma((params.dof + 1) / 2));
    const residuals = draw(anchor);
    let count = 0;
    let density = 0;
    for (let site = 0; site < sites; site++) {
      // Both sides are sinh(angle) over the anchor's cosh(angle).
      const value = (1 - dissimilarities[anchor * sites + site]) * tangent + spread * residuals[site];
      if (site === anchor || value > tangents[site] * Math.exp(logCoshes[site] - logScale)) {
        density += shares[site] / chances[site];
        if (site < counted) count++;
      } else if (site === given) return;
    }
    out.fill(1 / density, 0, count);
  };
}

/** `thresholds` are unit Frechet, and at least one is finite. */
export function createEstimator(
  model: ParametricModel,
  params: FullParams,
  event: Event,
  thresholds: Float64Array,
  random: Random,
): Estimator {
  const create = model.family === 't-copula' ? copulaEstimator : stormEstimator;
  return create(model, params, event, thresholds, random);
}
