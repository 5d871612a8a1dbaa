// Runs one workload on one build, and prints its cost as JSON. Plain JavaScript, so that no compiler adds to the peak.
//   node bench/against/measure.cjs <folder of a built package> <workload as JSON>
const { readFileSync } = require('node:fs');
const { join } = require('node:path');

const [root, workload] = [process.argv[2], JSON.parse(process.argv[3])];
const load = (entry) => require(join(root, 'dist', entry, 'index.js'));
const library = load('.');

async function timeOnce(work) {
  const started = performance.now();
  const found = await work();
  return { seconds: (performance.now() - started) / 1000, ...found };
}

async function dataOf({ folder, sites, years }) {
  if (folder === undefined) {
    const frechet = library.simulate(library.brownResnick, { range: 3, smooth: 1 }, sites, {
      years,
      seed: 1,
    });
    return { sites, maxima: frechet.map((row) => row.map(Math.log)) };
  }
  const read = (name) => readFileSync(join(folder, name));
  return (await load('io').readStationData({ maxima: read('maxima.csv'), sites: read('sites.csv') })).data;
}

/** Keeps, in megabytes, the peak that a pool is told to expect. Release 0.1.0 makes no forecast. */
function watchForecast(pool) {
  const watched = {};
  if (!pool.makeRoom) return watched;
  const [{ makeRoom }, { THREAD }] = [pool, require(join(root, 'dist/node/room.js'))];
  pool.makeRoom = (need) => {
    makeRoom(need);
    const bytes =
      process.memoryUsage.rss() + need.coordinator + pool.concurrency * (THREAD.resident + need.worker);
    watched.forecast = bytes / 2 ** 20;
  };
  return watched;
}

/** A whole selection, from the start of the threads. */
async function select({ data, settings, options, workers }) {
  const stations = await dataOf(data);
  return timeOnce(async () => {
    const executor = load('node').threadPool({ workers });
    const watched = watchForecast(executor);
    const preset = settings === 'wide' ? { models: library.wideModels() } : library[settings];
    const all = { ...preset, ...options, seed: 1, executor };
    const { probabilities } = await library.selectModel(stations, all);
    const [best, probability] = Object.entries(probabilities).sort((one, other) => other[1] - one[1])[0];
    return { answer: `${best} ${probability.toFixed(2)}`, ...watched };
  });
}

/** The fastest of `batches` batches of a tenth of a second, or of one call if that is longer. */
function simulate({ model: id, sites, grid, years, batches }) {
  const model = library.paperModels().find((each) => each.id === id);
  const onGrid = (_, index) => [index % grid, Math.floor(index / grid)].map((step) => (4 * step) / grid);
  const places = sites ?? Array.from({ length: grid * grid }, onGrid);
  let [call, seconds] = [0, Infinity];
  for (let batch = 0; batch < batches; batch++) {
    const [first, started] = [call, performance.now()];
    do {
      // The parameters change with each call, so that no set-up can be reused.
      const params = { range: 3 + 1e-9 * call, smooth: 1 };
      if (model.parameters.includes('dof')) params.dof = 2.3 + 1e-9 * call;
      library.simulate(model, params, places, { years, seed: call++ });
    } while (performance.now() - started < 100);
    seconds = Math.min(seconds, (performance.now() - started) / 1000 / (call - first));
  }
  return { seconds };
}

async function main() {
  const found = await { select, simulate }[workload.kind](workload);
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  const processorSeconds = (userCPUTime + systemCPUTime) / 1e6;
  console.log(JSON.stringify({ ...found, processorSeconds, megabytes: maxRSS / 1024 }));
}

main();
