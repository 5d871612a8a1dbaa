import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { start, until } from './processes';

/** Whether redis-server is installed. If not, says which tests are skipped. */
export function hasRedis(tests: string): boolean {
  if (spawnSync('redis-server', ['--version']).status === 0) return true;
  process.stderr.write(`redis-server is not installed: skipped ${tests}.\n`);
  return false;
}

/** A loopback port that was open a moment ago and is closed now. */
export async function closedPort(): Promise<number> {
  const server = createServer();
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export const PASSWORD = 'not/for#print';

/** Starts a private Redis on loopback, with a password. It keeps nothing on disk unless `settings` say so. */
export async function startRedis(...settings: string[]) {
  const port = await closedPort();
  const folder = mkdtempSync(join(tmpdir(), 'maxstable-redis-'));
  const args = ['--bind', '127.0.0.1', '--port', `${port}`, '--dir', folder, '--save', ''];
  let server: ReturnType<typeof start>;

  async function launch() {
    server = start('redis-server', [...args, '--requirepass', PASSWORD, ...settings]);
    await until(() => server.printed.stdout.includes('Ready to accept connections'));
  }
  await launch();
  return {
    port,
    url: `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`,
    kill: () => server.kill(),
    /** Starts it again after `kill`, on the same port. */
    launch,
    async remove() {
      await server.kill();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
