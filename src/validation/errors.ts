const BRAND = 'maxstable.InputError';

/**
 * An argument, option or file that cannot be used. The message names it, what was expected and what came.
 * The command reports these without a stack trace and exits with status 2.
 *
 * @example
 * ```ts
 * import { fitGev, InputError } from 'maxstable';
 *
 * try {
 *   fitGev([1, 1, 1]);
 * } catch (error) {
 *   if (error instanceof InputError) console.error(error.message);
 * }
 * ```
 */
export class InputError extends Error {
  /** Always `'InputError'`. */
  override readonly name = 'InputError';
  /**
   * The kind of fault, for programs: a later release may reword the message. `'invalid-input'` unless a narrower code
   * applies. Codes that start with `'system-'`, such as `'system-storage'`, blame the machine and not the input.
   */
  readonly code: string;
  /** The argument or option at fault, if the message opens with its name. */
  readonly argument?: string;

  /** As `Error` takes them. */
  constructor(message?: string, options?: ErrorOptions);
  /** With a code, or the argument at fault. */
  constructor(message: string, options: ErrorOptions & { code?: string; argument?: string });
  constructor(message?: string, options: ErrorOptions & { code?: string; argument?: string } = {}) {
    super(message, options);
    this.code = options.code ?? 'invalid-input';
    if (options.argument !== undefined) this.argument = options.argument;
    Object.defineProperty(this, Symbol.for(BRAND), { value: true });
  }

  /** Also recognises the errors of the other build, since one program may load both CommonJS and ESM. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (super[Symbol.hasInstance](value)) return true;
    return this === InputError && Symbol.for(BRAND) in Object(value);
  }
}

/** Blames an error on the machine and not on the input, by its `code`. */
export function systemFault<Fault extends Error>(
  kind: 'memory' | 'storage' | 'server' | 'worker',
  error: Fault,
): Fault & { code: string } {
  return Object.assign(error, { code: `system-${kind}` });
}

/** A short rendering of any value, for messages. */
export function show(value: unknown): string {
  if (typeof value === 'string')
    return JSON.stringify(value.length > 60 ? `${value.slice(0, 57)}...` : value);
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) {
    const isShort = value.length <= 4 && value.every((item) => typeof item !== 'object' || item === null);
    return isShort ? `[${value.map(show).join(', ')}]` : `an array of length ${value.length}`;
  }
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** Throws the library's standard complaint: `<name> must be <expected>, got <value>.` */
export function refuse(name: string, expected: string, value: unknown): never {
  throw new InputError(`${name} must be ${expected}, got ${show(value)}.`, {
    code: 'invalid-value',
    argument: name,
  });
}
