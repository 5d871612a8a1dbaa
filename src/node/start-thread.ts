import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Worker, type ResourceLimits } from 'node:worker_threads';
import { VERSION } from '../validation/version';
import type { Platform } from '../workers/protocol';
import { findInstallation } from './installation';
import type { ListedModules } from './module-loader';
import { ownFile } from './own-file';
import { isTypeScript } from './typescript';

/** What a thread starts with. */
export interface ThreadData {
  isMaxstableThread: true;
  listed?: ListedModules;
}

/** Code, not a file name: threads inherit Node's flags, and with --input-type Node refuses to run a file. */
function startingCode(): string {
  const program = findInstallation()?.file('node/worker');
  if (program === undefined) {
    throw new Error(
      `Threads load their program from maxstable ${VERSION}, which is not installed near ${ownFile()}. ` +
        `If you bundle your application, keep the package installed beside it.`,
    );
  }
  if (!isTypeScript(program)) return `import(${JSON.stringify(pathToFileURL(program).href)})`;
  // The library is running from its sources, where ts-node is among its tools.
  const tsNode = createRequire(program).resolve('ts-node');
  return `import('node:module').then(({ createRequire }) => {
    const program = ${JSON.stringify(program)}, load = createRequire(program);
    load(${JSON.stringify(tsNode)}).register({ transpileOnly: true, projectSearchDir: program });
    load(program);
  })`;
}

/** Node's threads, for a pool. */
export function threadPlatform(listed?: ListedModules, resourceLimits?: ResourceLimits): Platform {
  return {
    name: 'thread pool',
    sharesMemory: true,
    connect({ onMessage, onExit }) {
      const workerData: ThreadData = { isMaxstableThread: true, listed };
      const worker = new Worker(startingCode(), { eval: true, workerData, resourceLimits });
      let cause: Error | undefined;
      worker.on('message', onMessage);
      worker.on('error', (error) => (cause = error instanceof Error ? error : new Error(String(error))));
      worker.on('exit', (code) => onExit(cause ?? new Error(`It exited with code ${code}.`)));
      return {
        post: (request) => worker.postMessage(request),
        keepProcessAlive: (shouldKeep) => (shouldKeep ? worker.ref() : worker.unref()),
        stop: () => worker.terminate(),
      };
    },
  };
}
