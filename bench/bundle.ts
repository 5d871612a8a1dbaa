import { resolve } from 'node:path';
import { build } from 'esbuild';

/** What a browser application gets for importing `names` (or `'*'`) from the built package, minified. */
export async function bundle(names: string, entry: string): Promise<{ code: Uint8Array; files: string[] }> {
  const contents = `export ${names === '*' ? names : `{ ${names} }`} from '${entry}';`;
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: resolve(__dirname, '..') },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    metafile: true,
  });
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
  return {
    code: outputFiles[0].contents,
    files: inputs.filter(([, input]) => input.bytesInOutput > 0).map(([file]) => file),
  };
}
