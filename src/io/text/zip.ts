import { Unzip, UnzipInflate } from 'fflate';
import { checkSize, FILE_LIMITS } from './limits';

/** Deflate expands at most a thousandfold, so one step can pass the limit by only 16 MB. */
const STEP_BYTES = 16_384;
const MAX_PARTS = 10_000;

function concatenate(chunks: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((total, chunk) => total + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}

/** The XML parts. Bytes are counted as they come, because the sizes that an archive declares can be false. */
export function unpack(file: string, bytes: Uint8Array): Map<string, Uint8Array> {
  const parts = new Map<string, Uint8Array>();
  let size = 0;
  let started = 0;
  let finished = 0;
  const archive = new Unzip((entry) => {
    if (!/\.(xml|rels)$/.test(entry.name)) return;
    checkSize(file, ++started, MAX_PARTS, 'parts');
    checkSize(file, entry.originalSize ?? 0, FILE_LIMITS.unpackedBytes, 'bytes once unpacked');
    const chunks: Uint8Array[] = [];
    entry.ondata = (error, chunk, isLast) => {
      if (error) throw error;
      checkSize(file, (size += chunk.length), FILE_LIMITS.unpackedBytes, 'bytes once unpacked');
      chunks.push(chunk);
      if (!isLast) return;
      parts.set(entry.name, concatenate(chunks));
      finished++;
    };
    entry.start();
  });
  archive.register(UnzipInflate);
  for (let start = 0; start < bytes.length; start += STEP_BYTES)
    archive.push(bytes.subarray(start, start + STEP_BYTES), start + STEP_BYTES >= bytes.length);
  if (finished < started) throw new Error('it ends too soon');
  return parts;
}
