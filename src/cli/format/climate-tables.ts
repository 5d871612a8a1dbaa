import type { ClimateComparison, Change, Ratio, SharedEstimate, StationMargins } from '../../predict';
import { describeClimate } from '../../predict/climate';
import type { SelectionResult } from '../../selection/result';
import { describeThresholds } from './thresholds';
import { estimateCells, formatChance, inUnit, intervalHeading } from './risk-tables';
import { formatNumber, formatTable } from './table';

/** What the stations share, if anything. */
export function summarizeSharing({ trend, shape }: StationMargins, unit: string): string[] {
  const step = trend?.covariate ? 'for each unit of the covariate' : 'a year';
  const slope = trend?.kind === 'proportional' ? 'Log of location and scale' : `Location${inUnit(unit)}`;
  const parts: [string, SharedEstimate | null | undefined, number | undefined][] = [
    [`${slope}, change ${step}`, trend?.slope, trend?.test.pValue],
    [`Log of scale, change ${step}`, trend?.scaleSlope, undefined],
    ['Shape', shape, shape?.test.pValue],
  ];
  const rows = parts.flatMap(([name, own, pValue]) =>
    own ? [[name, ...estimateCells([own])[0], pValue?.toFixed(3) ?? '']] : [],
  );
  const header = ['Shared by the stations', 'Estimate', intervalHeading(0.95), 'Test of sharing, p'];
  return rows.length > 0 ? [formatTable([header, ...rows])] : [];
}

function ratioCells({ estimate, lower, upper }: Ratio): string[] {
  const format = (value: number): string => (value === 0 ? '0' : formatNumber(value));
  return [estimate === null ? '-' : format(estimate), `${format(lower)} to ${format(upper)}`];
}

export function summarizeComparison({ data }: SelectionResult, comparison: ClimateComparison): string {
  const { stations, atLeast, returnPeriod, level, unit, seed } = comparison;
  const isOfThresholds = stations.some(({ threshold, returnLevel }) => threshold !== returnLevel.from);
  const [from, to] = [comparison.from, comparison.to].map(describeClimate);
  const what =
    returnPeriod === null || isOfThresholds
      ? describeThresholds(stations, comparison.unit)
      : `the ${returnPeriod}-year levels of ${from}`;
  const changes: [string, Change][] = [
    ...(stations.length > 1
      ? [[`At least ${atLeast} of ${stations.length}`, comparison] as [string, Change]]
      : []),
    ...stations.map((own): [string, Change] => [own.name === own.id ? own.id : `${own.id} ${own.name}`, own]),
  ];
  const moves = estimateCells(changes.map(([, { levelChange }]) => levelChange));
  const interval = intervalHeading(level);
  const moved =
    returnPeriod === null ? 'the level as rare as the threshold' : `the ${returnPeriod}-year level`;
  return [
    `The yearly chance of ${data.tail === 'lower' ? 'falling below' : 'exceeding'} ${what}, ` +
      `in the climates of ${from} and ${to}`,
    formatTable([
      ['Stations', 'Before', 'After', 'Times likelier', interval, `Move${inUnit(unit)}`, interval],
      ...changes.map(([name, { probability, ratio }], row) => [
        name,
        formatChance(probability.from.estimate),
        formatChance(probability.to.estimate),
        ...ratioCells(ratio),
        ...moves[row],
      ]),
    ]),
    `Move is that of ${moved}; for several stations, their mean.`,
    `Seed: ${seed}`,
  ].join('\n\n');
}
