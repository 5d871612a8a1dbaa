// Writes daily/*.csv and sites.csv into the current folder. The weather is invented, so the truth is known:
// the hottest day warms by 0.04 °C a year, its GEV shape is -0.2, and dependence fades (a Gaussian copula).
const { mkdirSync, writeFileSync } = require('node:fs');
const {
  createRandom,
  frechetToGev,
  gaussianCopula,
  poweredExponential,
  projectSites,
  simulate,
} = require('maxstable');

const [FIRST_YEAR, YEARS] = [1976, 50];
const DAY = 86_400_000;
const STATIONS = {
  alder: [0.3, 48.4],
  beech: [2.1, 48.9],
  birch: [4.3, 49.1],
  cedar: [5.9, 48.2],
  elm: [-0.4, 47.1],
  hazel: [1.7, 47.5],
  larch: [3.4, 47.8],
  maple: [5.1, 46.9],
  oak: [0.6, 45.8],
  pine: [2.4, 46.3],
  rowan: [4.6, 45.6],
  willow: [1.6, 44.7],
};

const { sites } = projectSites(Object.values(STATIONS));
const rarities = simulate(gaussianCopula(poweredExponential), { range: 700, smooth: 1 }, sites, {
  years: YEARS,
  seed: 1,
});
const random = createRandom(1);

/** A year of days that follow the seasons, scaled so that the hottest reaches `maximum`. */
function dailyRows(year, maximum) {
  const start = Date.UTC(year, 0, 1);
  let anomaly = 0;
  const values = Array.from({ length: (Date.UTC(year + 1, 0, 1) - start) / DAY }, (_, day) => {
    anomaly = 0.7 * anomaly + 2.5 * random.normal();
    return 16 + 10 * Math.cos((2 * Math.PI * (day - 200)) / 365) + anomaly;
  });
  const stretch = maximum / Math.max(...values);
  const dateOf = (day) => new Date(start + day * DAY).toISOString().slice(0, 10);
  return values.map((value, day) => `${dateOf(day)},${(stretch * value).toFixed(1)}\n`).join('');
}

mkdirSync('daily', { recursive: true });
Object.entries(STATIONS).forEach(([id, [, latitude]], station) => {
  const years = rarities.map((row, step) => {
    const margin = { location: 32.5 + 0.6 * (48 - latitude) + 0.04 * step, scale: 1.6, shape: -0.2 };
    return dailyRows(FIRST_YEAR + step, frechetToGev(row[station], margin));
  });
  writeFileSync(`daily/${id}.csv`, `date,tmax\n${years.join('')}`);
});
const places = Object.entries(STATIONS).map(([id, place]) => `${id},${place}\n`);
writeFileSync('sites.csv', `id,lon,lat\n${places.join('')}`);
console.log(`Wrote sites.csv and ${places.length} files in daily/.`);
