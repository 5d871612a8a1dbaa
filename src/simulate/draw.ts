import { readParams, type FullParams, type ParametricModel } from '../correlation/parameters';
import type { Layout, Site } from '../correlation/sites';
import { familyOf } from '../families/look-up';
import type { Random } from '../random/generator';
import { InputError } from '../validation/errors';
import { readTable, type Columns, type Table } from '../validation/table';
import { drawTuned } from './tuned';

/** A model that brings its own simulator. */
export interface CustomSimulator<Params = Record<string, number>> {
  /** Names the model in results and messages. */
  readonly id: string;
  /** Returns `years` rows of unit Frechet values, one a site, using no randomness but `random`. */
  simulate(params: Params, sites: readonly Site[], options: { years: number; random: Random }): Table;
}

export type Simulable = ParametricModel | CustomSimulator;

export function isCustom(model: unknown): model is CustomSimulator {
  return typeof (model as CustomSimulator | undefined)?.simulate === 'function';
}

function drawCustom(
  model: CustomSimulator,
  params: object,
  layout: Layout,
  random: Random,
  out: Columns,
): void {
  const sites = Array.from(layout.x, (x, site) => [x, layout.y[site]]);
  const rows = model.simulate(params as Record<string, number>, sites, { years: out.years, random });
  const name = `The simulation of "${model.id}"`;
  const { years, values } = readTable(name, rows, { frechet: true, sites: layout.count });
  if (years !== out.years) throw new InputError(`${name} must have ${out.years} years (rows), got ${years}.`);
  const gap = values.findIndex(Number.isNaN);
  if (gap >= 0) throw new InputError(`${name} has no value at [${gap % years}][${Math.floor(gap / years)}].`);
  out.values.set(values);
}

/** By the family's plain simulator, which serves where the kernels do not reach. Tests hold the kernels to it. */
export function drawPlainly(
  model: ParametricModel,
  params: FullParams,
  layout: Layout,
  random: Random,
  out: Columns,
): void {
  const drawYear = familyOf(model).simulator(model, params, layout, random);
  for (let year = 0; year < out.years; year++) {
    const row = drawYear();
    for (let site = 0; site < out.sites; site++) out.values[site * out.years + year] = row[site];
  }
}

/**
 * Fills `out` with simulated years on unit Frechet margins. With `ranksOnly`, only each site's order of the years
 * is meaningful.
 */
export function drawColumns(
  model: Simulable,
  params: object,
  layout: Layout,
  random: Random,
  out: Columns,
  ranksOnly = false,
): Columns {
  if (isCustom(model)) {
    drawCustom(model, params, layout, random, out);
    return out;
  }
  familyOf(model); // a model that does not fit its family is refused before its parameters are
  drawChecked(model, readParams(model, params), layout, random, out, ranksOnly);
  return out;
}

/** The same, for parameters that have been read already. */
export function drawChecked(
  model: ParametricModel,
  params: FullParams,
  layout: Layout,
  random: Random,
  out: Columns,
  ranksOnly = false,
): void {
  const passes = familyOf(model).tuned?.(model, params, ranksOnly);
  if (passes) drawTuned(passes, params, layout, random, out);
  else drawPlainly(model, params, layout, random, out);
}

export function emptyColumns(years: number, sites: number): Columns {
  return { years, sites, values: new Float64Array(years * sites) };
}
