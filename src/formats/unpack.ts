import { gunzipSync } from 'node:zlib';
import { corruptFile, messageOf } from '../errors.js';
import { hasBytes, MOST_BYTES, systemCode, tooLarge } from '../store/read-file.js';
import { decodeLz4, isLz4 } from './lz4/frame.js';

/** The content of a gzip or LZ4 file, told by its first bytes; any other file as it is. */
export function unpack(file: string, bytes: Buffer): Buffer {
  if (isLz4(bytes)) return decodeLz4(file, bytes);
  if (!hasBytes(bytes, [0x1f, 0x8b])) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: MOST_BYTES, chunkSize: 2 ** 20 });
  } catch (cause) {
    if (systemCode(cause) === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(file);
    throw corruptFile(file, `its ${bytes.length} bytes of gzip cannot be unpacked (${messageOf(cause)})`, cause);
  }
}
