import { InputError, refuse } from '../../validation/errors';
import { type FileContent, type NamedFile, toContent } from '../text/file';

/** A file that is read piece by piece, and so may be far larger than memory. */
export interface ByteSource {
  /** The name that messages use. */
  name: string;
  /** Its length in bytes. */
  size: number;
  /** Fills `target` with the bytes from `position` on. NetCDF-4 needs this done at once, without a promise. */
  read(target: Uint8Array, position: number): void | Promise<void>;
}

/** A NetCDF file: its bytes, a browser's `File`, or a {@link ByteSource}. */
export type NetcdfFile = Exclude<FileContent, string> | NamedFile | Blob | ByteSource;

export interface OpenSource extends ByteSource {
  /** A source whose `read` gives no promise. */
  synchronous(): Promise<ByteSource>;
}

type BlobReader = new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

/** A page's main thread cannot read a `File` without waiting, so there a NetCDF-4 file is held whole. */
const MAX_HELD_BYTES = 1_000_000_000;

export function damaged(file: string, reason: string, cause?: unknown): InputError {
  return new InputError(`${file} is a damaged NetCDF file: ${reason}. Download or write it again.`, {
    cause,
    code: 'damaged-file',
  });
}

function fromBytes(name: string, bytes: Uint8Array): ByteSource {
  return {
    name,
    size: bytes.length,
    read: (target, at) => target.set(bytes.subarray(at, at + target.length)),
  };
}

function fromBlob(name: string, blob: Blob): OpenSource {
  const piece = (target: Uint8Array, at: number): Blob => blob.slice(at, at + target.length);
  const { size } = blob;
  return {
    name,
    size,
    read: async (target, at) => target.set(new Uint8Array(await piece(target, at).arrayBuffer())),
    async synchronous() {
      const Reader = (globalThis as { FileReaderSync?: BlobReader }).FileReaderSync;
      if (Reader)
        return {
          name,
          size,
          read: (target, at) => target.set(new Uint8Array(new Reader().readAsArrayBuffer(piece(target, at)))),
        };
      if (size <= MAX_HELD_BYTES) return fromBytes(name, new Uint8Array(await blob.arrayBuffer()));
      const message = `${name} is too large to hold in memory. Read it in a Web Worker, where it is taken in slices.`;
      throw new InputError(message, { code: 'too-large' });
    },
  };
}

/** `role` names the file in messages if it has no name of its own. */
export function openSource(role: string, file: NetcdfFile): OpenSource {
  const { name = role, content, size, read } = (file ?? {}) as Partial<NamedFile & ByteSource>;
  if (typeof Blob === 'function' && file instanceof Blob) return fromBlob(name, file);
  const bytes = toContent(file) ?? toContent(content);
  const isSource = typeof read === 'function' && Number.isSafeInteger(size);
  if (typeof bytes === 'string' || !(bytes || isSource))
    refuse(role, 'bytes, a Blob, { name, content } or { name, size, read }', file);
  const source = bytes
    ? fromBytes(name, bytes)
    : { name, size: Number(size), read: (file as ByteSource).read.bind(file) };
  return { ...source, synchronous: async () => source };
}
