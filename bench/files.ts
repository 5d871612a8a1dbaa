// Times bytes -> readSeries -> blockMaxima. Run: npx ts-node bench/files.ts [rows ...]
import { blockMaxima, readSeries } from '../src/io';

const DAYS_A_STATION = 20_000;

/** A long table (station, date, two values) of about 30 bytes a row. */
function makeFile(rows: number): Uint8Array {
  const dates = Array.from({ length: DAYS_A_STATION }, (_, day) =>
    new Date(Date.UTC(1960, 0, 1 + day)).toISOString().slice(0, 10),
  );
  const parts = [Buffer.from('station,date,tmax,tmin\n')];
  for (let station = 0; station * DAYS_A_STATION < rows; station++) {
    const lines = dates.slice(0, rows - station * DAYS_A_STATION).map((date, day) => {
      const tenths = (day * 7919 + station * 104_729) % 400;
      return `S${String(station).padStart(6, '0')},${date},${tenths / 10},${(tenths - 90) / 10}\n`;
    });
    parts.push(Buffer.from(lines.join('')));
  }
  return Buffer.concat(parts);
}

const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1e6, 1e7];
for (const rows of sizes) {
  const bytes = makeFile(rows);
  const [start, cpuAtStart] = [performance.now(), process.cpuUsage()];
  const { ids, years } = blockMaxima(readSeries(bytes, { column: 'tmax' }).series);
  const { user, system } = process.cpuUsage(cpuAtStart);
  console.log(
    `${rows.toLocaleString('en')} rows (${Math.round(bytes.length / 1e6)} MB) to ${years.length} years x ${ids.length} stations: ` +
      `${((performance.now() - start) / 1000).toFixed(1)} s (${((user + system) / 1e6).toFixed(1)} s of CPU), ` +
      `peak memory ${Math.round(process.resourceUsage().maxRSS / 1000)} MB`,
  );
}
