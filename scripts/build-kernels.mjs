// Compiles each kernels/<name>/index.ts to WebAssembly and embeds it, with its signatures, in
// src/kernels/<name>.generated.ts, so that bundlers need no loader. Arguments restrict the build to those modules.
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import compiler from 'assemblyscript/asc';

/** Modules share a memory, so each keeps its tables in pages of its own: below `TABLE_PAGES` in src/kernels/arena.ts. */
const MODULES = ['simulate', 'likelihood', 'statistics', 'features', 'network', 'regression', 'netcdf'];
const PAGES_EACH = 2;
const PAGE = 65_536;
/** The optimiser takes addresses below this for null. */
const LOWEST_ADDRESS = 1024;
const FLAGS = ['-O3', '--noAssert', '--enable', 'simd', '--runtime', 'stub', '--use', 'abort='];

async function compile(name) {
  const slot = MODULES.indexOf(name);
  if (slot < 0) throw new Error(`Add ${name} to MODULES in scripts/build-kernels.mjs.`);
  const memory = [
    '--importMemory',
    '--zeroFilledMemory',
    '--memoryBase',
    `${slot * PAGES_EACH * PAGE + LOWEST_ADDRESS}`,
  ];
  const files = {};
  const { error, stderr } = await compiler.main(
    [`kernels/${name}/index.ts`, '-o', 'module.wasm', '--bindings', 'esm', ...memory, ...FLAGS],
    { writeFile: (file, contents) => (files[file] = contents) },
  );
  if (error) throw new Error(`kernels/${name} does not compile:\n${stderr.toString()}`);

  const binary = files['module.wasm'];
  const env = { memory: new WebAssembly.Memory({ initial: (slot + 1) * PAGES_EACH }) };
  await WebAssembly.instantiate(binary, { env }).catch((cause) => {
    throw new Error(`The tables of kernels/${name} do not fit in ${PAGES_EACH} pages.`, { cause });
  });
  const signatures = [...files['module.d.ts'].matchAll(/^export declare function (.*)$/gm)];
  return { binary, signatures: signatures.map(([, signature]) => signature) };
}

const requested = process.argv.slice(2);
const modules = readdirSync('kernels').filter((name) => existsSync(`kernels/${name}/index.ts`));

for (const name of requested.length > 0 ? requested : modules) {
  const { binary, signatures } = await compile(name);
  const lines = [
    `// Compiled from kernels/${name}. Do not edit.`,
    `import type { Binary } from './workspace';`,
    '/** Arrays are byte offsets. */',
    'export interface Kernels {',
    ...signatures.map((signature) => `  ${signature}`),
    '}',
    `export const binary: Binary<Kernels> = '${Buffer.from(binary).toString('base64')}';`,
  ];
  writeFileSync(`src/kernels/${name}.generated.ts`, `${lines.join('\n')}\n`);
}
