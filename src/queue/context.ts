import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { findModule, fingerprintModule } from '../node/modules';
import type { ModuleSource, Source } from '../validation/source';
import { encode } from './protocol';

/** A job's source as Redis holds it. Jobs with equal sources share one. */
export interface Context {
  hash: string;
  bytes: Buffer;
}

function isModuleSource(value: object): value is ModuleSource {
  const { module, export: name } = value as Partial<ModuleSource>;
  return typeof module === 'string' && module.startsWith('file:') && typeof name === 'string';
}

/** Replaces each module's URL, which means nothing on another machine, by its name and fingerprint. */
function withoutPaths(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutPaths);
  if (typeof value !== 'object' || value === null) return value;
  if (isModuleSource(value)) {
    const path = findModule('module', value.module);
    return { module: `${basename(path)}#${fingerprintModule(path)}`, export: value.export };
  }
  if (Object.prototype.toString.call(value) !== '[object Object]') return value; // typed arrays, maps, dates
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withoutPaths(item)]));
}

export function createContext(source: Source): Context {
  const bytes = encode(withoutPaths(source));
  return { hash: createHash('sha256').update(bytes).digest('base64url'), bytes };
}
