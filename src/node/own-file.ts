import { fileURLToPath } from 'node:url';

/**
 * The path of the file that holds this code. `__filename` exists only in the CommonJS build and
 * `import.meta` parses only in the ESM build, but both have a call stack.
 */
export function ownFile(): string {
  const { prepareStackTrace, stackTraceLimit } = Error;
  try {
    Error.stackTraceLimit = 1;
    Error.prepareStackTrace = (_, frames) => frames[0].getFileName();
    const name = new Error().stack!;
    return name.startsWith('file:') ? fileURLToPath(name) : name;
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}
