#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '../validation/errors';
import { VERSION } from '../validation/version';
import { runWithFlags } from './flag-names';
import { Interruption } from './execution';
import { restartIfAddressesAreShort } from './restart';
import { addMaximaCommand } from './commands/maxima';
import { addReportCommand } from './commands/report';
import { addRiskCommand } from './commands/risk';
import { addSelectCommand } from './commands/select';
import { addStudyCommand } from './commands/study';
import { addWorkerCommand } from './commands/worker';

const EXIT = { failure: 1, badInput: 2, interrupted: 130 };

/** Says what went wrong, and gives the exit status. Only a fault of the program itself shows a stack trace. */
function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.badInput; // commander has spoken
  if (error instanceof Interruption) {
    console.error('Interrupted. With --out, select and study resume when you run the same command again.');
    return EXIT.interrupted;
  }
  const isInput = error instanceof InputError;
  const isMachine = error instanceof Error && 'code' in error && String(error.code).startsWith('system-');
  console.error(isInput || isMachine ? `Error: ${error.message}` : error);
  return isInput ? EXIT.badInput : EXIT.failure;
}

/** A mistyped flag is echoed, and may hold a Redis URL. */
function hidePasswords(text: string): string {
  return text.replace(/(:\/\/)\S*@/g, '$1***@');
}

const program = new Command('maxstable')
  .description(
    'Spatial extremes: which dependence model fits yearly maxima at stations, and the risk that follows.',
  )
  .version(VERSION)
  .configureOutput({ outputError: (text, write) => write(hidePasswords(text)) })
  .exitOverride();
addMaximaCommand(program);
addSelectCommand(program);
addRiskCommand(program);
addReportCommand(program);
addStudyCommand(program);
addWorkerCommand(program);

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? 0 : explain(error)),
);
if (!restartIfAddressesAreShort()) {
  runWithFlags(program).catch((error) => {
    process.exitCode = explain(error);
  });
}
