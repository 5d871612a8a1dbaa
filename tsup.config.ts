import { existsSync } from 'node:fs';
import { defineConfig } from 'tsup';
import manifest from './package.json';

const publicEntries = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => `src/${path}/index.ts`.replace('./', ''))
  .filter((file) => existsSync(file));
const programs = ['src/node/worker.ts', 'src/cli/main.ts'].filter((file) => existsSync(file));

export default defineConfig({
  entry: [...publicEntries, ...programs],
  format: ['esm', 'cjs'],
  dts: { entry: publicEntries },
  target: 'es2022',
  splitting: true,
  removeNodeProtocol: false,
  clean: true,
});
