import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { afterAll, afterEach, beforeAll, beforeEach } from 'vitest';
import { buildLibrary, type Build } from '../support/build';
import { COUNTS_ENTRIES } from '../support/counts';
import { jobsModule } from '../support/jobs';
import { start, until } from '../support/processes';
import { startRedis } from '../support/redis';

/** The process ids that the `block` job has written to a file. */
export function starts(file: string): string[] {
  return existsSync(file) ? readFileSync(file, 'utf8').split('\n').slice(0, -1) : [];
}

/** Gives each test of a suite a fresh Redis, and stops whatever the test starts through the returned object. */
export function useCluster() {
  const cleanups: (() => unknown)[] = [];
  let fileCount = 0;

  const cluster = {
    build: undefined as unknown as Build,
    redis: undefined as unknown as Awaited<ReturnType<typeof startRedis>>,
    notices: [] as string[],
    newFile: () => join(cluster.build.folder, `file-${fileCount++}`),
    afterTest: (cleanup: () => unknown) => cleanups.push(cleanup),

    executor(options = {}) {
      const onNotice = (message: string) => cluster.notices.push(message);
      const { queueExecutor } = cluster.build.load('queue/index');
      const executor = queueExecutor({ redis: cluster.redis.url, onNotice, ...options });
      cleanups.push(() => executor.close());
      return executor;
    },

    /** A worker in this process. */
    async worker(options = {}, build?: Build) {
      const { startWorker } = (build ?? cluster.build).load('queue/index');
      const worker = await startWorker({
        redis: cluster.redis.url,
        workers: 1,
        modules: [jobsModule],
        ...options,
      });
      cleanups.push(() => worker.close());
      return worker;
    },

    /** A Node process in the build's project. */
    node(args: string[], env = {}) {
      const child = start(process.execPath, args, {
        cwd: cluster.build.folder,
        env: { ...process.env, ...env },
      });
      cleanups.push(() => child.kill());
      return child;
    },

    /** A worker in a process of its own, whose tasks others take over after a second. */
    async workerProcess(modules = [jobsModule]) {
      const options = JSON.stringify({ redis: cluster.redis.url, workers: 1, lockSeconds: 1, modules });
      const code = `require('maxstable/queue').startWorker(${options}).then(() => console.log('ready'))`;
      const child = cluster.node(['--eval', code]);
      await until(() => child.printed.stdout.includes('ready'));
      return child;
    },

    client() {
      const client = new Redis(cluster.redis.url).on('error', () => {});
      cleanups.push(() => client.disconnect());
      return client;
    },
  };

  beforeAll(async () => {
    cluster.build = await buildLibrary([...COUNTS_ENTRIES, 'queue/index', 'cli/commands/worker']);
  });
  beforeEach(async () => {
    cluster.notices = [];
    cluster.redis = await startRedis();
  });
  afterEach(async () => {
    for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
    await cluster.redis.remove();
  });
  afterAll(() => cluster.build.remove());
  return cluster;
}
