// Compiles each kernels/<name>/index.ts to WebAssembly and embeds it in src/kernels/<name>.generated.ts,
// so that bundlers need no loader. Names given as arguments restrict the build to those modules.
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import compiler from 'assemblyscript/asc';

const FLAGS = ['-O3', '--noAssert', '--enable', 'simd', '--runtime', 'stub', '--use', 'abort='];
const requested = process.argv.slice(2);
const modules = readdirSync('kernels').filter((name) => existsSync(`kernels/${name}/index.ts`));

for (const name of requested.length > 0 ? requested : modules) {
  let binary;
  const { error, stderr } = await compiler.main([`kernels/${name}/index.ts`, '-o', 'module.wasm', ...FLAGS], {
    writeFile: (_, contents) => (binary = contents),
  });
  if (error) throw new Error(`kernels/${name} does not compile:\n${stderr.toString()}`);
  const source = `export const binary: string = '${Buffer.from(binary).toString('base64')}';\n`;
  writeFileSync(
    `src/kernels/${name}.generated.ts`,
    `// Compiled from kernels/${name}. Do not edit.\n${source}`,
  );
}
