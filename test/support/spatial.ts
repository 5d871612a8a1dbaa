import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { builtinModels } from '../../src/models/catalogue';

const read = (name) =>
  JSON.parse(readFileSync(join(__dirname, `../fixtures/reference/${name}.json`), 'utf8'));

export const referenceCases = (name): any[] => read(name).cases;
export const benchmarkSites: number[][] = read('benchmark-sites');
export const modelOf = (id): any => builtinModels().find((model) => model.id === id);

/** Typical parameters, with dof where the model has it. */
export const paramsFor = (model, changes: any = {}): any => {
  const all = {
    range: 3,
    smooth: 1,
    angle: 0.5,
    ratio: 1.6,
    dof: 2.3,
    nugget: 0.1,
    delta: 0.4,
    share: 0.5,
    ...changes,
  };
  return Object.fromEntries(model.parameters.map((name) => [name, all[name]]));
};

export const drawPrior = (model, random): any =>
  Object.fromEntries(
    Object.entries<any>(model.prior(2)).map(([name, prior]) => [name, prior.sample(random)]),
  );

export const columnOf = (rows, site): number[] => rows.map((row) => row[site]);

/** |actual - expected| <= relative * |expected| + absolute; NaN fails. */
export function expectClose(actual, expected, relative, absolute = 0, label = '') {
  expect(Math.abs(actual - expected), `${label} ${actual} against ${expected}`).toBeLessThanOrEqual(
    relative * Math.abs(expected) + absolute,
  );
}
