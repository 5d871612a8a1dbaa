import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { version } from '../../package.json';
import { mapAll } from '../../src/execution/executor';
import { buildLibrary } from '../support/build';
import { writeCounts } from '../support/counts';
import { awkwardValue, job, jobsModule } from '../support/jobs';
import { until } from '../support/processes';
import { hasRedis, PASSWORD } from '../support/redis';
import { starts, useCluster } from './cluster';

describe.skipIf(!hasRedis('the tests of the queue'))('the queue', () => {
  const cluster = useCluster();

  it('gives two runs that share a server the results that they get on threads', async () => {
    const { build } = cluster;
    const [{ smcAbc, semiAutomaticAbc }, node] = [build.load('abc/index'), build.load('node/index')];
    const problem = await node.fromModule(writeCounts(build, 'counts.cjs'), 'problem');
    // The worker's copy has another path, as on another machine.
    await cluster.worker({ modules: [writeCounts(build, 'elsewhere/copy.cjs')], workers: 2 });
    const settings = { particles: 200, maxRounds: 4 };
    const runBoth = (first: any, second: any) =>
      Promise.all([
        smcAbc(problem, { ...settings, seed: 1, executor: first }),
        semiAutomaticAbc(problem, { ...settings, seed: 2, trainingSize: 400, executor: second }),
      ]);
    const pool = node.threadPool({ workers: 1 });
    cluster.afterTest(pool.close);
    expect(await runBoth(cluster.executor(), cluster.executor())).toEqual(await runBoth(pool, pool));
  });

  it('carries awkward values and errors unchanged', async () => {
    await cluster.worker();
    const executor = cluster.executor();
    expect(await executor.run(job('echo'), awkwardValue)).toEqual(awkwardValue);
    await expect(executor.run(job('fail'), { name: 'InputError' })).rejects.toMatchObject({
      name: 'InputError',
      message: 'no good',
      params: { rate: NaN },
      stack: expect.stringContaining('jobs.cjs'),
    });
  });

  it('sends a context once, follows the number of threads, and leaves no task behind', async () => {
    await cluster.worker({ workers: 2 });
    const [executor, client] = [cluster.executor(), cluster.client()];
    const source = { ...job('echo').describe() };
    const inputs = Array.from({ length: 100 }, (_, index) => index);
    const commands: string[] = [];
    const monitor = await client.monitor();
    cluster.afterTest(() => monitor.disconnect());
    monitor.on('monitor', (_, [command, key]) => commands.push(`${command} ${key}`));

    for (let run = 0; run < 2; run++) {
      expect(await mapAll({ ...job('echo'), describe: () => source }, inputs, { executor })).toEqual(inputs);
    }
    expect(executor.concurrency).toBe(2);
    await client.echo('end');
    await until(() => commands.includes('echo end'));
    const onContext = commands.filter((command) => /^[gs]et .*:context:/.test(command));
    expect(onContext.map((command) => command.slice(0, 3))).toEqual(['set', 'get']);

    await until(async () => (await client.keys('*-*-*-*-*')).length === 0); // task and session ids
    expect(await client.ttl((await client.keys('*:context:*'))[0])).toBeGreaterThan(0);
  });

  it('waits for a worker that joins late', async () => {
    const output = cluster.executor().run(job('echo'), 5);
    await until(() => cluster.notices.length > 0);
    expect(cluster.notices).toEqual([
      `Waiting for a worker to connect to redis://127.0.0.1:${cluster.redis.port}.`,
    ]);
    await cluster.worker();
    expect(await output).toBe(5);
  });

  it('refuses workers of another version or queue, and says that it has none', async () => {
    const other = await buildLibrary(['queue/index'], { version: '0.0.1-old' });
    cluster.afterTest(other.remove);
    await cluster.worker({}, other);
    await cluster.worker({ queue: 'other' });
    const [old, none] = await Promise.all(
      ['default', 'empty'].map((queue) =>
        cluster.executor({ queue, waitSeconds: 1 }).run(job('echo'), 1).catch(String),
      ),
    );
    expect(old).toMatch(/other versions were refused: 0\.0\.1-old on /);
    expect(none).toBe(
      `InputError: No worker of maxstable ${version} has been connected to redis://127.0.0.1:${cluster.redis.port} ` +
        `for 1 s. Start one with: maxstable worker --redis URL`,
    );
    expect(cluster.notices.filter((notice) => notice.startsWith('Refused the worker'))).toHaveLength(1);
  });

  it('loads no module that is not on its list, or differs from its copy', async () => {
    const marker = cluster.newFile();
    const unlisted = cluster.build.write(
      'unlisted.cjs',
      `require('fs').writeFileSync(${JSON.stringify(marker)}, '')`,
    );
    const edited = cluster.build.write('jobs.cjs', `${readFileSync(jobsModule)}\nexports.extra = 1;`);
    await cluster.worker();
    const executor = cluster.executor();
    await expect(executor.run(job('echo', unlisted), 1)).rejects.toThrow(/--module unlisted\.cjs/);
    await expect(executor.run(job('echo', edited), 1)).rejects.toThrow(/no module with the same content/);
    expect(existsSync(marker)).toBe(false);
  });

  it('explains a wrong password, a missing database, eviction and a full server', async () => {
    const { url, port } = cluster.redis;
    const failure = (redis: string) => cluster.executor({ redis }).run(job('echo'), 1).catch(inspect);
    const wrong = await failure(`redis://:hunter@127.0.0.1:${port}`);
    expect(wrong).toMatch(/WRONGPASS.*Check the user and password/);
    expect(wrong).not.toContain('hunter');
    expect(await failure(`redis://127.0.0.1:${port}`)).toMatch(/NOAUTH.*Check the user and password/);
    expect(await failure(`${url}/99`)).toMatch(/DB index is out of range/);

    const client = cluster.client();
    await client.config('SET', 'maxmemory', '1');
    expect(await failure(url)).toMatch(/Redis at .* failed: OOM/);
    await client.config('SET', 'maxmemory-policy', 'allkeys-lru');
    expect(await failure(url)).toMatch(/Set maxmemory-policy to noeviction/);
    await expect(cluster.worker()).rejects.toThrow(/Set maxmemory-policy to noeviction/);
  });

  it('runs `maxstable worker`, which hands its task back on SIGTERM and prints no password', async () => {
    const command = cluster.build.write(
      'command.mjs',
      `import { program } from 'commander';
       import { addWorkerCommand } from 'maxstable/cli/commands/worker';
       addWorkerCommand(program);
       await program.parseAsync();`,
    );
    const child = cluster.node([
      command,
      'worker',
      '--redis',
      cluster.redis.url,
      '--module',
      jobsModule,
      '--workers',
      '1',
    ]);
    const [started, release] = [cluster.newFile(), cluster.newFile()];
    const output = cluster.executor().run(job('block'), { started, until: release });
    await until(() => starts(started).length === 1);

    const { code, stdout, stderr } = await child.kill('SIGTERM');
    expect({ code, stdout }).toEqual({ code: 0, stdout: '' });
    expect(stderr).toContain(`working for redis://127.0.0.1:${cluster.redis.port} on 1 thread.`);
    for (const form of [PASSWORD, encodeURIComponent(PASSWORD)]) expect(stderr).not.toContain(form);
    writeFileSync(release, '');
    await cluster.worker();
    expect(await output).toBe(process.pid);
  });
});
