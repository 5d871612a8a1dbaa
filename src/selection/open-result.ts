/** The one reader of stored results: it brings earlier versions up to date, and checks every field. */
import { TREND_KINDS } from '../margins/drift';
import { posteriorTable, type PosteriorTable } from '../abc/results/posterior';
import type { DistributionDescription } from '../random/distribution';
import { checkChoice, checkNumber } from '../validation/checks';
import { InputError, refuse, show } from '../validation/errors';
import { migrate, type Format, type Stored } from '../validation/format';
import { noticesOf } from '../validation/notices';
import { totalsByFamily } from './ranking';
import type { SelectionResult } from './result';

function isOnLogScale(prior: DistributionDescription | null): boolean {
  if (prior?.name === 'truncated') return isOnLogScale(prior.args[0] as DistributionDescription);
  return prior !== null && ['logNormal', 'logUniform', 'gamma'].includes(prior.name);
}

/** Version 1 knows these three priors on the log scale. The stored figures stay as they are. */
function withLogMoments({ models, particles, posterior, level }: SelectionResult): PosteriorTable {
  const outlines = models.map(({ id, prior }) => ({
    id,
    names: Object.keys(prior),
    scales: Object.values(prior).map((own) => (isOnLogScale(own) ? ('log' as const) : ('linear' as const))),
  }));
  const table = posteriorTable(particles, outlines, level);
  for (const [id, own] of Object.entries(table))
    for (const name of Object.keys(own)) Object.assign(own[name], posterior[id]?.[name]);
  return table;
}

function addNoticesAndFamilies(stored: Stored): Stored {
  const result = stored as unknown as SelectionResult;
  checkFields(result);
  return {
    ...result,
    notices: noticesOf(result),
    families: totalsByFamily(result.models, result.probabilities),
    posterior: withLogMoments(result),
  };
}

export const RESULT_FORMAT: Format = {
  name: 'maxstable-result',
  description: 'the result of selectModel',
  migrations: [addNoticesAndFamilies],
};

type Kind = 'number' | 'string' | 'boolean' | 'object' | 'array' | 'object or null';

/** The fields that every version has. */
const FIELDS: Partial<Record<keyof SelectionResult, Kind>> = {
  version: 'string',
  data: 'object',
  projection: 'object or null',
  planarSites: 'array',
  models: 'array',
  settings: 'object',
  margins: 'array',
  fits: 'object',
  statistics: 'array',
  classifier: 'object or null',
  probabilities: 'object',
  intervals: 'object',
  simultaneousIntervals: 'object',
  effectiveSize: 'number',
  posterior: 'object',
  particles: 'array',
  tolerance: 'number',
  rounds: 'array',
  simulations: 'number',
  invalidSimulations: 'object',
  extinctions: 'object',
  sampler: 'string',
  level: 'number',
  warnings: 'array',
};

function kindOf(value: unknown): string {
  return Array.isArray(value) ? 'array' : value === null ? 'null' : typeof value;
}

function checkKinds(path: string, value: unknown, kinds: Record<string, Kind>): void {
  if (kindOf(value) !== 'object') refuse(path, 'an object', value);
  for (const [name, kind] of Object.entries(kinds)) {
    const field = (value as Stored)[name];
    if (!kind.split(' or ').includes(kindOf(field)))
      refuse(`${path}.${name}`, `${/^[ao]/.test(kind) ? 'an' : 'a'} ${kind}`, field);
  }
}

/** Refuses the list that differs in length from most of the others: it is the one that was cut. */
function checkLengths(lists: [path: string, list: unknown][], item: string): void {
  const lengths = lists.map(([path, list]) =>
    Array.isArray(list) ? list.length : refuse(path, 'an array', list),
  );
  const votes = (length: number): number => lengths.filter((other) => other === length).length;
  const usual = [...new Set(lengths)].reduce((best, length) => (votes(length) > votes(best) ? length : best));
  const odd = lengths.findIndex((length) => length !== usual);
  if (odd >= 0) refuse(lists[odd][0], `an array of ${usual}, one for each ${item}`, lists[odd][1]);
}

function checkStations({ data, planarSites, margins }: SelectionResult): void {
  checkKinds('result.data', data, {
    maxima: 'array',
    unit: 'string',
    distanceUnit: 'string',
    covariates: 'object',
  });
  checkChoice('result.data.tail', data.tail, ['upper', 'lower']);
  checkChoice('result.data.coordinates', data.coordinates, ['planar', 'lonlat']);
  checkLengths(
    [
      ['result.data.years', data.years],
      ['result.data.maxima', data.maxima],
    ],
    'year',
  );
  const byStation = Object.entries({
    'result.data.ids': data.ids,
    'result.data.names': data.names,
    'result.data.sites': data.sites,
    'result.planarSites': planarSites,
    'result.margins': margins,
  });
  checkLengths(byStation, 'station');
  const rows = data.maxima.map((row, year): [string, unknown] => [`result.data.maxima[${year}]`, row]);
  const covariates = Object.entries(data.covariates).map(([name, values]): [string, unknown] => [
    `result.data.covariates.${name}`,
    values,
  ]);
  for (const other of [...rows, ...covariates]) checkLengths([byStation[0], other], 'station');
  margins.forEach((margin, site) =>
    checkKinds(`result.margins[${site}]`, margin, {
      location: 'number',
      scale: 'number',
      shape: 'number',
      count: 'number',
      covariance: margin?.covariance === null ? 'object or null' : 'array',
    }),
  );
  for (const [path, sites] of Object.entries({ planarSites, 'data.sites': data.sites })) {
    const site = sites.findIndex((pair) => !Number.isFinite(pair?.[0]) || !Number.isFinite(pair[1]));
    if (site >= 0) refuse(`result.${path}[${site}]`, 'a pair of coordinates', sites[site]);
  }
}

function checkSharing({ settings, trend, shape }: SelectionResult): void {
  const estimate = { estimate: 'number', lower: 'number', upper: 'number', standardError: 'number' } as const;
  const test = { pValue: 'number', disagreeing: 'array' } as const;
  if (shape !== undefined || settings.shape === 'shared') {
    checkKinds('result.shape', shape, estimate);
    checkKinds('result.shape.test', shape!.test, test);
  }
  if (trend === undefined && (settings.trend ?? 'none') === 'none') return;
  checkKinds('result.trend', trend, {
    covariate: 'object or null',
    year: 'number',
    covariateValue: 'number',
    correlation: 'number',
    degreesOfFreedom: 'number',
  });
  checkChoice('result.trend.kind', trend!.kind, TREND_KINDS);
  checkKinds('result.trend.slope', trend!.slope, estimate);
  if (trend!.kind === 'shift-scale') checkKinds('result.trend.scaleSlope', trend!.scaleSlope, estimate);
  checkKinds('result.trend.test', trend!.test, test);
}

function checkPosterior({ models, probabilities, intervals, posterior, particles }: SelectionResult): void {
  models.forEach((model, index) => {
    const kinds = {
      id: 'string',
      label: 'string',
      family: 'string',
      custom: 'boolean',
      probability: 'number',
      prior: 'object',
    } as const;
    checkKinds(`result.models[${index}]`, model, kinds);
    checkNumber(`result.probabilities.${model.id}`, probabilities[model.id], { min: 0 });
    checkKinds(`result.intervals.${model.id}`, intervals[model.id], { lower: 'number', upper: 'number' });
    if (probabilities[model.id] > 0) checkKinds(`result.posterior.${model.id}`, posterior[model.id], {});
  });
  if (particles.length === 0) refuse('result.particles', 'an array of at least one particle', particles);
  // An isotropic fit may leave out the ellipse, but then from every particle of its model.
  const isNeeded = (id: string, name: string): boolean =>
    !['angle', 'ratio'].includes(name) ||
    particles.some((particle) => particle?.model === id && name in (particle.params ?? {}));
  const parameters = new Map(
    models.map(({ id, prior }) => [id, Object.keys(prior).filter((name) => isNeeded(id, name))]),
  );
  particles.forEach((particle, index) => {
    const names = parameters.get(particle?.model);
    if (!names || !(particle.weight >= 0))
      refuse(`result.particles[${index}]`, 'a weighted particle of one of the models', particle);
    const absent = names.find((name) => !Number.isFinite(particle.params?.[name]));
    if (absent) refuse(`result.particles[${index}].params.${absent}`, 'a number', particle.params?.[absent]);
  });
}

function checkFields(result: SelectionResult): void {
  checkKinds('result', result, FIELDS);
  if (typeof result.seed !== 'string') checkNumber('result.seed', result.seed);
  if (result.stopReason !== null) checkKinds('result', result, { stopReason: 'string' });
  checkStations(result);
  checkSharing(result);
  checkPosterior(result);
}

/** A result of any release as the present one has it. Refuses one that is not whole. */
export function openResult(stored: SelectionResult): SelectionResult {
  const result = migrate(RESULT_FORMAT, 'result', stored) as unknown as SelectionResult;
  if (result !== stored) return result; // its migration has checked it
  checkFields(result);
  checkKinds('result', result, { notices: 'array', families: 'object' });
  if (result.trainingNoise) {
    checkKinds('result.trainingNoise', result.trainingNoise, { replicates: 'number', covariance: 'array' });
    const { covariance } = result.trainingNoise;
    for (const list of [covariance, ...covariance])
      checkLengths(
        [
          ['result.models', result.models],
          ['result.trainingNoise.covariance', list],
        ],
        'model',
      );
  }
  return result;
}

/** Refuses anything but a whole result that this release can read. To use its newer fields, call `openResult`. */
export function checkResult(result: SelectionResult): void {
  openResult(result);
}

/**
 * Opens the text of a stored result, such as the command's `result.json`, from this or any earlier release. Fields that
 * are newer than the result are filled in; its warnings then have the code `'uncoded'`.
 *
 * @throws {@link InputError} that names the field at fault, if the text is not a whole result.
 * @example
 * ```ts
 * import { readFileSync } from 'node:fs';
 * import { readResult } from 'maxstable';
 *
 * const result = readResult(readFileSync('out/result.json', 'utf8'));
 * console.log(result.families);
 * ```
 */
export function readResult(text: string): SelectionResult {
  if (typeof text !== 'string') refuse('text', 'the JSON of a result, as a string', text);
  let stored;
  try {
    stored = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (cause) {
    throw new InputError(`text is not JSON, or is cut short: it starts ${show(text)}.`, {
      cause,
      code: 'not-json',
      argument: 'text',
    });
  }
  return openResult(stored);
}
