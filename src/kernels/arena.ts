// A 64-bit engine reserves up to 10 GB of addresses for each WebAssembly memory, however small, and a page or a process
// has room for about a hundred. So workspaces are cut from a few memories of fixed size. These never grow, which would
// detach every array in them, and nothing is given back: the engine frees a memory when its last workspace has gone.
import { systemFault } from '../validation/errors';

export const PAGE = 65_536;
/** Each memory starts with the modules' own tables, where scripts/build-kernels.mjs puts them. */
export const TABLE_PAGES = 16;
/** Pages that are never written cost nothing, but one lasting workspace keeps all that its neighbours wrote. */
export const SHARED_BYTES = 32 * 2 ** 20;
/** Around each block, since a kernel may run one vector past an array. */
const MARGIN = 128;

/** Bytes that start as zeros, and belong to one workspace. */
export interface Block {
  memory: WebAssembly.Memory;
  start: number;
  bytes: number;
}

/** What is left of the newest shared memory. */
let unused: Block | undefined;

function createMemory(bytes: number): Block {
  const pages = TABLE_PAGES + Math.ceil(bytes / PAGE);
  try {
    // With a maximum, an engine that checks bounds itself reserves no more than that.
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    return { memory, start: TABLE_PAGES * PAGE, bytes };
  } catch (cause) {
    const message =
      `There is no room for ${Math.ceil(bytes / 2 ** 20)} MB of WebAssembly memory. Use fewer workers or allow more ` +
      'memory. Under a limit on addresses (ulimit -v), set NODE_OPTIONS=--disable-wasm-trap-handler.';
    throw systemFault('memory', new RangeError(message, { cause }));
  }
}

/** A large block has a memory to itself, so that it is freed as soon as it is done with. */
export function allocate(bytes: number): Block {
  const taken = bytes + MARGIN;
  if (taken > SHARED_BYTES / 2) return { ...createMemory(taken), bytes };
  if (!unused || unused.bytes < taken) unused = createMemory(SHARED_BYTES);
  const { memory, start } = unused;
  unused = { memory, start: start + taken, bytes: unused.bytes - taken };
  return { memory, start, bytes };
}
