import { expect, it } from 'vitest';
import { bundle } from '../../bench/bundle';

const SIMULATORS = /dist\/(simulate|kernels\/simulate)/;
const FILES_PLOTS_QUEUES =
  /dist\/(io|plot|node|queue|cli)\/|papaparse|observablehq|linkedom|bullmq|commander/;

it.each([
  ['matern, poweredExponential', 'maxstable/correlation'],
  ['matern, poweredExponential', 'maxstable'],
  ['smcAbc', 'maxstable/abc'],
  ['smcAbc', 'maxstable'],
  ['fitGev', 'maxstable'],
])('a bundle of %s from %s holds no simulator', async (names, entry) => {
  const { files } = await bundle(names, entry);
  expect(files.length).toBeGreaterThan(2);
  expect(files.filter((file) => SIMULATORS.test(file) || FILES_PLOTS_QUEUES.test(file))).toEqual([]);
});

it('a bundle of simulate holds the simulators, and no likelihood or sampler', async () => {
  const { files } = await bundle('simulate, brownResnick', 'maxstable');
  expect(files.some((file) => SIMULATORS.test(file))).toBe(true);
  expect(
    files.filter((file) => /dist\/(likelihood|abc|regression|selection)|ml-matrix|bessel/.test(file)),
  ).toEqual([]);
});

it.each([
  ['brownResnick', []],
  ['huserWadsworth', ['huser-wadsworth']],
])('a bundle of simulate and %s holds no further family but its own', async (name, expected) => {
  const { files } = await bundle(`simulate, ${name}`, 'maxstable');
  const families = ['gaussian-copula', 'inverted', 'huser-wadsworth', 'max-mixture'];
  expect(families.filter((family) => files.some((file) => file.includes(`/${family}.`)))).toEqual(expected);
});

it('the whole root holds nothing for files, plots or queues', async () => {
  const { files } = await bundle('*', 'maxstable');
  expect(files.filter((file) => FILES_PLOTS_QUEUES.test(file))).toEqual([]);
});
