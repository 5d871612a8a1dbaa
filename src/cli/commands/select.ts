import type { Command } from 'commander';
import { selectModel } from '../../selection/select';
import { doubts } from '../../validation/notices';
import { addExecutionOptions, withExecutor, type ExecutionFlags } from '../execution';
import { addInputOptions, loadStationData, type InputFlags } from '../input';
import { addMarginOptions, loadMarginOptions, type MarginFlags } from '../margin-flags';
import { addMethodOptions, methodOptions, type MethodFlags } from '../method';
import { openOutputFolder } from '../output-folder';
import { formatSeconds, progressDisplay, selectionStatus, warn } from '../format/progress';
import { summarizeTail } from '../format/tail';
import { printChecks, writeReport } from './report';
import { allWarnings, summarizeSelection } from '../format/select-summary';

interface SelectFlags extends InputFlags, MarginFlags, MethodFlags, ExecutionFlags {
  out?: string;
  json?: boolean;
}

async function select(maximaPath: string, flags: SelectFlags): Promise<void> {
  const options = { ...(await methodOptions(flags)), ...(await loadMarginOptions(flags)) };
  const { data, description, notices: found } = await loadStationData(maximaPath, flags);
  // The selection speaks of a trend itself, whether it fits one or not.
  const notices = found.filter(
    ({ code }) => code !== 'network-trend' && !(code === 'trend' && (flags.trend ?? 'none') !== 'none'),
  );
  console.error(description);
  warn(doubts(notices).warnings);
  const folder = flags.out === undefined ? undefined : openOutputFolder(flags.out, 'result.json');
  const started = performance.now();

  await withExecutor(flags, async (execution) => {
    const display = progressDisplay();
    const selected = await selectModel(data, {
      ...options,
      ...execution,
      checkpoint: folder?.checkpoint,
      onProgress: (progress) => display.show(selectionStatus(progress)),
    }).finally(display.stop);
    console.error(`Finished in ${formatSeconds((performance.now() - started) / 1000)}.\n`);
    const result = { ...selected, ...doubts([...notices, ...selected.notices]) }; // doubts about the files stay with it

    console.log(
      flags.json ? JSON.stringify(result) : `${summarizeSelection(result)}\n\n${summarizeTail(result)}\n`,
    );
    warn(allWarnings(selected));
    await folder?.save(result);
    const simulation = { ...execution, models: options.models };
    if (flags.out === undefined) await printChecks(result, simulation);
    else await writeReport(result, flags.out, simulation);
  });
}

/** Adds `maxstable select`. */
export function addSelectCommand(program: Command): void {
  const command = program
    .command('select')
    .description('find which dependence model fits a table of yearly maxima, and its parameters')
    .argument('<maxima>', 'a table with a row a year and a column a station (CSV, TSV or xlsx)')
    .option(
      '--out <folder>',
      'write result.json, report.html and particles.csv there; the same command then resumes',
    )
    .option('--json', 'print the result as JSON');
  addExecutionOptions(addMarginOptions(addMethodOptions(addInputOptions(command)))).action(select);
}
