import type { Command, ParseOptions } from 'commander';
import { InputError } from '../validation/errors';
import { option, type Notice } from '../validation/notices';

/** The options that a flag of another name sets. */
const OTHER_NAMES: Record<string, string> = { thresholds: 'threshold', places: 'at' };

function flagOf(name: string): string {
  return `--${(OTHER_NAMES[name] ?? name).replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** A word that a POSIX shell passes on as it is. */
function quoteForShell(word: string): string {
  return /^[\p{L}\p{N}_.,=/:-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** The library marks the options that a message names, by `option()`. This shows the flags that set them. */
export function withFlags(message: string): string {
  return message
    .replace(/[Tt]he option `(\w+)`/g, (_, name: string) => flagOf(name))
    .replace(
      /`(\w+): '([^']*)'`/g,
      (_, name: string, value: string) => `${flagOf(name)} ${quoteForShell(value)}`,
    )
    .replace(/`(\w+): (\[(?:".*?"|[-+\d.e,]+)\])`/g, (_, name: string, list: string) => {
      return `${flagOf(name)} ${quoteForShell(JSON.parse(list).join(','))}`;
    })
    .replace(/`(\w+): (-?[\d.]+)`/g, (_, name: string, value: string) => `${flagOf(name)} ${value}`)
    .replace(/`models: (\w+)Models\(\)`/g, '--models $1');
}

/** For a stored result, the option `models` brings the code of the user's own, which the command takes as a file. */
export function withModuleFlag(message: string): string {
  return withFlags(message.replace(option('models'), '--module'));
}

export function noticeWithFlags(notice: Notice): Notice {
  return { ...notice, message: withFlags(notice.message) };
}

/** An error's message in the words of the command that is running. */
function messageWithFlags({ message, argument, code }: InputError, command?: Command): string {
  if (code === 'model-needed') return withModuleFlag(message);
  const [name] = /^\w+/.exec(argument ?? '') ?? [''];
  // `--sites` names a file, where the library's `sites` are the coordinates in it.
  const isFlag = name !== 'sites' && command?.options.some(({ long }) => long === flagOf(name));
  return withFlags(isFlag && message.startsWith(name) ? flagOf(name) + message.slice(name.length) : message);
}

/** Runs the command that the arguments ask for, so that its errors name flags. */
export async function runWithFlags(program: Command, args?: string[], options?: ParseOptions): Promise<void> {
  let running: Command | undefined;
  try {
    await program.hook('preAction', (_, command) => void (running = command)).parseAsync(args, options);
  } catch (cause) {
    if (!(cause instanceof InputError)) throw cause;
    throw new InputError(messageWithFlags(cause, running), { cause, code: cause.code });
  }
}
