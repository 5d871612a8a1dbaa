import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { formatTime } from '../timing';
import { checkBuilt, findBuild, ROOT } from './builds';
import { listWorkloads, type Workload } from './workloads';

export interface Comparison {
  /** A commit or a built folder. Without one, only this build is measured. */
  against?: string;
  data: string[];
  turns: number;
  workers?: number;
}

interface Cost {
  seconds: number;
  processorSeconds: number;
  megabytes: number;
  /** The leading model of a selection, and its probability. */
  answer?: string;
  /** The megabytes that a selection expected. */
  forecast?: number;
}

const USUAL_ROWS = ['select', 'paper', 'simulate', 'grid'];

function measure(build: string, workload: Workload): Cost {
  const args = [join(__dirname, 'measure.cjs'), build, JSON.stringify(workload)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 2] }));
}

/** The least time, since other work only ever adds to it, and the highest peak. */
function summarise(costs: Cost[]): Cost {
  const fastest = costs.reduce((best, cost) => (cost.seconds < best.seconds ? cost : best));
  return { ...fastest, megabytes: Math.max(...costs.map(({ megabytes }) => megabytes)) };
}

function describe({ seconds, processorSeconds, megabytes, answer, forecast }: Cost): string {
  const expected = forecast === undefined ? '' : ` of a forecast ${Math.round(forecast)}`;
  const selection = answer === undefined ? '' : ` (${formatTime(processorSeconds)} of processor; ${answer})`;
  return `${formatTime(seconds)}, ${Math.round(megabytes)} MB${expected}${selection}`;
}

/** Prints each row as soon as it is known. A name is a whole row, `select:irish-wind`, or a group, `select`. */
export function compareBuilds(names: string[], { against, data, turns, workers }: Comparison): void {
  const workloads = listWorkloads(data, workers);
  const all = [...workloads.keys()];
  const rows = (names.length > 0 ? names : USUAL_ROWS).flatMap((name) => {
    const found = all.filter((row) => row === name || row.startsWith(`${name}:`));
    if (found.length === 0) throw new Error(`There is no row ${name}. Choose from ${all.join(', ')}.`);
    return found;
  });
  const builds = [checkBuilt(ROOT), ...(against === undefined ? [] : [findBuild(against)])];

  for (const row of rows) {
    const costs = Array.from({ length: turns }, () =>
      builds.map((build) => measure(build, workloads.get(row)!)),
    );
    const [now, before] = builds.map((_, side) => summarise(costs.map((turn) => turn[side])));
    console.log(`\n${row}\n  now     ${describe(now)}`);
    if (!before) continue;
    const [speed, memory] = [before.seconds / now.seconds, now.megabytes / before.megabytes];
    console.log(`  before  ${describe(before)}`);
    console.log(`  ratio   ${speed.toFixed(2)} times the speed, ${memory.toFixed(2)} times the memory`);
  }
}
