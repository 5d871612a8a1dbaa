import { join } from 'node:path';
import type { Command } from 'commander';
import type { Site } from '../../correlation/sites';
import { writeFileAtomically } from '../../node/write-atomically';
import type { RecordOptions } from '../../selection/records';
import { simulationStudy, type StudyProgress } from '../../selection/study/study';
import { InputError } from '../../validation/errors';
import { addExecutionOptions, withExecutor, type ExecutionFlags } from '../execution';
import { parseCount } from '../flags';
import { addInputOptions, loadSitesFile, loadStationData, type InputFlags } from '../input';
import { addMethodOptions, methodOptions, type MethodFlags } from '../method';
import { openOutputFolder } from '../output-folder';
import { progressDisplay, selectionStatus, warn, type Status } from '../format/progress';
import { summarizeStudy } from '../format/study-summary';

interface StudyFlags extends InputFlags, MethodFlags, ExecutionFlags {
  recordLength?: number;
  dataSets?: number;
  out?: string;
  json?: boolean;
}

interface Records extends RecordOptions {
  sites: readonly Site[];
}

const FLAGS_OF_MAXIMA = ['exclude', 'years', 'layout', 'column', 'sheet'] as const;

async function loadSites(flags: StudyFlags): Promise<Records> {
  const { sites: path, recordLength, sitesSheet, tail } = flags;
  if (path === undefined) throw new InputError("--sites is required: the file of the stations' coordinates.");
  if (recordLength === undefined)
    throw new InputError(
      'Give --record-length, the years of each data set, or a table of maxima to imitate.',
    );
  const stray = FLAGS_OF_MAXIMA.find((name) => flags[name] !== undefined);
  if (stray) throw new InputError(`--${stray} applies to a table of maxima, and none was given.`);
  const { sitesSkip = flags.skip, sitesNames = flags.names, sitesWhere = flags.where } = flags;
  const stationColumn = flags.sitesStationColumn ?? flags.stationColumn;
  const table = { skip: sitesSkip, names: sitesNames, where: sitesWhere, stationColumn };
  const choice = { sheet: sitesSheet, optionName: 'sitesSheet' };
  const { sites, coordinates, warnings } = await loadSitesFile(
    'the sites file',
    path,
    { ...flags, ...table },
    choice,
  );
  warn(warnings);
  return { sites, coordinates, years: recordLength, tail };
}

async function loadRecords(maximaPath: string | undefined, flags: StudyFlags): Promise<Records> {
  if (maximaPath === undefined) return loadSites(flags);
  if (flags.recordLength !== undefined)
    throw new InputError('Give a table of maxima or --record-length, not both.');
  const { data, description, notices } = await loadStationData(maximaPath, flags);
  console.error(description);
  warn(notices.map(({ message }) => message));
  return { sites: data.sites, coordinates: data.coordinates, like: data.maxima, tail: data.tail };
}

async function study(maximaPath: string | undefined, flags: StudyFlags): Promise<void> {
  const options = await methodOptions(flags);
  const { sites, ...records } = await loadRecords(maximaPath, flags);
  const folder = flags.out === undefined ? undefined : openOutputFolder(flags.out, 'study.json');
  const result = await withExecutor(flags, (execution) => {
    const display = progressDisplay();
    return simulationStudy(sites, {
      ...options,
      ...records,
      ...execution,
      dataSets: flags.dataSets,
      checkpoint: folder?.checkpoint,
      onProgress: (progress) => display.show(studyStatus(progress)),
    }).finally(display.stop);
  });
  console.log(flags.json ? JSON.stringify(result) : summarizeStudy(result));
  warn(result.warnings);
  await folder?.save(result);
  if (flags.out === undefined) return;
  const { plotStudy } = await import('../../plot/figures/study.js');
  await writeFileAtomically(join(flags.out, 'study.svg'), plotStudy(result));
}

function studyStatus({ done, total, secondsLeft, selection }: StudyProgress): Status {
  if (selection && done === 0) return selectionStatus({ ...selection, sampler: undefined });
  return { task: `Finished ${done} of ${total} data sets`, fraction: done / total, secondsLeft };
}

/** Adds `maxstable study`. */
export function addStudyCommand(program: Command): void {
  const command = program
    .command('study')
    .description('find how often the right model is chosen, on data simulated at your stations')
    .argument('[maxima]', 'a table whose years, gaps and ties the simulated data takes on')
    .option('--record-length <years>', 'in place of a table: the years of each data set', parseCount)
    .option('--data-sets <n>', 'the data sets to simulate and analyse (default: 30 a model)', parseCount)
    .option('--out <folder>', 'write study.json and the box plots, study.svg; the same command then resumes')
    .option('--json', 'print the result as JSON');
  addExecutionOptions(addMethodOptions(addInputOptions(command))).action(study);
}
