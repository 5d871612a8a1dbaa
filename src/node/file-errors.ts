import { InputError, systemFault } from '../validation/errors';

/** Faults that another path would mend. */
const OF_THE_PATH: Record<string, string> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission was denied',
  EPERM: 'permission was denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of its path is a file, not a folder',
  EEXIST: 'part of its path is a file, not a folder',
  ENAMETOOLONG: 'its name is too long',
};

const OF_THE_DISK: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  EROFS: 'the disk is read-only',
  EBUSY: 'another program keeps it locked',
};

/** Why a file could not be read or written, in words. */
export function explainFileError(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return OF_THE_PATH[code] ?? OF_THE_DISK[code] ?? message;
}

/** The error for a file that could not be read or written. Its code says whether the path or the disk is at fault. */
export function fileError(action: 'read' | 'write', name: string, cause: unknown): InputError {
  const error = new InputError(`Cannot ${action} ${name}: ${explainFileError(cause)}.`, {
    cause,
    code: 'unusable-path',
  });
  return ((cause as NodeJS.ErrnoException).code ?? '') in OF_THE_PATH ? error : systemFault('storage', error);
}
