import { noticesAtStation } from '../margins/columns';
import { checkProportional, checkVaries, RATES, TREND_KINDS, type TrendKind } from '../margins/drift';
import { centredRanks, describeP, isTestable, networkSeries } from '../margins/network/mean-ranks';
import { networkPosterior, type FittedNetwork, type NetworkPosterior } from '../margins/network/posterior';
import { driftErrors, fitNetwork, SHAPE_SHARINGS, type ShapeSharing } from '../margins/network/search';
import { PLAIN_DISAGREEMENT, testShape, testTrend, type Disagreement } from '../margins/network/sharing';
import { countPresent } from '../margins/series';
import { errorsOf, fitGevColumn, noticesOfFit, type GevFit } from '../margins/fit';
import { mannKendall } from '../margins/trend';
import { normalPoints } from '../numeric/even-points';
import { normalQuantile } from '../numeric/normal';
import { indices, mean } from '../numeric/sample';
import { studentQuantile } from '../numeric/student';
import { checkChoice } from '../validation/checks';
import { InputError } from '../validation/errors';
import { doubts, listSome, option, type Notice } from '../validation/notices';
import { column, type Columns } from '../validation/table';
import { checkCovariate, covariateOf } from './covariate';
import type {
  MarginOptions,
  NetworkTrend,
  SharedEstimate,
  SharedShape,
  SharingTest,
  StationMargins,
} from './margin-types';
import { recordedYears, recordsOf, steadyColumns, type Observed } from './network';
import { signOf, withSign } from './tail';

/** Checked options. Those at their defaults are left out, so that a run without them is stored as it always was. */
export interface MarginSettings extends MarginOptions {
  /** The trend that the stations share, if any. */
  trend?: TrendKind;
  /** Present if they share a shape. */
  shape?: 'shared';
}

export function readMarginSettings({
  trend = 'none',
  shape = 'own',
  covariate,
}: MarginOptions): MarginSettings {
  checkChoice('trend', trend, ['none', ...TREND_KINDS]);
  checkChoice<ShapeSharing>('shape', shape, SHAPE_SHARINGS);
  if (trend === 'none' && covariate !== undefined)
    throw new InputError(`A covariate needs ${option('trend')}.`, { code: 'no-trend' });
  return {
    ...(trend !== 'none' && { trend }),
    ...(shape === 'shared' && { shape }),
    ...(covariate !== undefined && { covariate: checkCovariate('covariate', covariate) }),
  };
}

const seriesOf = (columns: Columns): Float64Array[] =>
  indices(columns.sites).map((site) => column(columns, site));
/** Of the intervals that a result keeps. */
const LEVEL = 0.95;
const COVARIANCE_POINTS = 256;

type Frame = Pick<NetworkTrend, 'kind' | 'covariate' | 'year' | 'covariateValue'>;

/** The trend's kind and covariate, once it is sure that the data can bear them. */
function frameOf(observed: Observed, { trend: kind, covariate }: MarginSettings): Frame | undefined {
  if (!kind) return undefined;
  const years = recordedYears(observed);
  const values = covariateOf(covariate ?? null, years, 'which is on record');
  const year = Math.max(...years);
  const frame = { kind, covariate: covariate ?? null, year, covariateValue: values[years.indexOf(year)] };
  const { data, upper } = observed;
  const stations = seriesOf(upper);
  stations.forEach((series, site) =>
    checkProportional(`Station ${data.ids[site]}`, series, kind, signOf(data)),
  );
  checkVaries(
    stations,
    recordsOf(observed, frame).changes.map((change) => change + frame.covariateValue),
  );
  return frame;
}

/** Of each station's location, scale and shape in the last year, over the plausible margins. */
function covariancesOf(posterior: NetworkPosterior, sites: number): number[][][] {
  const points = normalPoints(COVARIANCE_POINTS, 5);
  const drifts = points.map((point) => posterior.driftAt(point[3], point[4]));
  return indices(sites).map((site) => {
    const draws = points.map(([shape, width, height], index) =>
      posterior.marginAt(site, [shape, width, height])(drifts[index], 0),
    );
    const departures = (['location', 'scale', 'shape'] as const).map((name) => {
      const centre = mean(draws.map((draw) => draw[name]));
      return draws.map((draw) => draw[name] - centre);
    });
    return departures.map((first) =>
      departures.map((second) => mean(first.map((value, index) => value * second[index]))),
    );
  });
}

function toTest({ pValue, sites }: Disagreement, ids: readonly string[]): SharingTest {
  return { pValue, disagreeing: sites.map((site) => ids[site]) };
}

function describeTrend(observed: Observed, network: FittedNetwork, frame: Frame): NetworkTrend {
  const { covariance, degreesOfFreedom, ...drift } = network.drift!;
  const sign = signOf(observed.data);
  const critical = studentQuantile((1 + LEVEL) / 2, degreesOfFreedom);
  const [slope, scaleSlope] = RATES[frame.kind].map((rate, index): SharedEstimate => {
    const [estimate, standardError] = [drift[rate], Math.sqrt(covariance[index][index])];
    const interval = {
      estimate,
      lower: estimate - critical * standardError,
      upper: estimate + critical * standardError,
    };
    return { ...withSign(rate === 'shift' ? sign : 1, interval), standardError };
  });
  const test = testTrend(seriesOf(steadyColumns(network)), network.records.changes, frame.kind);
  return {
    ...frame,
    slope,
    scaleSlope: scaleSlope ?? null,
    correlation: scaleSlope
      ? (sign * covariance[0][1]) / (slope.standardError * scaleSlope.standardError)
      : 0,
    degreesOfFreedom,
    test: toTest(test, observed.data.ids),
  };
}

function describeShape({ data }: Observed, network: FittedNetwork, posterior: NetworkPosterior): SharedShape {
  const estimate = network.margins[0].shape;
  const critical = normalQuantile((1 + LEVEL) / 2);
  const [lower, upper] = [-critical, critical].map(posterior.shapeOf(0).at);
  return {
    estimate,
    lower: Math.min(lower, estimate),
    upper: Math.max(upper, estimate),
    standardError: (upper - lower) / (2 * critical),
    test: toTest(testShape(seriesOf(steadyColumns(network)), estimate), data.ids),
  };
}

/** Fits every station's GEV, with whatever the settings have them share. */
export function fitStationMargins(observed: Observed, settings: MarginSettings): StationMargins {
  const { data, upper } = observed;
  if (!settings.trend && !settings.shape)
    return { margins: data.ids.map((id, site) => fitGevColumn(column(upper, site), `Station ${id}`)) };
  const frame = frameOf(observed, settings);
  const records = recordsOf(observed, frame);
  const shapes = settings.shape ?? 'own';
  const { peak, stations } = fitNetwork(records, shapes);
  const drift = peak.drift && { ...peak.drift, ...driftErrors(records, peak) };
  const network: FittedNetwork = { records, margins: stations, shapes, drift };
  const posterior = networkPosterior(network);
  const covariances = covariancesOf(posterior, upper.sites);
  const margins = stations.map(({ location, scale, shape, logLik, constrained }, site): GevFit => {
    const count = countPresent(column(upper, site));
    return {
      location,
      scale,
      shape,
      logLik,
      ...errorsOf(constrained ? null : covariances[site]),
      constrained,
      count,
      // What concerns a shared shape is said once, by `noticesOfSharing`.
      ...doubts(shapes === 'own' ? noticesOfFit(count, shape, constrained) : noticesOfFit(count, 0, false)),
    };
  });
  return {
    margins,
    ...(frame && { trend: describeTrend(observed, network, frame) }),
    ...(shapes === 'shared' && { shape: describeShape(observed, network, posterior) }),
  };
}

function noticesOfTest(what: 'shape' | 'trend', test: SharingTest | undefined, advice: string): Notice[] {
  if (!test) return [];
  const { pValue, disagreeing } = test;
  const code = `${what}-not-shared`;
  if (disagreeing.length > 0) {
    const message = `At ${listSome(disagreeing)} the record plainly disagrees with the shared ${what}. ${advice}`;
    return [{ code, message, ...(disagreeing.length === 1 && { station: disagreeing[0] }) }];
  }
  if (pValue >= PLAIN_DISAGREEMENT) return [];
  return [
    { code, message: `The stations' ${what}s differ by more than chance (${describeP(pValue)}). ${advice}` },
  ];
}

/** A trend that the network shows, although none was fitted. */
function noticesOfUnfittedTrend({ data, upper }: Observed): Notice[] {
  const rows = indices(upper.years).sort((left, right) => data.years[left] - data.years[right]);
  const ranks = networkSeries(seriesOf(upper).map(centredRanks));
  const series = Float64Array.from(rows, (row) => ranks[row]);
  if (!isTestable(series)) return [];
  const { z, pValue } = mannKendall(series, { years: rows.map((row) => data.years[row]) });
  if (pValue >= PLAIN_DISAGREEMENT) return [];
  return [
    {
      code: 'network-trend',
      message:
        `The values ${signOf(data) * z > 0 ? 'rise' : 'fall'} over the ` +
        `years across the network (Mann-Kendall ${describeP(pValue)}). ` +
        'Left out, a trend passes for spatial dependence, ' +
        `and return levels fit only the middle of the record. Fit it with ${option('trend', 'shift')}, ` +
        `or for rain, wind and flow with ${option('trend', 'proportional')}.`,
    },
  ];
}

/** Doubts about what the stations share, or about a trend that they share but the fit lacks. */
export function noticesOfSharing(observed: Observed, { margins, trend, shape }: StationMargins): Notice[] {
  return [
    ...(trend ? [] : noticesOfUnfittedTrend(observed)),
    ...(shape ? noticesOfFit(Infinity, shape.estimate, margins[0].constrained) : []),
    ...noticesOfTest(
      'trend',
      trend?.test,
      'Look for a move or a change of instrument, or study a smaller region: levels and their changes may be off.',
    ),
    ...noticesOfTest(
      'shape',
      shape?.test,
      `Look for outliers, or compare the levels under ${option('shape', 'own')}.`,
    ),
  ];
}

/** All doubts about the margins: the network's, then each station's. */
export function noticesOfMargins(observed: Observed, fitted: StationMargins): Notice[] {
  return [
    ...noticesOfSharing(observed, fitted),
    ...fitted.margins.flatMap((fit, site) => noticesAtStation(fit, observed.data.ids[site])),
  ];
}
