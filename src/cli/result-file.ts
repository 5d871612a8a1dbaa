import { readResult } from '../selection/open-result';
import type { SelectionResult } from '../selection/result';
import { InputError } from '../validation/errors';
import { loadFile } from './input';

const LARGEST_RESULT = 500_000_000;

/** Reads the result.json that `select --out` wrote. */
export async function readResultFile(path: string): Promise<SelectionResult> {
  const { content } = await loadFile(path, LARGEST_RESULT);
  const bytes = content as Uint8Array;
  // A shell on Windows writes redirected output as UTF-16.
  const text = new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
  try {
    return readResult(text);
  } catch (cause) {
    if (!(cause instanceof InputError)) throw cause;
    const reason = cause.code === 'not-json' ? 'it is not JSON, or is cut short.' : cause.message;
    throw new InputError(`${path} is not a result of maxstable select: ${reason}`, {
      cause,
      code: cause.code,
    });
  }
}
