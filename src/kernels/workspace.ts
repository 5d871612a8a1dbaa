import { InputError } from '../validation/errors';
import { allocate, PAGE, TABLE_PAGES, type Block } from './arena';

type ArrayType = Float64ArrayConstructor | Float32ArrayConstructor | Int32ArrayConstructor;
type Layout = Record<string, readonly [type: ArrayType, length: number]>;
type Arrays<L extends Layout> = { [Name in keyof L]: L[Name][0]['prototype'] };

/** A compiled module in base 64. The type carries its signatures. */
export type Binary<Kernels> = string & { readonly kernels?: Kernels };

/**
 * One instance of a compiled kernel module, and its arrays. Its globals are its own, but its tables (`memory.data`) may
 * be shared with other instances: a module that writes to its tables is used through one workspace a thread.
 */
export interface Workspace<Kernels> {
  /** Filled by `arrange`. Keep this object, and not its functions, across calls of `arrange`. */
  kernels: Kernels;
  /**
   * Lays arrays out, replacing any earlier layout. The first time they are zeros. Later, they and the module's globals
   * may be left over or new, so set them afterwards. Kernels take an array as its `byteOffset`.
   */
  arrange<L extends Layout>(layout: L): Arrays<L>;
}

const CACHE_LINE = 64;
/** Keeps every address positive as a 32-bit integer. */
const LARGEST_BLOCK = 2 ** 31 - (TABLE_PAGES + 1) * PAGE;
/** A workspace that outgrows its block takes at least this many times as much, so that it seldom moves. */
const GROWTH = 1.5;

const compiled = new Map<string, WebAssembly.Module>();

function compile(binary: string): WebAssembly.Module {
  let module = compiled.get(binary);
  if (module) return module;
  try {
    module = new WebAssembly.Module(Uint8Array.from(atob(binary), (character) => character.charCodeAt(0)));
  } catch (cause) {
    throw new Error(
      "maxstable needs WebAssembly with SIMD. In a page, the content security policy must allow 'wasm-unsafe-eval'.",
      { cause },
    );
  }
  compiled.set(binary, module);
  return module;
}

function inCacheLines(bytes: number): number {
  return Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
}

/** A workspace for an embedded kernel module, which is compiled on first use. */
export function createWorkspace<Kernels>(binary: Binary<Kernels>): Workspace<Kernels> {
  const module = compile(binary);
  const kernels = {};
  let block: Block | undefined;

  function reserve(bytes: number): Block {
    if (block && bytes <= block.bytes) return block;
    if (bytes > LARGEST_BLOCK) {
      const needed = (bytes / 2 ** 30).toFixed(1);
      throw new InputError(`The job needs ${needed} GB of working memory; the limit is 2 GB.`, {
        code: 'too-large',
      });
    }
    const roomier = Math.min(inCacheLines(GROWTH * (block?.bytes ?? 0)), LARGEST_BLOCK);
    const next = allocate(Math.max(bytes, roomier));
    if (next.memory !== block?.memory) {
      Object.assign(kernels, new WebAssembly.Instance(module, { env: { memory: next.memory } }).exports);
    }
    return (block = next);
  }

  function arrange<L extends Layout>(layout: L): Arrays<L> {
    const offsets: number[] = [];
    let end = 0;
    for (const name in layout) {
      const [type, length] = layout[name];
      offsets.push(end);
      end += inCacheLines(length * type.BYTES_PER_ELEMENT);
    }
    const { memory, start } = reserve(end);
    const { buffer } = memory;
    const arrays: Record<string, unknown> = {};
    let index = 0;
    for (const name in layout) {
      const [type, length] = layout[name];
      arrays[name] = new type(buffer, start + offsets[index++], length);
    }
    return arrays as Arrays<L>;
  }

  return { kernels: kernels as Kernels, arrange };
}
