import { Metric } from '../../correlation/anisotropy';
import { pairDistances } from '../../correlation/pairs';
import { isParametric, readParams } from '../../correlation/parameters';
import { coefficientCurve, coefficientOf } from '../../dependence/coefficient-curve';
import { estimateMadogram } from '../../dependence/estimators';
import type { Model, SpatialModel } from '../../models/model';
import { indices, quantile } from '../../numeric/sample';
import { thin } from '../../numeric/spacing';
import { column } from '../../validation/table';
import { planChecks, type CheckPlan } from '../checks/plan';
import { rankedModels } from '../ranking';
import type { SelectionResult } from '../result';
import { countCommon } from '../statistics/design';
import { particlesOf, sampleParams } from './particles';

/** Ranks of n years shrink the madogram of independent stations by (n - 1) / n, which is undone here. */
function observedCoefficient({ template, pairs }: CheckPlan, pair: number): number {
  const [first, second] = [pairs.first[pair], pairs.second[pair]];
  const years = Math.max(countCommon(template, [first]), countCommon(template, [second]));
  return coefficientOf(
    (estimateMadogram(column(template, first), column(template, second)) * years) / (years - 1),
  );
}

interface FittedCurve {
  /** Each pair's place on the axis. */
  distances: number[];
  curve: { x: number; median: number; lower: number; upper: number }[];
}

const CURVES = 200;
/** Successive multiples of it spread directions evenly. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** Closer together near 0, where the curves are steep. */
function gridTo(distances: readonly number[]): number[] {
  const farthest = Math.max(...distances);
  return indices(31).map((step) => farthest * (step / 30) ** 2);
}

function overPosterior(
  result: SelectionResult,
  model: SpatialModel,
  { layout, pairs }: CheckPlan,
): FittedCurve {
  const curves = sampleParams(result, model.id, CURVES).map((params, index) => {
    const full = readParams(model, params);
    const direction = Math.PI * index * GOLDEN_RATIO;
    const perUnit = Math.hypot(Math.cos(direction), Math.sin(direction) / full.ratio) / full.range;
    const curve = coefficientCurve(model, full);
    return (distance: number) => (distance > 0 ? curve(distance * perUnit) : 1);
  });
  const distances = [...pairDistances(layout, pairs)];
  const curve = gridTo(distances).map((x) => {
    const values = curves.map((at) => at(x));
    const [lower, median, upper] = [-1, 0, 1].map((side) => quantile(values, (1 + side * result.level) / 2));
    return { x, lower, median, upper };
  });
  return { distances, curve };
}

function atMedians(result: SelectionResult, model: SpatialModel, { layout, pairs }: CheckPlan): FittedCurve {
  const medians = Object.entries(result.posterior[model.id]).map(([name, { median }]) => [name, median]);
  const full = readParams(model, Object.fromEntries(medians));
  const metric = new Metric(full);
  const distances = Array.from(pairs.first, (first, pair) =>
    metric.distance(layout, first, pairs.second[pair]),
  );
  const at = coefficientCurve(model, full);
  const curve = gridTo(distances).map((x) => ({ x, median: x > 0 ? at(x) : 1, lower: NaN, upper: NaN }));
  return { distances, curve };
}

/** One model's extremal coefficient against distance, beside the estimates from pairs of stations. */
export interface CoefficientView {
  id: string;
  label: string;
  curve: FittedCurve['curve'];
  /** [distance, estimate] for each pair shown. */
  cloud: number[][];
  distinctParticles: number;
}

/** For each model that has particles and a formula, the most probable first. */
export function coefficientViews(
  result: SelectionResult,
  models: readonly Model[],
  { isScaled, mostPairs }: { isScaled: boolean; mostPairs: number },
): CoefficientView[] {
  const plan = planChecks(result);
  const shown = thin(indices(plan.pairs.count), mostPairs);
  const observed = shown.map((pair) => observedCoefficient(plan, pair));
  return rankedModels(result).flatMap(({ id, label }) => {
    const model = models.find((candidate) => candidate.id === id);
    const particles = particlesOf(result, id);
    if (!isParametric(model) || particles.length === 0) return [];
    const { distances, curve } = (isScaled ? atMedians : overPosterior)(result, model as SpatialModel, plan);
    const cloud = shown.map((pair, index) => [distances[pair], observed[index]]);
    const distinctParticles = new Set(particles.map(({ params }) => JSON.stringify(params))).size;
    return { id, label, curve, cloud, distinctParticles };
  });
}
