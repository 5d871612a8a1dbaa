import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export const ROOT = resolve(__dirname, '../..');

export function checkBuilt(folder: string): string {
  if (existsSync(join(folder, 'dist/index.js'))) return resolve(folder);
  throw new Error(`${folder} has no dist/index.js. Run npm run build there.`);
}

function git(...args: string[]): Buffer {
  return execFileSync('git', args, { cwd: ROOT, maxBuffer: 2 ** 30, stdio: 'pipe' });
}

function findCommit(name: string): string {
  try {
    return git('rev-parse', '--verify', `${name}^{commit}`).toString().trim();
  } catch {
    throw new Error(`--against must be a commit or a built folder, got ${name}.`);
  }
}

function build(commit: string, folder: string): void {
  const run = (program: string, ...args: string[]): unknown =>
    execFileSync(program, args, {
      cwd: folder,
      stdio: ['ignore', 2, 2],
      shell: process.platform === 'win32',
    });
  const lockFile = (root: string): string => readFileSync(join(root, 'package-lock.json'), 'utf8');

  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  execFileSync('tar', ['-x'], { cwd: folder, input: git('archive', commit) });
  if (lockFile(folder) !== lockFile(ROOT)) run('npm', 'ci', '--ignore-scripts', '--no-audit', '--no-fund');
  else symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  run('npm', 'run', '--if-present', 'build:kernels');
  run('npx', 'tsup', '--no-dts');
}

/** A folder that holds a build: the one named, or a temporary one in which that commit is built once. */
export function findBuild(commitOrFolder: string): string {
  if (statSync(commitOrFolder, { throwIfNoEntry: false })?.isDirectory()) return checkBuilt(commitOrFolder);
  const commit = findCommit(commitOrFolder);
  const folder = join(tmpdir(), 'maxstable-bench', commit);
  const finished = join(folder, '.built');
  if (!existsSync(finished)) {
    console.error(`Building ${commit.slice(0, 7)} in ${folder}`);
    build(commit, folder);
    writeFileSync(finished, '');
  }
  return checkBuilt(folder);
}
