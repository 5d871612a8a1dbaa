/**
 * Sets each forecast of a stage's time left beside the time that it then took: in a whole default selection, and in
 * runs that resume from its checkpoints. Forecasts of the last two seconds are left out.
 *
 *   npx ts-node bench/forecast.ts [folder with maxima.csv and sites.csv]
 */
import { selectModel, type StationData } from '../src';
import { threadPool } from '../src/node';
import { median } from '../src/numeric/sample';
import { readFolder } from './margins';

const LAST_SECONDS = 2;
const executor = threadPool();

/** Prints a row for each stage, and returns a checkpoint from early in each. */
async function timeRun(name: string, data: StationData, stored?: string): Promise<Map<string, string>> {
  const events: { stage: string; time: number; secondsLeft: number | null }[] = [];
  const saves: { stage?: string; text: string }[] = [];
  await selectModel(data, {
    seed: 1,
    executor,
    checkpoint: {
      name,
      load: async () => stored,
      save: async (text) => void saves.push({ stage: events.at(-1)?.stage, text }),
    },
    onProgress: ({ stage, secondsLeft }) =>
      events.push({ stage, secondsLeft, time: performance.now() / 1000 }),
  });
  const early = new Map<string, string>();
  for (const stage of ['learning', 'sampling']) {
    const own = events.filter((event) => event.stage === stage);
    const ratios = own.flatMap(({ time, secondsLeft }) => {
      const taken = own.at(-1)!.time - time;
      return secondsLeft === null || taken < LAST_SECONDS ? [] : secondsLeft / taken;
    });
    if (ratios.length > 0) {
      const [first, least, middle, most] = [
        ratios[0],
        Math.min(...ratios),
        median(ratios),
        Math.max(...ratios),
      ].map((ratio) => ratio.toFixed(2));
      console.log(
        `${name}, ${stage}: ${ratios.length} forecasts over the truth: first ${first}, median ${middle}, from ${least} to ${most}`,
      );
    }
    const texts = saves.filter((save) => save.stage === stage);
    if (texts.length > 0) early.set(stage, texts[Math.floor((texts.length - 1) / 3)].text);
  }
  return early;
}

async function main(): Promise<void> {
  const data = await readFolder(process.argv[2] ?? 'examples/data/irish-wind');
  for (const [stage, stored] of await timeRun('Whole', data))
    await timeRun(`Resumed in ${stage}`, data, stored);
}

void main();
