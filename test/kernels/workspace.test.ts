import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { PAGE, TABLE_PAGES } from '../../src/kernels/arena';
import { binary } from '../../src/kernels/simulate.generated';
import { createWorkspace } from '../../src/kernels/workspace';

afterEach(() => vi.restoreAllMocks());

const folder = join(__dirname, '../../src/kernels');
const everyBinary = (): Promise<string[]> =>
  Promise.all(
    readdirSync(folder)
      .filter((name) => name.endsWith('.generated.ts'))
      .map(async (name) => (await import(join(folder, name))).binary),
  );

it('holds a thousand small workspaces, of every module, in one or two memories', async () => {
  const binaries = await everyBinary();
  const buffers = Array.from({ length: 1000 }, (_, index) => {
    const { arrange } = createWorkspace(binaries[index % binaries.length]);
    return arrange({ values: [Float64Array, 1000] }).values.buffer;
  });
  expect(new Set(buffers).size).toBeLessThanOrEqual(2);
});

it("keeps the modules' tables apart, and below the arrays", async () => {
  const owners = new Map<number, number>();
  for (const [index, text] of (await everyBinary()).entries()) {
    const memory = new WebAssembly.Memory({ initial: TABLE_PAGES });
    await WebAssembly.instantiate(Buffer.from(text, 'base64'), { env: { memory } });
    for (let page = 0; page < TABLE_PAGES; page++) {
      if (!new Int32Array(memory.buffer, page * PAGE, PAGE / 4).some(Boolean)) continue;
      expect(owners.get(page)).toBeUndefined();
      owners.set(page, index);
    }
  }
  expect(owners.size).toBeGreaterThan(1);
});

it('gives zeros first, and never disturbs the arrays of another workspace', () => {
  const steps = fc.array(fc.tuple(fc.nat(3), fc.oneof(fc.nat(2000), fc.nat(400_000))), { maxLength: 10 });
  const property = fc.property(steps, (moves) => {
    const workspaces = [0, 1, 2, 3].map(() => createWorkspace(binary));
    const held = new Map<number, Int32Array>();
    for (const [owner, length] of moves) {
      const { values } = workspaces[owner].arrange({ values: [Int32Array, length] });
      if (!held.has(owner) && values.some(Boolean)) return false;
      held.set(owner, values.fill(owner + 1));
    }
    return [...held].every(([owner, values]) => values.every((value) => value === owner + 1));
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

it('computes the same after it has moved to another memory', () => {
  const { kernels, arrange } = createWorkspace(binary);
  const [small, large] = [64, 3_000_000].map((length) => {
    const { normals } = arrange({ normals: [Float64Array, length] });
    kernels.seed(0.25, 0.5);
    kernels.fillNormals(normals.byteOffset, 0, 64);
    return normals.subarray(0, 64);
  });
  expect(large.buffer === small.buffer).toBe(false);
  expect(small.every((value) => value !== 0)).toBe(true);
  expect([...large]).toEqual([...small]);
});

it('names the way out when the engine refuses a memory', () => {
  vi.spyOn(WebAssembly, 'Memory').mockImplementation(function () {
    throw new RangeError('could not allocate memory');
  });
  expect(() => createWorkspace(binary).arrange({ values: [Float64Array, 2 ** 23] })).toThrow(
    expect.objectContaining({
      code: 'system-memory',
      message: expect.stringMatching(/fewer workers.*ulimit -v/),
    }),
  );
});
