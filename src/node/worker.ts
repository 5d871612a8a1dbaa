// The program that each thread of a pool runs.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { builtins } from '../workers/builtins';
import { createResolve, createServer } from '../workers/serve';
import { moduleLoader } from './module-loader';
import type { ThreadData } from './start-thread';

function serve(port: MessagePort, { listed }: ThreadData): void {
  const resolve = createResolve(builtins(), moduleLoader(listed));
  port.on(
    'message',
    createServer(resolve, (reply) => port.postMessage(reply)),
  );
}

if (parentPort) serve(parentPort, workerData);
