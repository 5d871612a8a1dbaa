import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, extname, join } from 'node:path';
import { VERSION } from '../validation/version';
import { ownFile } from './own-file';

/** A copy of this version of the package on disk. */
export interface Installation {
  /** The subpaths that it exports, such as `.` and `./node`. */
  subpaths: string[];
  /** The file of a source such as `node/worker`, in the format that is running. */
  file(source: string): string;
}

/** `code` is the package's dist or src, if it is the package's at all. */
function installationAt(code: string, extension: string): Installation | undefined {
  const file = (source: string): string => join(code, source + extension);
  try {
    const { name, version, exports } = JSON.parse(readFileSync(join(code, '../package.json'), 'utf8'));
    const isOurs = name === 'maxstable' && version === VERSION && existsSync(file('node/worker'));
    return isOurs ? { subpaths: Object.keys(exports), file } : undefined;
  } catch {
    return undefined;
  }
}

/** The copy that is running or, if an application has bundled this code, the one installed beside it. */
export function findInstallation(): Installation | undefined {
  const here = ownFile();
  // A build puts this code either one folder down in dist, or in a shared chunk at its top.
  for (const folder of ['..', '.']) {
    const running = installationAt(join(dirname(here), folder), extname(here));
    if (running) return running;
  }
  try {
    const entry = createRequire(here).resolve('maxstable/node');
    return installationAt(join(dirname(entry), '..'), extname(entry));
  } catch {
    return undefined;
  }
}
