/*
 * Tests of whether stations share a shape or a trend. Each station gives a score that is about standard normal if they
 * do. The scores are correlated as the stations are, so the sum of their squares about their mean is referred to a
 * scaled chi-squared distribution with the mean and variance that this implies.
 */
import { gammaAbove } from '../../numeric/gamma';
import { dot } from '../../numeric/dense';
import { indices, mean, sum } from '../../numeric/sample';
import { studentCdf } from '../../numeric/student';
import { pivotOf, type TrendKind } from '../drift';
import { shapePosterior, shapeRange, stationPosterior } from '../posterior';
import { countPresent } from '../series';
import { correlationsOf, raised, unitScores } from '../unit-scores';

/** The outcome of a test, with stations by their columns. */
export interface Disagreement {
  pValue: number;
  sites: number[];
}

/** The chance that any station of a network that does share is named. */
export const PLAIN_DISAGREEMENT = 0.01;
/** Overstating the scores' correlation would raise false alarms, so these powers are on the high side. */
const POWERS = { location: 1, scale: 2, shape: 3 };
/** Between near copies of one station, differences are rounding. */
const LEAST_VARIANCE = 0.05;

/** Names the worst station and sets it aside, again and again, so that one odd record does not make the rest look odd. */
function plainlyApart(scores: number[], correlations: Float64Array[], counts: number[]): number[] {
  let kept = indices(scores.length);
  const rowSums = correlations.map(sum);
  while (2 * kept.length > scores.length + 1) {
    const centre = mean(kept.map((site) => scores[site]));
    const overall = sum(kept.map((site) => rowSums[site])) / kept.length ** 2;
    const pValues = kept.map((site) => {
      const variance = Math.max(LEAST_VARIANCE, 1 - (2 * rowSums[site]) / kept.length + overall);
      return 2 * studentCdf(-Math.abs(scores[site] - centre) / Math.sqrt(variance), counts[site] - 2);
    });
    const least = Math.min(...pValues);
    if (!(least < PLAIN_DISAGREEMENT / scores.length)) break;
    const worst = kept[pValues.indexOf(least)];
    kept = kept.filter((site) => site !== worst);
    for (const site of kept) rowSums[site] -= correlations[site][worst];
  }
  const agreeing = new Set(kept);
  return indices(scores.length).filter((site) => !agreeing.has(site));
}

function compareScores(scores: number[], correlations: Float64Array[], counts: number[]): Disagreement {
  const rowMeans = correlations.map(mean);
  const overall = mean(rowMeans);
  const centred = correlations.map((row, first) =>
    row.map((value, second) => value - rowMeans[first] - rowMeans[second] + overall),
  );
  const expected = sum(centred.map((row, site) => Math.max(LEAST_VARIANCE, row[site])));
  const unit = Math.max(LEAST_VARIANCE, sum(centred.map((row) => dot(row, row))) / expected);
  const centre = mean(scores);
  const squares = sum(scores.map((score) => (score - centre) ** 2));
  return {
    pValue: gammaAbove(squares / unit / 2, expected / unit / 2),
    sites: plainlyApart(scores, correlations, counts),
  };
}

/** A station's score is the signed root of its likelihood ratio. `steady` is without the trend. */
export function testShape(steady: readonly Float64Array[], shape: number): Disagreement {
  const counts = steady.map(countPresent);
  const scores = steady.map((series, site) => {
    const range = shapeRange(shape, 8 / Math.sqrt(counts[site]));
    return shapePosterior(stationPosterior(series, range).evidence, range).signedRoot(shape);
  });
  return compareScores(scores, raised(correlationsOf(steady.map(unitScores)), POWERS.shape), counts);
}

/**
 * A station's score is the correlation of the covariate with what the shared trend leaves of its values: with their
 * normal scores and, if the scale has a trend of its own, with the squares of those.
 */
export function testTrend(
  steady: readonly Float64Array[],
  changes: Float64Array,
  kind: TrendKind,
): Disagreement {
  const counts = steady.map(countPresent);
  const normal = steady.map(unitScores);
  const correlations = correlationsOf(normal);

  function scoreOf(site: number, values: number[]): number {
    const years = indices(changes.length).filter((year) => !Number.isNaN(steady[site][year]));
    const [pivot, centre] = [pivotOf(steady[site], changes), mean(years.map((year) => values[year]))];
    const first = years.map((year) => changes[year] - pivot);
    const second = years.map((year) => values[year] - centre);
    const correlation = dot(first, second) / (Math.hypot(...first) * Math.hypot(...second) || 1);
    return correlation * Math.sqrt((years.length - 2) / Math.max(1e-6, 1 - correlation ** 2));
  }
  const test = (transform: (score: number) => number, power: number): Disagreement =>
    compareScores(
      normal.map((own, site) => scoreOf(site, own.map(transform))),
      raised(correlations, power),
      counts,
    );

  const location = test((score) => score, POWERS.location);
  if (kind !== 'shift-scale') return location;
  const scale = test((score) => score * score, POWERS.scale);
  return {
    pValue: Math.min(1, 2 * Math.min(location.pValue, scale.pValue)),
    sites: [...new Set([...location.sites, ...scale.sites])].sort((left, right) => left - right),
  };
}
