import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { writeFileAtomically } from '../../node/write-atomically';
import type { ReportOptions } from '../../report/options';
import { posteriorWarnings } from '../../selection/checks/check-fit';
import { affordableDraws } from '../../selection/checks/predictive';
import type { SelectionResult } from '../../selection/result';
import { checkInteger, checkNumber } from '../../validation/checks';
import { addWorkersOption, type ExecutionFlags } from '../execution';
import { withModuleFlag } from '../flag-names';
import { parseCount, parseNumber } from '../flags';
import { warn } from '../format/progress';
import { addModuleOption, withSimulation, type ModuleFlags, type Simulation } from '../own-models';
import { readResultFile } from '../result-file';

interface ReportFlags
  extends
    ExecutionFlags,
    ModuleFlags,
    Pick<ReportOptions, 'title' | 'returnPeriod' | 'year' | 'covariateValue' | 'draws'> {
  out?: string;
}

/** What the checks may cost, in seconds of one core, when nobody asked for a report. */
const SECONDS_UNASKED = 4;

/** Prints what the posterior checks find. */
export async function printChecks(result: SelectionResult, simulation: Simulation): Promise<void> {
  warn(await posteriorWarnings(result, { ...simulation, draws: affordableDraws(result, SECONDS_UNASKED) }));
}

/** Writes report.html and particles.csv into a folder, and prints what the checks find. */
export async function writeReport(
  result: SelectionResult,
  folder: string,
  options: ReportOptions,
): Promise<void> {
  // The plotting libraries are slow to load, so only this path loads them.
  const { buildReport } = await import('../../report/create.js');
  const { formatParticles } = await import('../../plot/particles-csv.js');
  const [reportPath, particlesPath] = ['report.html', 'particles.csv'].map((name) => join(folder, name));
  await writeFileAtomically(particlesPath, formatParticles(result));
  console.error('Checking the fit and drawing the report');
  const { html, warnings } = await buildReport(result, options);
  warn(warnings.map(withModuleFlag));
  await writeFileAtomically(reportPath, html);
  console.error(`Wrote ${reportPath} and ${particlesPath}.`);
}

async function report(path: string, flags: ReportFlags): Promise<void> {
  const { out = dirname(path), title, returnPeriod, year, covariateValue, draws } = flags;
  if (returnPeriod !== undefined) checkNumber('--return-period', returnPeriod, { above: 1 });
  if (draws !== undefined) checkInteger('--draws', draws, { min: 200, max: 100_000 });
  const result = await readResultFile(path);
  await withSimulation(flags, (simulation) =>
    writeReport(result, out, { ...simulation, title, returnPeriod, year, covariateValue, draws }),
  );
}

/** Adds `maxstable report`. */
export function addReportCommand(program: Command): void {
  const command = program
    .command('report')
    .description('check a stored result, and write its report.html and particles.csv')
    .argument('<result>', 'the result.json of maxstable select')
    .option('--out <folder>', "where to write (default: the result's folder)")
    .option('--title <text>', 'the heading of the report')
    .option('--return-period <years>', 'for the section on risk (default: 50)', parseNumber)
    .option(
      '--year <year>',
      "with a trend, give risk in this year's climate (default: the last on record)",
      parseNumber,
    )
    .option(
      '--covariate-value <value>',
      'or in the climate in which the covariate has this value',
      parseNumber,
    )
    .option('--draws <n>', 'the data sets simulated for each predictive check (default: 10000)', parseCount);
  addWorkersOption(addModuleOption(command)).action(report);
}
