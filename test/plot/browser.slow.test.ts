import { execSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { withTrend } from '../../scripts/pictures/gallery';
import * as library from '../../src';
import * as plot from '../../src/plot';
import { expectClose } from '../support/spatial';
import { everyFigure, HOSTILE, hostileResult, irishResult, REPORT_FIGURES, study } from './cases';

let browser, folder;
beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'maxstable-'));
  browser = await chromium.launch({ executablePath: execSync('command -v chromium').toString().trim() });
});
afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true, force: true });
});

/** Opens a page from a file. `complaints` gathers console messages, errors, and requests for anything else. */
async function open(html, width = 1200) {
  const path = join(folder, 'page.html');
  const url = pathToFileURL(path).href;
  writeFileSync(path, html);
  // On a coarser screen, Observable Plot shifts marks by half a pixel from where it puts them in Node.
  const page = await browser.newPage({
    viewport: { width, height: 800 },
    deviceScaleFactor: 2,
    offline: true,
  });
  const complaints: string[] = [];
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('request', (request) => request.url() !== url && complaints.push(request.url()));
  await page.goto(url);
  return { page, complaints };
}

it.each([1200, 360])(
  'the report shows every figure at %i pixels, with no error or request',
  async (width) => {
    const { page, complaints } = await open(await plot.createReport(irishResult(), { draws: 500 }), width);
    await page.$$eval('details', (all) => all.forEach((details) => (details.open = true)));
    for (const name of REPORT_FIGURES) {
      const { width: drawn, height } = await page
        .locator(`[data-figure="${name}"] svg`)
        .first()
        .boundingBox();
      expect(Math.min(drawn, height), name).toBeGreaterThan(150);
    }
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(width);
    const cutOff = await page.$$eval('.panels text', (texts) =>
      texts.flatMap((text) => {
        const [own, frame] = [text, text.ownerSVGElement].map((element) => element.getBoundingClientRect());
        return own.left < frame.left - 1 || own.right > frame.right + 1 ? text.textContent : [];
      }),
    );
    expect(cutOff).toEqual([]);
    expect(complaints).toEqual([]);
  },
);

it('hostile names stay text', async () => {
  const { page, complaints } = await open(
    await plot.createReport(hostileResult(), { draws: 200, title: HOSTILE }),
    360,
  );
  expect([await page.title(), await page.textContent('h1')]).toEqual([HOSTILE, HOSTILE]);
  expect(await page.textContent('#risk table')).toContain(HOSTILE);
  expect(await page.locator('script, img').count()).toBe(0);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
  expect(complaints).toEqual([]);
});

async function pageWithLibrary() {
  await build({
    stdin: {
      contents: `export * as library from '../../src'; export * as plot from '../../src/plot';`,
      resolveDir: __dirname,
    },
    bundle: true,
    platform: 'browser',
    globalName: 'bundle',
    outfile: join(folder, 'bundle.js'),
    logLevel: 'error',
  });
  const opened = await open('<!doctype html><meta charset="utf-8">');
  await opened.page.addScriptTag({ path: join(folder, 'bundle.js') });
  return opened;
}

/** Runs a function's own text in the page, on the bundle's export and plain arguments. */
const runIn = (page, work, entry, ...args) =>
  page.evaluate(`(${work})(bundle.${entry}, ...${JSON.stringify(args)})`);

it('a bundle simulates, selects and reports in the page', async () => {
  async function analyse({ simulate, selectModel, brownResnick, tCopula, matern }, sites) {
    const maxima = simulate(brownResnick, { range: 300, smooth: 1 }, sites, { years: 60, seed: 1 });
    const models = [brownResnick, tCopula(matern)];
    const options = { models, seed: 1, trainingSize: 2000, particles: 60, maxRounds: 2 };
    return { maxima, result: await selectModel({ sites, maxima }, options) };
  }
  const sites = irishResult().planarSites;
  const { page, complaints } = await pageWithLibrary();
  const { maxima, result } = await runIn(page, analyse, 'library', sites);
  const inNode = library.simulate(library.brownResnick, { range: 300, smooth: 1 }, sites, {
    years: 60,
    seed: 1,
  });
  inNode.flat().forEach((value, index) => expectClose(maxima.flat()[index], value, 1e-9));
  expect(result.probabilities['brown-resnick']).toBeGreaterThan(0.8);
  const report = await runIn(
    page,
    ({ createReport }, result) => createReport(result, { draws: 200 }),
    'plot',
    result,
  );
  expect(report).toMatch(/Brown-Resnick is (strongly )?favoured/);
  expect(complaints).toEqual([]);
});

it('the page draws the same figures as Node, and each is well-formed XML', async () => {
  const result = hostileResult();
  const inputs = [
    result,
    await library.checkFit(result, { draws: 200 }),
    await library.jointExceedanceCurve(result, { returnPeriod: 50, seed: 1, maxSimulations: 20_000 }),
    library.returnLevels(result, { returnPeriod: 50 }),
    study,
    withTrend(result),
    { title: HOSTILE },
  ] as const;
  const { page, complaints } = await pageWithLibrary();
  const figures = await runIn(page, everyFigure, 'plot', ...inputs);
  const inNode = everyFigure(plot, ...inputs);
  expect(Object.keys(inNode).filter((name) => figures[name] !== inNode[name])).toEqual([]);
  const broken = await page.evaluate(
    (all) =>
      Object.keys(all).filter((name) =>
        new DOMParser().parseFromString(all[name], 'image/svg+xml').querySelector('parsererror, script'),
      ),
    figures,
  );
  expect(broken).toEqual([]);
  expect(complaints).toEqual([]);
});
