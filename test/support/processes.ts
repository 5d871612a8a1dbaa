import { spawn, type SpawnOptions } from 'node:child_process';

/** Starts a program and collects what it prints. */
export function start(program: string, args: string[], options: SpawnOptions = {}) {
  const child = spawn(program, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  const printed = { stdout: '', stderr: '' };
  child.stdout.on('data', (text) => (printed.stdout += text));
  child.stderr.on('data', (text) => (printed.stderr += text));
  const ended = new Promise<{ code: number | null; signal: string | null; stdout: string; stderr: string }>(
    (resolve, reject) => {
      child.on('error', reject);
      child.on('close', (code, signal) => resolve({ code, signal, ...printed }));
    },
  );
  const kill = (signal: NodeJS.Signals = 'SIGKILL') => {
    child.kill(signal);
    return ended;
  };
  return { printed, ended, kill };
}

/** Runs Node to its end. A program that has not exited by itself in 100 seconds is killed. */
export function runNode(args: string[], options: SpawnOptions = {}) {
  return start(process.execPath, args, { timeout: 100_000, killSignal: 'SIGKILL', ...options }).ended;
}

/** Waits until the condition holds. */
export async function until(condition: () => unknown, { seconds = 60, every = 10 } = {}) {
  const deadline = Date.now() + 1000 * seconds;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`Still false after ${seconds} s: ${condition}`);
    await new Promise((resume) => setTimeout(resume, every));
  }
}
