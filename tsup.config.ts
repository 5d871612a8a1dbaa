import { defineConfig, type Options } from 'tsup';
import manifest from './package.json';

const publicEntries = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => (path === '.' ? 'src/index.ts' : `src/${path.slice(2)}/index.ts`));

/**
 * Keeps one output file for each source file. A bundler can then drop whole files with the dependencies that they
 * import, which it cannot do within a shared chunk: the numerical packages are CommonJS.
 */
const fileForFile: NonNullable<Options['esbuildPlugins']>[number] = {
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

export default defineConfig({
  entry: ['src/**/*.ts', '!src/**/*.d.ts'],
  format: ['esm', 'cjs'],
  dts: { entry: publicEntries },
  esbuildPlugins: [fileForFile],
  // Node would refuse to import this JSON from an ES module without an attribute that CommonJS cannot have.
  noExternal: ['world-atlas'],
  target: 'es2022',
  splitting: false,
  removeNodeProtocol: false,
  clean: true,
  silent: true,
});
