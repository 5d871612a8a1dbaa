/*
 * The likelihood of a network's margins, as if its stations were independent. A point lists each station's location,
 * scale and shape, and then what all share: an addition to the shapes, the shift and the growth. Stations meet only in
 * those last three, so the information is an arrow, and a Newton step costs time in proportion to the stations.
 */
import { cholesky, dot, solve, type Triangle, type Vector } from '../../numeric/dense';
import { indices } from '../../numeric/sample';
import { column, type Columns } from '../../validation/table';
import { moveMargin, type Drift, type TrendKind } from '../drift';
import type { GevParams } from '../gev';
import { createGevDerivatives, gevLogLik } from '../gev-likelihood';
import type { Probe } from '../newton';

/** Values with the extreme end upwards, and each year's covariate less that of the climate in which margins are stated. */
export interface Records {
  columns: Columns;
  changes: Float64Array;
  kind?: TrendKind;
}

/** The length of each station's part of a point, and of the shared part. */
export const PART = 3;
/** Places in a station's part. */
export const OWN = { location: 0, scale: 1, shape: 2 } as const;
/** Places in the shared part. */
export const SHARED = { shape: 0, shift: 1, growth: 2 } as const;

/** One station's likelihood has five parameters: its own three, then these. */
const [SHIFT, GROWTH, LOCAL] = [3, 4, 5];
/** The place among those five of each shared parameter. */
const LOCAL_OF_SHARED = [OWN.shape, SHIFT, GROWTH];

export function toPoint(margins: readonly GevParams[], drift: Drift | undefined): number[] {
  const own = margins.flatMap(({ location, scale, shape }) => [location, scale, shape]);
  return [...own, 0, drift?.shift ?? 0, drift?.growth ?? 0];
}

export function marginAt(point: readonly number[], site: number): GevParams {
  return {
    location: point[PART * site + OWN.location],
    scale: point[PART * site + OWN.scale],
    shape: point[PART * site + OWN.shape] + point[point.length - PART + SHARED.shape],
  };
}

export function driftAt(point: readonly number[], kind: TrendKind | undefined): Drift | undefined {
  const shared = point.length - PART;
  return kind && { kind, shift: point[shared + SHARED.shift], growth: point[shared + SHARED.growth] };
}

interface StationTerms {
  logLik: number;
  gradient: Float64Array;
  /** The upper triangle of a 5 x 5 matrix, by row. */
  hessian: Float64Array;
}

/** Sums each value's derivatives in its own year's location, scale and shape, through the chain rule. */
function stationTerms(
  series: Float64Array,
  changes: Float64Array,
  margin: GevParams,
  drift: Drift | undefined,
): StationTerms {
  const terms = { logLik: 0, gradient: new Float64Array(LOCAL), hessian: new Float64Array(LOCAL * LOCAL) };
  const derivatives = createGevDerivatives();
  const { gradient: first, hessian: second } = derivatives;
  const value = new Float64Array(1);
  // How the year's location, scale and shape change with each of the five parameters.
  const [ofLocation, ofScale, ofShape] = indices(PART).map(() => new Float64Array(LOCAL));
  ofShape[OWN.shape] = 1;
  const isProportional = drift?.kind === 'proportional';

  function add(values: Float64Array, change: number): void {
    const now = moveMargin(margin, drift, change);
    terms.logLik += gevLogLik(values, now, derivatives);
    const factor = now.scale / margin.scale;
    ofLocation[OWN.location] = isProportional ? factor : 1;
    ofLocation[SHIFT] = change;
    ofLocation[GROWTH] = isProportional ? change * now.location : 0;
    ofScale[OWN.scale] = factor;
    ofScale[GROWTH] = change * now.scale;
    for (let row = 0; row < LOCAL; row++) {
      const location = ofLocation[row];
      const scale = ofScale[row];
      const shape = ofShape[row];
      terms.gradient[row] += location * first[0] + scale * first[1] + shape * first[2];
      const byLocation = location * second[0] + scale * second[1] + shape * second[2];
      const byScale = location * second[3] + scale * second[4] + shape * second[5];
      const byShape = location * second[6] + scale * second[7] + shape * second[8];
      for (let other = row; other < LOCAL; other++)
        terms.hessian[row * LOCAL + other] +=
          byLocation * ofLocation[other] + byScale * ofScale[other] + byShape * ofShape[other];
    }
    // The second derivatives of exp(growth c).
    if (isProportional) terms.hessian[OWN.location * LOCAL + GROWTH] += first[0] * change * factor;
    terms.hessian[OWN.scale * LOCAL + GROWTH] += first[1] * change * factor;
    terms.hessian[GROWTH * LOCAL + GROWTH] +=
      change * (first[0] * ofLocation[GROWTH] + first[1] * ofScale[GROWTH]);
  }

  if (!drift) {
    add(
      series.filter((cell) => !Number.isNaN(cell)),
      0,
    );
    return terms;
  }
  for (let year = 0; year < series.length && terms.logLik > -Infinity; year++) {
    value[0] = series[year];
    if (!Number.isNaN(value[0])) add(value, changes[year]);
  }
  return terms;
}

export interface NetworkProbe extends Probe {
  /** Each station's share of `logLik`. */
  logLiks: number[];
  /** The damped information's inverse times a vector, if it is positive definite. Held parameters get 0. */
  solve(vector: Vector, damping: number): Float64Array | undefined;
}

/** Solves [A B; B' D] x = vector for block-diagonal A, through the Schur complement D - B' A^-1 B. */
function solveArrow(
  stations: readonly StationTerms[],
  isFree: readonly boolean[],
  vector: Vector,
  damping: number,
): Float64Array | undefined {
  const shared = PART * stations.length;
  const parts = indices(PART);
  const information = ({ hessian }: StationTerms, row: number, other: number): number =>
    -hessian[Math.min(row, other) * LOCAL + Math.max(row, other)];
  const factorAt = (start: number, entry: (row: number, other: number) => number): Triangle | undefined =>
    cholesky(PART, (row, other) =>
      isFree[start + row] && isFree[start + other] ? entry(row, other) : Number(row === other),
    );
  const damped = (entry: number, isDiagonal: boolean): number =>
    isDiagonal ? entry + damping * Math.abs(entry) : entry;
  const freePart = (start: number, entry: (row: number) => number): number[] =>
    parts.map((row) => (isFree[start + row] ? entry(row) : 0));

  const complement = parts.map(() => new Float64Array(PART));
  const rest = parts.map((row) => vector[shared + row]);
  const eliminated = [];
  for (const [site, terms] of stations.entries()) {
    const start = PART * site;
    const factor = factorAt(start, (row, other) => damped(information(terms, row, other), row === other));
    if (!factor) return undefined;
    const couplings = LOCAL_OF_SHARED.map((other) =>
      freePart(start, (row) => information(terms, row, other)),
    );
    const responses = couplings.map((coupling) => solve(factor, coupling));
    const alone = solve(
      factor,
      freePart(start, (row) => vector[start + row]),
    );
    for (const row of parts) {
      rest[row] -= dot(couplings[row], alone);
      for (const other of parts)
        complement[row][other] +=
          damped(information(terms, LOCAL_OF_SHARED[row], LOCAL_OF_SHARED[other]), row === other) -
          dot(couplings[row], responses[other]);
    }
    eliminated.push({ alone, responses });
  }

  const factor = factorAt(shared, (row, other) => complement[row][other]);
  if (!factor) return undefined;
  const common = solve(
    factor,
    freePart(shared, (row) => rest[row]),
  );
  const out = new Float64Array(shared + PART);
  out.set(common, shared);
  eliminated.forEach(({ alone, responses }, site) => {
    for (const row of parts) {
      out[PART * site + row] = alone[row];
      for (const other of parts) out[PART * site + row] -= responses[other][row] * common[other];
    }
  });
  return out;
}

/** The likelihood at a point, or nothing if a value is impossible there. `isFree` has an entry for each parameter. */
export function probeNetwork(
  { columns, changes, kind }: Records,
  isFree: readonly boolean[],
  point: readonly number[],
): NetworkProbe | undefined {
  const drift = driftAt(point, kind);
  const gradient = new Float64Array(point.length);
  const stations: StationTerms[] = [];
  let logLik = 0;
  for (let site = 0; site < columns.sites; site++) {
    const terms = stationTerms(column(columns, site), changes, marginAt(point, site), drift);
    logLik += terms.logLik;
    if (!(logLik > -Infinity)) return undefined;
    for (let row = 0; row < PART; row++) {
      gradient[PART * site + row] = terms.gradient[row];
      gradient[point.length - PART + row] += terms.gradient[LOCAL_OF_SHARED[row]];
    }
    stations.push(terms);
  }
  return {
    logLik,
    gradient,
    logLiks: stations.map((terms) => terms.logLik),
    solve: (vector, damping) => solveArrow(stations, isFree, vector, damping),
    direction: (damping) => solveArrow(stations, isFree, gradient, damping),
  };
}
