import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { build } from 'esbuild';
import manifest from '../../package.json';

const root = resolve(__dirname, '../..');

export interface Build {
  /** A project folder in which `maxstable` is installed. Scripts written here can import it. */
  folder: string;
  /** The compiled file of an entry, such as `path('cli/main')`. */
  path(entry: string): string;
  /** Loads a compiled entry into this process, such as `load('node/index')`. */
  load(entry: string): any;
  /** Writes a file into the project folder and returns its path. */
  write(name: string, text: string): string;
  remove(): void;
}

/**
 * Compiles entries of src (such as 'node/index' or 'cli/main') and the worker program, as ESM with shared
 * chunks, for tests that start threads or processes. The folder is under node_modules, so that the
 * dependencies resolve. `version` replaces the package's own.
 */
export async function buildLibrary(entries: string[], { version = manifest.version } = {}): Promise<Build> {
  const folder = realpathSync(mkdtempSync(join(root, 'node_modules', '.test-build-')));
  const installed = join(folder, 'node_modules', 'maxstable');
  const path = (entry: string) => join(installed, 'dist', `${entry}.mjs`);
  const write = (name: string, text: string) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const remove = () => rmSync(folder, { recursive: true, force: true });

  // Both `import` and `require` get the one ESM build.
  const subpaths = entries.map((entry) => [`./${entry}`.replace(/\/index$/, ''), `./dist/${entry}.mjs`]);
  const ownManifest = JSON.stringify({ ...manifest, version, exports: Object.fromEntries(subpaths) });
  write('package.json', '{ "private": true }');
  write('node_modules/maxstable/package.json', ownManifest);

  await build({
    entryPoints: [...new Set([...entries, 'node/worker'])].map((entry) => join(root, 'src', `${entry}.ts`)),
    outbase: join(root, 'src'),
    outdir: join(installed, 'dist'),
    outExtension: { '.js': '.mjs' },
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'es2022',
    // @stdlib is bundled, since each thread would otherwise load its hundreds of files one by one.
    external: Object.keys(manifest.dependencies).filter((name) => !name.startsWith('@stdlib/')),
    banner: { js: `const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);` },
    logLevel: 'error',
    plugins: [
      {
        name: 'version',
        setup: (plugin) =>
          plugin.onLoad({ filter: /package\.json$/ }, () => ({ contents: ownManifest, loader: 'json' })),
      },
    ],
  }).catch((error) => {
    remove();
    throw error;
  });
  return { folder, path, write, remove, load: (entry) => createRequire(path(entry))(path(entry)) };
}
