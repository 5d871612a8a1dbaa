/* Finds the peak of a network's likelihood, holding whichever shapes have none. */
import { indices, mean, sum } from '../../numeric/sample';
import { InputError } from '../../validation/errors';
import { column } from '../../validation/table';
import { detrend, pivotOf, RATES, type Drift } from '../drift';
import type { GevParams } from '../gev';
import { COLLAPSED, safeStep, SHAPES } from '../gev-search';
import { gevOfMoments, lMoments } from '../l-moments';
import { climb, type Climb } from '../newton';
import { fitGevColumn, type GevFit } from '../fit';
import {
  driftAt,
  marginAt,
  OWN,
  PART,
  probeNetwork,
  SHARED,
  toPoint,
  type NetworkProbe,
  type Records,
} from './likelihood';

/** Whether each station has its own GEV shape, or the network has one. */
export type ShapeSharing = 'own' | 'shared';

export const SHAPE_SHARINGS: readonly ShapeSharing[] = ['own', 'shared'];

/** A maximum of the likelihood. */
export interface NetworkPeak {
  margins: GevParams[];
  drift: Drift | undefined;
  /** For each station, whether its shape was held because it has no estimate. */
  isHeld: boolean[];
  probe: NetworkProbe;
}

/** Below this shape the likelihood is not regular (Smith 1985), and one station's largest values would set the trend of all. */
const LEAST_REGULAR_SHAPE = -0.5;
/** Where a shape without an estimate is held, on the side to which it ran. */
const HELD_SHAPE = 0.5;

/** `shapes` says which are estimated: one for all, or each station's own. */
function freeParameters({ columns, kind }: Records, shapes: 'shared' | readonly boolean[]): boolean[] {
  const own = indices(columns.sites).flatMap((site) => [true, true, shapes !== 'shared' && shapes[site]]);
  const rates = kind ? RATES[kind] : [];
  return [...own, shapes === 'shared', rates.includes('shift'), rates.includes('growth')];
}

/** Climbs from `start`, and also says which stations' shapes or scales ran away. */
export function climbNetwork(
  records: Records,
  start: number[],
  shapes: 'shared' | readonly boolean[],
  { leastShape = SHAPES.above, tolerance = 1e-13 } = {},
): Climb<NetworkProbe> & { escaped: number[] } {
  const isFree = freeParameters(records, shapes);
  const sites = indices(records.columns.sites);
  const sharedShape = start.length - PART + SHARED.shape;
  const escapedAt = (point: number[]): number[] =>
    sites.filter((site) => {
      const { scale, shape } = marginAt(point, site);
      if (!(scale > COLLAPSED * start[PART * site + OWN.scale])) return true;
      return (shapes === 'shared' || shapes[site]) && (shape < leastShape || shape >= SHAPES.below);
    });
  const found = climb(
    {
      probe: (point) => probeNetwork(records, isFree, point),
      count: records.columns.values.length,
      tolerance,
      longestStep: (point, move) =>
        Math.min(
          ...sites.map((site) => {
            const [scale, shape] = [PART * site + OWN.scale, PART * site + OWN.shape];
            return safeStep(point[scale], move[scale], move[shape] + move[sharedShape]);
          }),
        ),
      hasEscaped: (point) => escapedAt(point).length > 0,
    },
    start,
  );
  return { ...found, escaped: escapedAt(found.point) };
}

/** The pooled least-squares rate, each station about its own means. */
function roughDrift({ columns, changes, kind }: Records): Drift | undefined {
  if (!kind) return undefined;
  let [products, squares] = [0, 0];
  for (let site = 0; site < columns.sites; site++) {
    const series = column(columns, site);
    const pivot = pivotOf(series, changes);
    series.forEach((value, year) => {
      if (Number.isNaN(value)) return;
      products += (changes[year] - pivot) * (kind === 'proportional' ? Math.log(Math.abs(value)) : value);
      squares += (changes[year] - pivot) ** 2;
    });
  }
  return { kind, shift: 0, growth: 0, [RATES[kind][0]]: products / squares };
}

/** A station's values in the climate in which margins are stated. */
export function steadySeries(
  { columns, changes }: Records,
  site: number,
  margin: GevParams,
  drift: Drift | undefined,
): Float64Array {
  return drift ? detrend(column(columns, site), margin, drift, changes) : column(columns, site);
}

/** Matches two L-moments at this shape, then widens the scale until every value is well inside the support. */
function startAt(records: Records, drift: Drift | undefined, shape: number): number[] {
  const ofMoments = gevOfMoments(shape);
  const margins = indices(records.columns.sites).map((site) => {
    const sorted = steadySeries(records, site, { location: 0, scale: 1, shape }, drift)
      .filter((value) => !Number.isNaN(value))
      .sort();
    const { location, scale } = ofMoments(lMoments(sorted));
    const edge = sorted[shape > 0 ? 0 : sorted.length - 1];
    return { location, scale: Math.max(scale, 1.2 * shape * (location - edge)), shape };
  });
  return toPoint(margins, drift);
}

function toPeak(
  { kind }: Records,
  { point, peak }: Climb<NetworkProbe>,
  isHeld: boolean[],
): NetworkPeak | undefined {
  const margins = isHeld.map((_, site) => marginAt(point, site));
  return peak && { margins, drift: driftAt(point, kind), isHeld, probe: peak };
}

function sharedPeak(records: Records, drift: Drift | undefined): NetworkPeak | undefined {
  const all = (value: boolean): boolean[] => new Array(records.columns.sites).fill(value);
  const free = climbNetwork(records, startAt(records, drift, 0), 'shared');
  if (free.peak) return toPeak(records, free, all(false));
  const shape = Math.sign(marginAt(free.point, 0).shape) * HELD_SHAPE;
  const heldAt = (held: number): NetworkPeak | undefined =>
    toPeak(records, climbNetwork(records, startAt(records, drift, held), all(false)), all(true));
  return heldAt(shape) ?? heldAt(0);
}

/** Frees the stations' shapes from a peak with one shape. A shape that runs away is held, and the search goes on. */
function ownPeak(records: Records, shared: NetworkPeak, leastShape: number): NetworkPeak | undefined {
  const { drift } = shared;
  const steady = shared.margins.map((margin, site) => steadySeries(records, site, margin, drift));
  const fits = steady.map((series) => fitGevColumn(series));
  let doomed = indices(fits.length).filter((site) => fits[site].shape < leastShape);
  for (;;) {
    for (const site of doomed) fits[site] = fitGevColumn(steady[site], 'values', true);
    const isHeld = fits.map(({ constrained }) => constrained);
    const isFree = isHeld.map((held) => !held);
    const found = climbNetwork(records, toPoint(fits, drift), isFree, { leastShape });
    if (found.peak || !isFree.includes(true)) return toPeak(records, found, isHeld);
    doomed = found.escaped.filter((site) => isFree[site]);
    if (doomed.length === 0) doomed = indices(fits.length);
  }
}

function refusePeak(): never {
  throw new InputError(
    'The likelihood of the margins has no maximum. ' +
      'Check for outliers, and for records that are nearly constant or follow the covariate exactly.',
    { code: 'no-maximum' },
  );
}

/** A station's GEV, with its share of the network's log-likelihood. */
export type StationPeak = Pick<GevFit, 'location' | 'scale' | 'shape' | 'logLik' | 'constrained'>;

/**
 * The peak for many stations. Own shapes are kept regular while the trend is sought. A station whose shape was held
 * is then fitted freely, given that trend.
 */
export function fitNetwork(
  records: Records,
  shapes: ShapeSharing,
): { peak: NetworkPeak; stations: StationPeak[] } {
  const shared = sharedPeak(records, roughDrift(records)) ?? refusePeak();
  const own = shapes === 'own' ? ownPeak(records, shared, LEAST_REGULAR_SHAPE) : undefined;
  const peak = own ?? shared;
  const { drift } = peak;
  const stations = peak.margins.map((margin, site) => {
    if (shapes === 'shared' || own?.isHeld[site] === false)
      return { ...margin, logLik: peak.probe.logLiks[site], constrained: peak.isHeld[site] };
    const series = steadySeries(records, site, margin, drift);
    const fit = fitGevColumn(series);
    // Taking out a trend in the scale stretches each value.
    const stretch = fit.count * (drift?.growth ?? 0) * pivotOf(series, records.changes);
    return { ...fit, logLik: fit.logLik - stretch };
  });
  return { peak, stations };
}

/** The peak for one series. A short one can have several, so this starts both from no trend and from least squares. */
export function findSeriesPeak(records: Records): NetworkPeak {
  const rough = roughDrift(records)!;
  const peaks = [rough, { ...rough, shift: 0, growth: 0 }].flatMap((drift) => {
    const direct = sharedPeak(records, drift);
    return direct ? [direct, ownPeak(records, direct, SHAPES.above) ?? direct] : [];
  });
  const isFree = ({ isHeld }: NetworkPeak): number => Number(!isHeld[0]);
  peaks.sort((left, right) => isFree(right) - isFree(left) || right.probe.logLik - left.probe.logLik);
  return peaks[0] ?? refusePeak();
}

/** A column of the inverse information, as if the stations were independent. */
export function inverseColumn({ probe }: NetworkPeak, parameter: number): Float64Array {
  const unit = new Float64Array(probe.gradient.length);
  unit[parameter] = 1;
  return probe.solve(unit, 0)!;
}

/** The jackknife leaves out at most this many groups of years in turn. */
const MOST_GROUPS = 40;

/** The covariance of a trend's rates, in the order of `RATES`, with the degrees of freedom of its estimate. */
export interface DriftErrors {
  covariance: number[][];
  degreesOfFreedom: number;
}

/**
 * A jackknife over whole years, which allows for any dependence between stations. Shapes are held, as their errors are
 * unrelated to the trend's. No variance is taken to be below that of independent stations.
 */
export function driftErrors(records: Records, peak: NetworkPeak): DriftErrors {
  const { columns, changes, kind } = records;
  const rates = RATES[kind!];
  const sites = indices(columns.sites);
  const years = indices(columns.years)
    .filter((year) => sites.some((site) => !Number.isNaN(columns.values[site * columns.years + year])))
    .sort((left, right) => changes[left] - changes[right]);
  const groups = Math.min(MOST_GROUPS, years.length);
  const start = toPoint(peak.margins, peak.drift);
  const noShapes = sites.map(() => false);
  const replicates = indices(groups).map((group) => {
    const values = columns.values.slice();
    for (let place = group; place < years.length; place += groups)
      for (const site of sites) values[site * columns.years + years[place]] = NaN;
    const rest = { ...records, columns: { ...columns, values } };
    return driftAt(climbNetwork(rest, start, noShapes, { tolerance: 1e-6 }).point, kind)!;
  });
  const departures = rates.map((rate) => {
    const centre = mean(replicates.map((drift) => drift[rate]));
    return replicates.map((drift) => drift[rate] - centre);
  });
  const covariance = departures.map((first) =>
    departures.map((second) => (1 - 1 / groups) * sum(first.map((value, group) => value * second[group]))),
  );
  rates.forEach((rate, index) => {
    const parameter = start.length - PART + SHARED[rate];
    covariance[index][index] = Math.max(covariance[index][index], inverseColumn(peak, parameter)[parameter]);
  });
  return { covariance, degreesOfFreedom: groups - 1 - rates.length };
}
