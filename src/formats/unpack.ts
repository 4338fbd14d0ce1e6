import { gunzipSync } from 'node:zlib';
import { corruptFile, messageOf, UnsupportedError } from '../errors.js';
import { hasBytes, MOST_BYTES, systemCode, tooLarge } from '../store/read-file.js';
import { decodeLz4, isLz4 } from './lz4/frame.js';

function beyond(file: string, most: number): UnsupportedError {
  if (most === MOST_BYTES) return tooLarge(file);
  return new UnsupportedError(
    'TOO_LARGE',
    `${file} holds more than ${most / 2 ** 20} MiB, the most for a file of its kind. Check the path.`,
  );
}

/** The content of a gzip or LZ4 file, told by its first bytes; any other file as it is. It may hold `most` bytes. */
export function unpack(file: string, bytes: Buffer, most = MOST_BYTES): Buffer {
  if (!hasBytes(bytes, [0x1f, 0x8b])) {
    const content = isLz4(bytes) ? decodeLz4(file, bytes) : bytes;
    if (content.length > most) throw beyond(file, most);
    return content;
  }
  try {
    return gunzipSync(bytes, { maxOutputLength: most, chunkSize: 2 ** 20 });
  } catch (cause) {
    if (systemCode(cause) === 'ERR_BUFFER_TOO_LARGE') throw beyond(file, most);
    throw corruptFile(file, `its ${bytes.length} bytes of gzip cannot be unpacked (${messageOf(cause)})`, cause);
  }
}
