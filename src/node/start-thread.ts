import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, extname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { ownFile } from './own-file';
import type { ThreadData } from './protocol';
import { installedTsNode, isTypeScript, runningTsNode } from './typescript';

/** The worker's program, in the same format as this file. */
function findProgram(): string {
  const here = ownFile();
  // A build puts this code either one folder down in dist, or in a shared chunk at its top.
  const beside = ['node', '../node'].map((folder) => join(dirname(here), folder, `worker${extname(here)}`));
  const found = beside.find(existsSync);
  if (found) return found;
  try {
    // An application has bundled this file, but the package may still be installed.
    return join(dirname(createRequire(here).resolve('maxstable/node')), 'worker.js');
  } catch {
    throw new Error(
      `Cannot find the worker program of maxstable near ${here}. ` +
        `If you bundle your application, mark maxstable as external.`,
    );
  }
}

function startingCode(program: string): string {
  if (!isTypeScript(program)) return `import(${JSON.stringify(pathToFileURL(program).href)})`;
  // The library is running from its sources.
  const { path } = runningTsNode() ?? installedTsNode(program);
  return `import('node:module').then(({ createRequire }) => {
    const program = ${JSON.stringify(program)}, load = createRequire(program);
    load(${JSON.stringify(path)}).register({ transpileOnly: true, projectSearchDir: program });
    load(program);
  })`;
}

export function startThread(workerData: ThreadData): Worker {
  // Code, not a file name: threads inherit Node's flags, and with --input-type Node refuses to run a file.
  return new Worker(startingCode(findProgram()), { eval: true, workerData });
}
