import { dot } from '../../numeric/dense';
import { show } from '../../validation/errors';
import type { Notice } from '../../validation/notices';
import { normalize, type TracedParticle } from '../engine/particles';
import type { ModelOutline } from '../engine/problem';
import { effectiveSize, FEW_PARTICLES } from '../results/intervals';
import { priorChart, type Chart } from './chart';
import { Ridge } from './ridge';

/** `'linear'` corrects the particles' location, and `'heteroscedastic'` their spread too. */
export type Adjustment = 'none' | 'linear' | 'heteroscedastic';

export const ADJUSTMENTS = ['none', 'linear', 'heteroscedastic'] as const;

/** The share of the mean square that is added to each squared residual, so that none near 0 rules their logarithms. */
const SQUARE_FLOOR = 0.01;

/** One row for all the copies of a simulation, so that leaving it out leaves them all out. */
function mergeCopies(particles: TracedParticle[]): { distinct: TracedParticle[]; rowOf: number[] } {
  const rows = new Map<number | TracedParticle, number>();
  const distinct: TracedParticle[] = [];
  const rowOf = particles.map((particle) => {
    const key = particle.origin ?? particle;
    if (!rows.has(key)) rows.set(key, distinct.push({ ...particle, weight: 0 }) - 1);
    distinct[rows.get(key)!].weight += particle.weight;
    return rows.get(key)!;
  });
  return { distinct: normalize(distinct), rowOf };
}

/** sd(observed) / sd(row) for each row, from a regression of the log squared residuals (Blum and François 2010). */
function spreadRatios(ridge: Ridge, residuals: Float64Array, weights: number[]): Float64Array | undefined {
  const squares = residuals.map((residual) => residual ** 2);
  const floor = SQUARE_FLOOR * dot(squares, weights);
  const logSquares = squares.map((square) => Math.log(square + floor));
  const fit = ridge.fit(logSquares);
  if (fit.isFlat) return undefined;
  return logSquares.map((value, row) => Math.exp((fit.atObserved - (value - fit.residuals[row])) / 2));
}

/**
 * Regression adjustment (Beaumont, Zhang and Balding 2002) of one model's particles. With m and sd fitted to the
 * summaries s, each coordinate x of the chart becomes
 *
 *     m(observed) + (x - m(s)) sd(observed) / sd(s).
 */
function adjustModel(
  particles: TracedParticle[],
  observed: number[],
  chart: Chart,
  adjustment: Exclude<Adjustment, 'none'>,
): { particles: TracedParticle[]; notices: Notice[] } {
  if (effectiveSize(particles) < FEW_PARTICLES) return { particles, notices: [] };
  const { distinct, rowOf } = mergeCopies(particles);
  const points = distinct.map(({ params }) => chart.toPoint(params));
  if (points[0].length === 0) return { particles, notices: [] };
  const weights = distinct.map(({ weight }) => weight);
  const ridge = new Ridge(
    distinct.map(({ summary }) => summary!),
    observed,
    weights,
  );
  if (ridge.wouldExtrapolate) {
    const { model } = particles[0];
    const message =
      `The observed summary lies outside all those kept from model ${show(model)}, so its posterior was not adjusted. ` +
      `That model may be unable to give such data.`;
    return { particles, notices: [{ code: 'not-adjusted', message, model }] };
  }

  points[0].forEach((_, axis) => {
    const fit = ridge.fit(points.map((point) => point[axis]));
    const ratios = adjustment === 'heteroscedastic' ? spreadRatios(ridge, fit.residuals, weights) : undefined;
    if (fit.isFlat && !ratios) return;
    points.forEach(
      (point, row) => (point[axis] = fit.atObserved + fit.residuals[row] * (ratios?.[row] ?? 1)),
    );
  });
  const moved = points.map((point) => chart.toParams(point));
  return {
    particles: particles.map((particle, index) => ({
      ...particle,
      params: { ...particle.params, ...moved[rowOf[index]] },
    })),
    notices: [],
  };
}

/** The particles in their order, each model's adjusted by a regression of its own. */
export function adjustParticles(
  particles: TracedParticle[],
  models: ModelOutline[],
  { kind, observed }: { kind: Exclude<Adjustment, 'none'>; observed: number[] },
): { particles: TracedParticle[]; notices: Notice[] } {
  const adjusted = [...particles];
  const notices = models.flatMap((model) => {
    const places = particles.flatMap((particle, place) => (particle.model === model.id ? [place] : []));
    const own = adjustModel(
      places.map((place) => particles[place]),
      observed,
      priorChart(model),
      kind,
    );
    places.forEach((place, index) => (adjusted[place] = own.particles[index]));
    return own.notices;
  });
  return { particles: adjusted, notices };
}
