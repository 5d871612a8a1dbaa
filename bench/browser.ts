// A selection on Irish wind in Chromium, on one Web Worker and on two, in a page without special headers.
//   npx ts-node bench/browser.ts [--quick] [--isolated]
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readStationData } from '../src/io';
import { launchChromium, libraryScripts, serveScripts } from './chromium';
import { formatTime } from './timing';

/** Runs in the page. Gives the moment at which each stage began, and the end. */
const TIMED_RUN = `async ({ data, isQuick, workers }) => {
  const executor = library.workerPool({ workers });
  const starts = new Map();
  const onProgress = ({ stage }) => starts.has(stage) || starts.set(stage, performance.now());
  await library.selectModel(data, { ...(isQuick && library.quickSettings), seed: 1, executor, onProgress });
  return [...starts, ['end', performance.now()]];
}`;

function secondsByStage(moments: [string, number][]): Record<string, number> {
  const stages = moments
    .slice(0, -1)
    .map(([stage, start], index) => [stage, (moments[index + 1][1] - start) / 1000]);
  return { ...Object.fromEntries(stages), whole: (moments.at(-1)![1] - moments[0][1]) / 1000 };
}

async function main(): Promise<void> {
  const read = (name: string): Buffer => readFileSync(join(__dirname, '../examples/data/irish-wind', name));
  const { data } = await readStationData({ maxima: read('maxima.csv'), sites: read('sites.csv') });
  const [server, browser] = [await serveScripts(await libraryScripts()), await launchChromium()];
  const runs: Record<string, number>[] = [];
  for (const workers of [1, 2]) {
    const page = await browser.newPage();
    await page.goto(`${server.url}/${process.argv.includes('--isolated') ? 'isolated' : ''}`);
    const input = JSON.stringify({ data, isQuick: process.argv.includes('--quick'), workers });
    runs.push(secondsByStage(await page.evaluate(`(${TIMED_RUN})(${input})`)));
    await page.close();
  }
  console.log(`Chromium ${browser.version()}`);
  await browser.close();
  server.close();
  const [one, two] = runs;
  console.table(
    Object.keys(one).map((stage) => ({
      stage,
      'one worker': formatTime(one[stage]),
      two: formatTime(two[stage]),
      ratio: Number((one[stage] / two[stage]).toFixed(2)),
    })),
  );
}

void main();
