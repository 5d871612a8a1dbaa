import { InputError } from './errors';

/** One export of a user's module. */
export interface ModuleSource {
  /** The module's URL. */
  module: string;
  /** The name of the export. */
  export: string;
}

/** A value that the library can build on any worker from plain data. */
export interface BuiltinSource {
  /** The name of the builder. */
  builtin: string;
  /** Its argument: plain data and typed arrays, which may hold further sources. */
  args?: unknown;
}

/** How another thread or machine gets its own copy of a value that holds functions. */
export type Source = ModuleSource | BuiltinSource;

/** A value that may know its source. `fromModule` in `maxstable/node` gives a user's value one. */
export interface Portable {
  /** Set by `fromModule` and on the library's own values. */
  readonly source?: Source;
}

/** Turns a source into its value, on a worker. */
export type Resolve = <Value>(source: Source) => Promise<Value>;

/** Builders by the name that a {@link BuiltinSource} gives. */
export type Builders = Record<string, (args: never, resolve: Resolve) => unknown>;

/**
 * Gives a value its source, as a property that spreading does not copy: workers would otherwise run the original in
 * place of an altered copy.
 */
export function withSource<Value extends object>(source: Source | undefined, value: Value): Value {
  return Object.defineProperty(value, 'source', { value: source });
}

/** The source of a value that has to reach a worker. */
export function sourceOf(name: string, value: Portable): Source {
  if (value.source) return value.source;
  throw new InputError(
    `${name} holds closures, which cannot reach another thread or machine. ` +
      `Export it from a module and load it from there:\n` +
      `  import { fromModule } from 'maxstable/node';\n` +
      `  const value = await fromModule('./my-module.js', 'exportName');\n` +
      `In a page, use fromWorker of 'maxstable/browser'. Or leave out \`executor\` to run on this thread.`,
    { code: 'not-portable' },
  );
}
