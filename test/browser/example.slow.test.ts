// The page of examples/browser, built by Vite from the package in dist.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build, preview } from 'vite';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { launchChromium } from '../../bench/chromium';
import { readResult } from '../../src';
import { until } from '../support/processes';

const examples = resolve(__dirname, '../../examples');
const irish = (name: string) => join(examples, 'data/irish-wind', name);
const outDir = mkdtempSync(join(tmpdir(), 'maxstable-page-'));

let browser, server, url: string;
beforeAll(async () => {
  const config = {
    root: join(examples, 'browser'),
    logLevel: 'error',
    build: { outDir, minify: false },
  } as const;
  await build(config);
  server = await preview({ ...config, preview: { host: '127.0.0.1', port: 0 } });
  url = server.resolvedUrls.local[0];
  browser = await launchChromium();
});
afterAll(async () => {
  await browser?.close();
  await server?.close();
  rmSync(outDir, { recursive: true });
});

/** `complaints` gathers errors, and any request that is not a plain fetch of the page's own files. */
async function open(width: number) {
  const page = await browser.newPage({ viewport: { width, height: 800 } });
  page.setDefaultTimeout(120_000);
  const complaints: string[] = [];
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('request', (request) => {
    const isOwn =
      request
        .url()
        .replace(/^blob:/, '')
        .startsWith(url) && !request.url().includes('?');
    if (!isOwn || request.method() !== 'GET') complaints.push(request.url());
  });
  await page.goto(url);
  return { page, complaints };
}

async function download(page, name: string) {
  const [file] = await Promise.all([page.waitForEvent('download'), page.getByRole('link', { name }).click()]);
  return readFileSync(await file.path(), 'utf8');
}

it('goes from two files to a report and its downloads, at the width of a phone', async () => {
  const { page, complaints } = await open(360);
  await page.setInputFiles('#maxima', irish('maxima.csv'));
  await page.setInputFiles('#sites', irish('sites.csv'));
  await page.locator('#read').waitFor();
  expect(await page.textContent('#description')).toMatch(/12 stations/);
  expect(await page.locator('#stations tr').count()).toBe(12);

  await page.getByRole('button', { name: 'Run' }).click();
  await page.getByText(/^Step [2-4] of 5/).waitFor();
  await page.locator('#answer, #run-error:not(:empty)').locator('visible=true').waitFor();
  expect(await page.textContent('#run-error')).toBe('');
  const report = page.frameLocator('#report');
  expect(await report.locator('h1').textContent()).toMatch(/12 stations/);
  expect(await report.locator('svg').count()).toBeGreaterThan(8);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);

  expect(await download(page, 'Download the report')).toMatch(/^<!doctype html>[^]*<svg/);
  const result = readResult(await download(page, 'Download the result'));
  expect([result.data.ids.length, Object.keys(result.probabilities).length]).toEqual([12, 5]);
  expect(complaints).toEqual([]);
});

it('cancels a full run of the example, and leaves no worker', async () => {
  const { page, complaints } = await open(1200);
  await page.getByRole('button', { name: 'Irish wind' }).click();
  await page.selectOption('#effort', 'full');
  await page.getByRole('button', { name: 'Run' }).click();
  await page.getByText(/^Step [2-4] of 5/).waitFor();
  expect(page.workers().length).toBeGreaterThan(1);
  await page.getByRole('button', { name: 'Cancel' }).click();
  await page.getByText('Cancelled.').waitFor();
  await until(() => page.workers().length === 0);
  expect([await page.isEnabled('#run'), await page.isVisible('#answer'), complaints]).toEqual([
    true,
    false,
    [],
  ]);
});

it("shows a bad file's message as text, and reads the mended file", async () => {
  const { page } = await open(1200);
  const spoiled = readFileSync(irish('maxima.csv'), 'utf8').replace('31.63', '<b>gale</b>');
  await page.setInputFiles('#sites', irish('sites.csv'));
  await page.setInputFiles('#maxima', {
    name: 'wind.csv',
    mimeType: 'text/csv',
    buffer: Buffer.from(spoiled),
  });
  await page.locator('#reading-error').waitFor();
  expect(await page.textContent('#reading-error')).toMatch(/wind\.csv.*line 3.*<b>gale<\/b>/);
  expect(await page.isVisible('#read')).toBe(false);

  await page.setInputFiles('#maxima', irish('maxima.csv'));
  await page.locator('#read').waitFor();
  expect(await page.isVisible('#reading-error')).toBe(false);
});
