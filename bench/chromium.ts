import { execSync } from 'node:child_process';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { chromium, type Browser } from 'playwright-core';

export function launchChromium(): Promise<Browser> {
  return chromium.launch({ executablePath: execSync('command -v chromium').toString().trim() });
}

/** One script for a browser, from code whose imports start at the root of the repository. */
export async function bundleScript(contents: string): Promise<string> {
  const stdin = { contents, resolveDir: resolve(__dirname, '..') };
  const options = { stdin, bundle: true, format: 'esm', target: 'es2022', logLevel: 'error' } as const;
  return (await build({ ...options, write: false })).outputFiles[0].text;
}

/** A page that holds the library as `library`, and the script that its workers look for. */
export async function libraryScripts(): Promise<Record<string, string>> {
  return {
    '/page.mjs': await bundleScript(
      `import * as root from './src'; import * as browser from './src/browser';
       globalThis.library = { ...root, ...browser };`,
    ),
    '/worker.mjs': await bundleScript(`export * from './src/browser/worker';`),
  };
}

/** Serves scripts on loopback, and a page that runs /page.mjs. At /isolated it may share memory with its workers. */
export async function serveScripts(scripts: Record<string, string>): Promise<{ url: string; close(): void }> {
  const page =
    '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/page.mjs"></script>';
  const server = createServer(({ url = '/' }, response) => {
    const isPage = url === '/' || url === '/isolated';
    response.writeHead(isPage || url in scripts ? 200 : 404, {
      'Content-Type': isPage ? 'text/html' : 'text/javascript',
      ...(url !== '/' && {
        'Cross-Origin-Opener-Policy': 'same-origin',
        'Cross-Origin-Embedder-Policy': 'require-corp',
      }),
    });
    response.end(isPage ? page : scripts[url]);
  });
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => void server.close(),
  };
}
