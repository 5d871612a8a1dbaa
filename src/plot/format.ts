import { PARAMETER_TABLE, type ParameterRules } from '../correlation/parameter-table';
import { median } from '../numeric/sample';
import type { SelectionResult, StoredModel } from '../selection/result';
import { isSpatial } from '../selection/views/particles';

/** Three significant digits, with an exponent only for very large and very small numbers. */
export function formatNumber(value: number, digits = 3): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e7))
    return Number(value.toPrecision(digits)).toExponential().replaceAll('-', '−');
  return value.toLocaleString('en', { maximumSignificantDigits: digits }).replace(/^-/, size ? '−' : '');
}

/** A whole percentage that never claims 0% or 100% for a value between them. */
export function formatPercent(share: number): string {
  if (share > 0 && share < 0.005) return '<1%';
  if (share < 1 && share >= 0.995) return '>99%';
  return `${Math.round(100 * share)}%`;
}

export function formatLevel(level: number): string {
  return `${formatNumber(100 * level, 6)}%`;
}

export function withUnit(label: string, unit: string): string {
  return unit ? `${label} (${unit})` : label;
}

export function shorten(text: string, length: number): string {
  const characters = [...text];
  return characters.length > length ? `${characters.slice(0, length - 1).join('')}…` : text;
}

export function joinWords(words: readonly string[]): string {
  return new Intl.ListFormat('en-GB').format(words);
}

/**
 * The result with labels short enough for sentences and titles. Built-in models lose their correlation function and
 * nugget, if all the labels still differ, as in the wide set.
 */
export function withBriefLabels(result: SelectionResult): SelectionResult {
  const models = result.models.map((model) =>
    model.custom ? model : { ...model, label: model.label.replace(/ \([^)]*\)| with nugget/g, '') },
  );
  const areDistinct = new Set(models.map(({ label }) => label)).size === models.length;
  return areDistinct && models.length > 1 ? { ...result, models } : result;
}

export function stationName({ data: { ids, names } }: SelectionResult, station: number): string {
  return names[station] && names[station] !== ids[station]
    ? `${names[station]} (${ids[station]})`
    : ids[station];
}

/** A user's own model may give these names another meaning, so it gets no units. */
export function parameterLabel({ data }: SelectionResult, model: StoredModel, name: string): string {
  if (!isSpatial(model)) return name;
  const { unit = '' } = (PARAMETER_TABLE as Record<string, ParameterRules | undefined>)[name] ?? {};
  return withUnit(name, unit === 'distance' ? data.distanceUnit : unit);
}

export function formatRange(lower: number, upper: number, digits = 3): string {
  return `${formatNumber(lower, digits)} to ${formatNumber(upper, digits)}`;
}

/** Enough significant digits to tell values apart, as for pressures near 1,000 hPa. */
export function digitsFor(values: readonly number[]): number {
  const size = Math.abs(median(values));
  const needed = 2 + Math.ceil(Math.log10(size / (Math.max(...values) - Math.min(...values))));
  return Math.max(size < 1 ? 2 : 3, Number.isFinite(needed) ? Math.min(8, needed) : 0);
}
