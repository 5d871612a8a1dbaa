import { defineConfig, type Options } from 'tsup';
import manifest from './package.json';

type Plugin = NonNullable<Options['esbuildPlugins']>[number];

const publicEntries = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => (path === '.' ? 'src/index.ts' : `src/${path.slice(2)}/index.ts`));

/**
 * Keeps one output file for each source file. A bundler can then drop whole files with the dependencies that they
 * import, which it cannot do within a shared chunk: the numerical packages are CommonJS.
 */
const fileForFile: Plugin = {
  name: 'file-for-file',
  setup(build) {
    const extension = build.initialOptions.outExtension?.['.js'] ?? '.js';
    build.onResolve({ filter: /^\.\.?\// }, async ({ path, kind, resolveDir, pluginData }) => {
      if (kind === 'entry-point' || pluginData || path.endsWith('.json')) return undefined;
      const found = await build.resolve(path, { kind, resolveDir, pluginData: true });
      const isFolder = /[\\/]index\.ts$/.test(found.path) && !/index(\.js)?$/.test(path);
      return {
        path: `${path.replace(/\.js$/, '')}${isFolder ? '/index' : ''}${extension}`,
        external: true,
        sideEffects: false,
      };
    });
  },
};

/** linkedom's main entry asks for the package `canvas`, which Vite's development mode takes for an error. Its ESM-only one does not. */
const domWithoutCanvas: Plugin = {
  name: 'dom-without-canvas',
  setup(build) {
    const path = build.initialOptions.format === 'esm' ? 'linkedom/worker' : 'linkedom';
    build.onResolve({ filter: /^linkedom$/ }, () => ({ path, external: true }));
  },
};

export default defineConfig({
  entry: ['src/**/*.ts', '!src/**/*.d.ts'],
  format: ['esm', 'cjs'],
  dts: { entry: publicEntries },
  esbuildPlugins: [fileForFile, domWithoutCanvas],
  noExternal: [
    'world-atlas', // Node would not import its JSON without an attribute that CommonJS cannot have
    'linkedom', // so that it reaches the plugin
  ],
  target: 'es2022',
  splitting: false,
  removeNodeProtocol: false,
  clean: true,
  silent: true,
});
