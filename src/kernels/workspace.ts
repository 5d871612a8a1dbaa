import { InputError } from '../validation/errors';

type ArrayType = Float64ArrayConstructor | Float32ArrayConstructor | Int32ArrayConstructor;
type Layout = Record<string, readonly [type: ArrayType, length: number]>;
type Arrays<L extends Layout> = { [Name in keyof L]: L[Name][0]['prototype'] };

/** One instance of a compiled kernel module, with a memory of its own. */
export interface Workspace<Kernels> {
  kernels: Kernels;
  /**
   * Lays arrays out in the memory, replacing any earlier layout. Their contents are left over from earlier
   * use. Kernels take an array as its `byteOffset`.
   */
  arrange<L extends Layout>(layout: L): Arrays<L>;
}

const PAGE = 65_536;
const CACHE_LINE = 64;
const LARGEST_MEMORY = 2 ** 31 - PAGE;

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

/** Instantiates an embedded kernel module, compiling it on first use. */
export function createWorkspace<Kernels>(binary: string): Workspace<Kernels> {
  const { exports } = new WebAssembly.Instance(compile(binary));
  const memory = exports.memory as WebAssembly.Memory;
  const start = memory.buffer.byteLength + CACHE_LINE; // below this lie the module's own tables

  function arrange<L extends Layout>(layout: L): Arrays<L> {
    const offsets: number[] = [];
    let end = start;
    for (const name in layout) {
      const [type, length] = layout[name];
      offsets.push(end);
      end += Math.ceil((length * type.BYTES_PER_ELEMENT) / CACHE_LINE) * CACHE_LINE;
    }
    if (end > LARGEST_MEMORY) {
      throw new InputError(
        `The job needs ${(end / 2 ** 30).toFixed(1)} GB of working memory; the limit is 2 GB.`,
      );
    }
    const missing = end - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE));

    const { buffer } = memory;
    const arrays: Record<string, unknown> = {};
    let index = 0;
    for (const name in layout) arrays[name] = new layout[name][0](buffer, offsets[index++], layout[name][1]);
    return arrays as Arrays<L>;
  }

  return { kernels: exports as Kernels, arrange };
}
