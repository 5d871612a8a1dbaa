/* One station's event in two climates. It needs no model of dependence. */
import { fromGumbel, toGumbel, type GevParams } from '../../margins/gev';
import { withSign, type Estimate } from '../../stations/tail';
import { chanceOf } from '../common';
import { endsOf, toRatio, type Outcome, type Ratio } from './ratio';

/** What has changed between two climates. */
export interface Change {
  /** The event's yearly chance in each climate. */
  probability: { from: Estimate; to: Estimate };
  /** The second chance over the first. */
  ratio: Ratio;
  /**
   * How far the return level has moved, in the data's unit and sign. Without a `returnPeriod`, it is the level that is
   * as rare as the threshold was. For several stations it is their mean: moving each one's threshold by its own share
   * leaves the event's chance as it was.
   */
  levelChange: Estimate;
}

/** A station's event, with the extreme end upwards. At least one field is present. */
export interface StationEvent {
  threshold?: number;
  /** Of the return period. Without a threshold, the event is to pass this level of the first climate. */
  gumbel?: number;
}

/** One station under one set of parameters. */
export interface Reading {
  /** The threshold on the standard Gumbel scale, in each climate. */
  gumbels: [from: number, to: number];
  threshold: number;
  /** The level whose move is measured. */
  level: number;
  move: number;
}

export function readStation(event: StationEvent, from: GevParams, to: GevParams): Reading {
  const level = event.gumbel === undefined ? event.threshold! : fromGumbel(event.gumbel, from);
  const threshold = event.threshold ?? level;
  return {
    gumbels: [
      event.threshold === undefined ? event.gumbel! : toGumbel(threshold, from),
      toGumbel(threshold, to),
    ],
    threshold,
    level,
    move: to.location - from.location + (level - from.location) * (to.scale / from.scale - 1),
  };
}

export function outcomeOf({ gumbels, move }: Reading): Outcome {
  return { from: chanceOf(gumbels[0]), to: chanceOf(gumbels[1]), move, weight: 1 };
}

/** `fitted` is at the estimates, and `plausible` spans their errors. */
export function summarizeChange(
  fitted: Outcome,
  plausible: readonly Outcome[],
  { level, sign, isRatioKnown = true }: { level: number; sign: number; isRatioKnown?: boolean },
): Change {
  function estimateOf(name: 'from' | 'to' | 'move'): Estimate {
    const [lower, upper] = endsOf(plausible, (outcome) => outcome[name], level);
    return {
      estimate: fitted[name],
      lower: Math.min(lower, fitted[name]),
      upper: Math.max(upper, fitted[name]),
    };
  }
  const ratio = isRatioKnown && fitted.from + fitted.to > 0 ? fitted.to / fitted.from : null;
  return {
    probability: { from: estimateOf('from'), to: estimateOf('to') },
    ratio: toRatio(ratio, plausible, level),
    levelChange: withSign(sign, estimateOf('move')),
  };
}
