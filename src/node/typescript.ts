import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { InputError } from '../validation/errors';
import { ownFile } from './own-file';

/** Where ts-node is, and the tsconfig.json that it was given. */
export interface TsNode {
  path: string;
  project?: string;
}

export function isTypeScript(path: string): boolean {
  return /\.[cm]?ts$/.test(path);
}

/** The ts-node that runs this thread, if any. `npx` may keep it where no project can resolve it. */
export function runningTsNode(): TsNode | undefined {
  const service = Reflect.get(process, Symbol.for('ts-node.register.instance'));
  if (!service) return undefined;
  const loaded = Object.keys(createRequire(ownFile()).cache);
  const path = loaded.find((file) => /[\\/]ts-node[\\/]dist[\\/]index\.js$/.test(file));
  return path === undefined ? undefined : { path, project: service.configFilePath };
}

export function installedTsNode(file: string): TsNode {
  try {
    return { path: createRequire(file).resolve('ts-node') };
  } catch {
    throw new InputError(
      `${file} is TypeScript, which needs ts-node: npm install ts-node typescript. Or compile it first.`,
    );
  }
}

/** Lets `require` read a TypeScript file, with the ts-node of the thread that started this one if it has one. */
export function enableTypeScript(file: string, inherited?: TsNode): void {
  const load = createRequire(file);
  if (runningTsNode()) return;
  if (!inherited && ('.ts' in load.extensions || Reflect.get(process.features, 'typescript'))) return;
  const { path, project } = inherited ?? installedTsNode(file);
  // Checking types again would cost each thread several seconds.
  load(path).register({ transpileOnly: true, project, projectSearchDir: dirname(file) });
}
