/* Every question reads its stations and their margins here, once. */
import type { NetworkPosterior, FittedNetwork } from '../margins/network/posterior';
import { networkPosterior } from '../margins/network/posterior';
import { checkResult } from '../selection/open-result';
import type { SelectionResult } from '../selection/result';
import type { StationData } from '../stations/data';
import {
  fitStationMargins,
  noticesOfSharing,
  readMarginSettings,
  type MarginSettings,
} from '../stations/fit-margins';
import type { MarginOptions, StationMargins } from '../stations/margin-types';
import { fittedNetwork } from '../stations/network';
import { readStations, type Stations } from '../stations/stations';
import { option, type Notice } from '../validation/notices';

/** Questions about margins alone need no selection: they take its result, or the station data itself. */
export type StationSource = SelectionResult | StationData;

/** Stations with their margins. */
export interface Source extends Stations {
  fitted: StationMargins;
  network: FittedNetwork;
  /** The margins that the records leave plausible. They are worked out when first asked for. */
  posterior(): NetworkPosterior;
  /** Doubts about what the stations share. */
  notices: Notice[];
}

export function isResult(source: StationSource): source is SelectionResult {
  return typeof source === 'object' && source !== null && 'format' in source;
}

export function stationsOf(source: StationSource): Stations {
  if (!isResult(source)) return readStations(source);
  checkResult(source);
  return readStations(source.data);
}

/** A result's own settings, with those of the question laid over them. */
function settingsOf({ trend, shape }: Partial<StationMargins>, options: MarginOptions): MarginSettings {
  const kind = options.trend ?? trend?.kind;
  return readMarginSettings({
    trend: kind,
    shape: options.shape ?? (shape && 'shared'),
    covariate: options.covariate ?? (kind === 'none' ? undefined : (trend?.covariate ?? undefined)),
  });
}

/** A result's margins are used as they are, unless the options ask for others. */
export function readSource(source: StationSource, options: MarginOptions): Source {
  const stations = stationsOf(source);
  const stored: StationMargins | undefined = isResult(source) ? source : undefined;
  const settings = settingsOf(stored ?? {}, options);
  const isStored = stored && JSON.stringify(settings) === JSON.stringify(settingsOf(stored, {}));
  const fitted = isStored ? stored : fitStationMargins(stations, settings);
  const network = fittedNetwork(stations, fitted);
  let posterior: NetworkPosterior | undefined;
  return {
    ...stations,
    fitted,
    network,
    posterior: () => (posterior ??= networkPosterior(network)),
    notices: noticesOfSharing(stations, fitted),
  };
}

/** For questions that use the result's dependence too. */
export function readResultSource(result: SelectionResult, options: MarginOptions): Source {
  checkResult(result);
  const source = readSource(result, options);
  if (!source.fitted.trend || result.trend) return source;
  const notice = {
    code: 'dependence-without-trend',
    message:
      'The dependence was estimated with the trend left in the data, ' +
      `which overstates it. Select again with ${option('trend')}.`,
  };
  return { ...source, notices: [...source.notices, notice] };
}
