import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { readLimits } from '../node/limits';
import { hasCostlyMemories, NO_GUARDS } from '../node/room';

/** By a shell's convention, a process that a signal ended has this status plus the signal's number. */
const SIGNALLED = 128;

/**
 * Under `ulimit -v`, as on shared clusters, runs the same command in a Node that spends no addresses on guarding
 * WebAssembly, which only a flag at its start can ask for. False if this process will do.
 */
export function restartIfAddressesAreShort(): boolean {
  if (process.execArgv.includes(NO_GUARDS) || !hasCostlyMemories(readLimits())) return false;
  const child = spawn(process.execPath, [NO_GUARDS, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: 'inherit',
  });
  // A terminal's Ctrl-C reaches the child by itself, and a second would end it at once.
  const hasTerminal = process.stdin.isTTY || process.stderr.isTTY;
  process.on('SIGINT', () => hasTerminal || child.kill('SIGINT'));
  for (const signal of ['SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill(signal));
  child.on('exit', (code, signal) => process.exit(code ?? SIGNALLED + constants.signals[signal!]));
  return true;
}
