// Servers that are restricted, encrypted, clustered, demoted or silent. Each is a private one on loopback.
import { execFileSync } from 'node:child_process';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { mapAll } from '../../src/execution/executor';
import { KEEP_SECONDS } from '../../src/queue/protocol';
import { job, jobsModule } from '../support/jobs';
import { until } from '../support/processes';
import { closedPort, hasRedis, startRedis } from '../support/redis';
import { useCluster } from './cluster';

describe.skipIf(!hasRedis('the tests of kinds of server'))('the queue', { timeout: 90_000 }, () => {
  const cluster = useCluster();
  const numbers = Array.from({ length: 20 }, (_, index) => index);

  /** Code for a process that serves until SIGINT, as the command does. */
  const serving = (redis: string) =>
    `require('maxstable/queue')
       .startWorker({ ...${JSON.stringify({ redis, workers: 1, modules: [jobsModule] })}, onNotice: console.error })
       .then((worker) => (process.once('SIGINT', worker.close), console.log('ready')))`;
  const echoing = (redis: string) =>
    `require('maxstable/queue').queueExecutor({ redis: ${JSON.stringify(redis)} })
       .run({ describe: () => (${JSON.stringify(job('echo').describe())}) }, 'heard')
       .then(console.log, (error) => console.log(error.message))`;

  async function workerAt(redis: string, env = {}) {
    const worker = cluster.node(['--eval', serving(redis)], env);
    await until(() => worker.printed.stdout.includes('ready'));
    return worker;
  }

  async function userWithout(...commands: string[]) {
    const rules = ['on', '>secret', '~maxstable:*', '+@all', ...commands.map((command) => `-${command}`)];
    await cluster.client().acl('SETUSER', 'limited', ...rules);
    return `redis://limited:secret@127.0.0.1:${cluster.redis.port}`;
  }

  async function replaceRedis(...settings: string[]) {
    await cluster.redis.remove();
    cluster.redis = await startRedis(...settings);
  }

  /** A relay to this test's server. `silence` makes its present connections swallow all, and close nothing. */
  async function startRelay() {
    const pairs: Socket[][] = [];
    const relay = createServer((near) => {
      const far = connect(cluster.redis.port, '127.0.0.1');
      for (const socket of [near, far]) socket.on('error', () => {});
      near.pipe(far).pipe(near);
      pairs.push([near, far]);
    });
    await new Promise<void>((listening) => relay.listen(0, '127.0.0.1', listening));
    cluster.afterTest(() => (relay.close(), pairs.flat().forEach((socket) => socket.destroy())));
    return {
      url: cluster.redis.url.replace(/\d+$/, `${(relay.address() as AddressInfo).port}`),
      silence: () => pairs.flat().forEach((socket) => socket.unpipe().resume()),
    };
  }

  it('works, and answers Ctrl-C, for a user who may not run INFO or any other dangerous command', async () => {
    const redis = await userWithout('@dangerous');
    const worker = await workerAt(redis);
    expect(await cluster.node(['--eval', echoing(redis)]).ended).toMatchObject({
      stdout: 'heard\n',
      stderr: '',
    });
    expect(await worker.kill('SIGINT')).toMatchObject({ code: 0, stderr: '' });
  });

  it('asks a server that refuses it only now and then, says why, and answers Ctrl-C', async () => {
    const worker = await workerAt(await userWithout('rpoplpush', 'lmove'));
    await until(() => worker.printed.stderr.includes('failed'));
    const client = cluster.client();
    const refusals = async () => Number(/total_error_replies:(\d+)/.exec(await client.info('stats'))![1]);
    const [before, started] = [await refusals(), Date.now()];
    await sleep(1000);
    expect((await refusals()) - before).toBeLessThan((10 * (Date.now() - started)) / 1000);
    expect(await worker.kill('SIGINT')).toMatchObject({ code: 0 });
  });

  it('answers Ctrl-C when the server has gone silent', async () => {
    const relay = await startRelay();
    const worker = await workerAt(relay.url);
    await sleep(300);
    relay.silence();
    expect(await worker.kill('SIGINT')).toMatchObject({ code: 0 });
  });

  it('replaces connections that go silent in a run', async () => {
    await cluster.worker();
    const relay = await startRelay();
    const executor = cluster.executor({ redis: relay.url });
    await executor.run(job('echo'), 0);
    relay.silence();
    expect(await mapAll(job('echo'), numbers, { executor })).toEqual(numbers);
  });

  it('waits out a demotion to replica', async () => {
    const [executor, client] = [cluster.executor(), cluster.client()];
    const worker = await workerAt(cluster.redis.url);
    await executor.run(job('echo'), 0);
    await client.replicaof('127.0.0.1', await closedPort());
    const outputs = mapAll(job('echo'), numbers, { executor });
    await sleep(1000);
    await client.replicaof('NO', 'ONE');
    expect(await outputs).toEqual(numbers);
    expect(await worker.kill('SIGINT')).toMatchObject({ code: 0 });
  });

  it('blames the server for a demotion that lasts, and refuses a replica from the start', async () => {
    await cluster.worker();
    const executor = cluster.executor({ waitSeconds: 2 });
    await executor.run(job('echo'), 0);
    await cluster.client().replicaof('127.0.0.1', await closedPort());
    await expect(executor.run(job('echo'), 1)).rejects.toMatchObject({ code: 'system-server' });
    await expect(cluster.worker()).rejects.toThrow(/is a read-only replica/);
  });

  it('refuses cluster mode by name', async () => {
    await replaceRedis('--cluster-enabled', 'yes', '--cluster-port', `${await closedPort()}`);
    await expect(cluster.worker()).rejects.toThrow(/cluster mode/);
    const client = cluster.client();
    await client.call('CLUSTER', 'ADDSLOTSRANGE', 0, 16383);
    await until(async () => `${await client.call('CLUSTER', 'INFO')}`.includes('cluster_state:ok'));
    await expect(cluster.executor().run(job('echo'), 0)).rejects.toThrow(/cluster mode/);
  });

  it('leaves no key without an expiry, after a killed coordinator and after a killed worker', async () => {
    const client = cluster.client();
    async function lasting() {
      const keys = await client.keys('*');
      const lives = await Promise.all(keys.map((key) => client.ttl(key)));
      return keys.filter((_, index) => lives[index] === -1 || lives[index] > KEEP_SECONDS);
    }
    const coordinator = cluster.node(['--eval', echoing(cluster.redis.url)]);
    await until(async () => (await client.keys('*:wait')).length > 0);
    await until(async () => (await lasting()).length === 0, { seconds: 10 });
    await coordinator.kill();
    expect((await client.keys('*')).length).toBeGreaterThan(4);
    expect(await lasting()).toEqual([]);

    const worker = await workerAt(cluster.redis.url);
    await until(async () => (await client.keys('*:results:*')).length > 0);
    await until(async () => (await lasting()).length === 0, { seconds: 10 });
    await worker.kill();
    expect(await lasting()).toEqual([]);
  });

  it('runs over TLS, and refuses a certificate that it does not trust', async () => {
    const [key, certificate, port] = [cluster.newFile(), cluster.newFile(), await closedPort()];
    const request =
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=test';
    const files = ['-addext', 'subjectAltName=IP:127.0.0.1', '-keyout', key, '-out', certificate];
    execFileSync('openssl', [...request.split(' '), ...files], { stdio: 'ignore' });
    await replaceRedis(
      '--tls-port',
      `${port}`,
      '--tls-cert-file',
      certificate,
      '--tls-key-file',
      key,
      '--tls-auth-clients',
      'no',
    );
    const redis = cluster.redis.url.replace('redis:', 'rediss:').replace(/\d+$/, `${port}`);

    await expect(cluster.worker({ redis })).rejects.toThrow(/certificate.*NODE_EXTRA_CA_CERTS/);
    const trusting = { NODE_EXTRA_CA_CERTS: certificate };
    await workerAt(redis, trusting);
    expect(await cluster.node(['--eval', echoing(redis)], trusting).ended).toMatchObject({
      stdout: 'heard\n',
    });
  });
});
