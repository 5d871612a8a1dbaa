import {
  describeIntervals,
  formatParameter,
  formatProbability,
  formatTotal,
  type EstimateText,
} from '../../selection/digits';
import { likelyModels, rankedModels } from '../../selection/ranking';
import type { SelectionResult, StoredModel } from '../../selection/result';
import { summarizeSharing } from './climate-tables';
import { formatTable } from './table';

function cellsOf({ estimate, interval }: EstimateText): string[] {
  return [estimate, interval];
}

function modelTable(result: SelectionResult, ranked: StoredModel[]): string {
  const { fits, level } = result;
  const bestClic = Math.min(...Object.values(fits).map(({ clic }) => clic));
  return formatTable([
    ['Model', 'Probability', `${100 * level}% Monte Carlo interval`, 'CLIC above best'],
    ...ranked.map(({ id, label }) => [
      label,
      ...cellsOf(formatProbability(result, id)),
      fits[id] ? (fits[id].clic - bestClic).toFixed(1) : '-',
    ]),
  ]);
}

function familyLine(result: SelectionResult): string[] {
  const { families, models } = result;
  const members = (name: string): string[] =>
    models.filter(({ family }) => family === name).map(({ id }) => id);
  const totals = Object.entries(families).sort(([, first], [, second]) => second - first);
  if (totals.length === 1 || totals.length === models.length) return [];
  return [
    `By family: ${totals.map(([name]) => `${name} ${formatTotal(result, members(name))}`).join(', ')}.`,
  ];
}

function parameterTable(
  { posterior, level, data }: SelectionResult,
  { id, label, custom }: StoredModel,
): string {
  const units: Record<string, string> = custom ? {} : { range: data.distanceUnit, angle: 'radians' };
  return formatTable([
    [label, 'Median', `${100 * level}% credible interval`],
    ...Object.entries(posterior[id]).map(([name, summary]) => [
      units[name] ? `  ${name} (${units[name]})` : `  ${name}`,
      ...cellsOf(formatParameter(summary)),
    ]),
  ]);
}

/** The result as tables for a terminal. */
export function summarizeSelection(result: SelectionResult): string {
  const { models, simulations, rounds, effectiveSize, seed } = result;
  const ranked = rankedModels(result);
  return [
    ...(models.length > 1 ? [modelTable(result, ranked)] : []),
    ...familyLine(result),
    ...(models.length > 1 ? [describeIntervals(result)] : []),
    ...likelyModels(result).map((model) => parameterTable(result, model)),
    ...summarizeSharing(result, result.data.unit),
    `${simulations.toLocaleString('en')} simulations in ${rounds.length} rounds, ` +
      `effective size ${Math.round(effectiveSize)}, seed ${seed}.`,
  ].join('\n\n');
}

/** The result's warnings, and those of its pairwise fits. */
export function allWarnings({ warnings, fits }: SelectionResult): string[] {
  const models = new Map<string, string[]>();
  for (const [id, fit] of Object.entries(fits)) {
    for (const warning of fit.warnings) models.set(warning, [...(models.get(warning) ?? []), id]);
  }
  return [
    ...warnings,
    ...[...models].map(([warning, ids]) => `Pairwise fit of ${ids.join(', ')}: ${warning}`),
  ];
}
