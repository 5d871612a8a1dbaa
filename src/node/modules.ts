import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { InputError, refuse, show } from '../validation/errors';
import type { ModuleSource } from '../validation/source';
import { standIn } from '../workers/stand-in';
import { isTypeScript, loadTypeScript } from './typescript';

type Exports = Record<string, unknown>;

/** The real path of a module, given a path from the working directory or a `file:` URL. */
export function findModule(name: string, location: unknown): string {
  const text = location instanceof URL ? location.href : location;
  if (typeof text !== 'string' || text === '' || /^(?!file:)[a-z]{2,}:/.test(text)) {
    return refuse(name, 'a path or a file: URL', text);
  }
  const path = text.startsWith('file:') ? fileURLToPath(text) : resolve(text);
  try {
    return createRequire(path).resolve(path);
  } catch {
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
      throw new InputError(`${path} is a folder, not a module.`);
    }
    const hint = path === text || text.startsWith('file:') ? '' : ' Paths start from the working directory.';
    throw new InputError(`There is no module at ${path}.${hint}`);
  }
}

/** Identifies a module across machines, whatever its path and line endings there. */
export function fingerprintModule(path: string): string {
  return createHash('sha256').update(readFileSync(path, 'utf8').replaceAll('\r\n', '\n')).digest('hex');
}

/** A module's exports. `require` reads CommonJS, and ESM without top-level await. */
export async function loadModule(path: string): Promise<Exports> {
  if (isTypeScript(path)) return loadTypeScript(path);
  try {
    return createRequire(path)(path);
  } catch (error) {
    const code = (error as NodeJS.ErrnoException | undefined)?.code;
    if (code !== 'ERR_REQUIRE_ASYNC_MODULE' && code !== 'ERR_REQUIRE_ESM') throw error;
    // Written out, import() would be turned into require() by some CommonJS builds and bundlers.
    return new Function('url', 'return import(url)')(pathToFileURL(path).href);
  }
}

function pickExport(exports: Exports, name: string): unknown {
  if (Object.hasOwn(exports, name)) return exports[name];
  const isCommonJs = !exports.__esModule && Reflect.get(exports, Symbol.toStringTag) !== 'Module';
  return name === 'default' && isCommonJs ? exports : undefined;
}

/** One export of the module at `path`, carrying its source. */
export async function loadExport(path: string, source: ModuleSource): Promise<object> {
  const exports: Exports = Object(await loadModule(path));
  const value = pickExport(exports, source.export);
  if (value === undefined) {
    const names = Object.keys(exports).filter((name) => name !== '__esModule');
    throw new InputError(
      `${path} has no export ${show(source.export)}. It exports: ${names.join(', ') || 'nothing'}.`,
    );
  }
  if (Object(value) !== value || Array.isArray(value) || value instanceof Promise) {
    const came = value instanceof Promise ? 'a promise' : show(value);
    throw new InputError(
      `The export ${show(source.export)} of ${path} must be an object or a function, got ${came}.`,
    );
  }
  return standIn(value as object, source);
}
