import { isUtf8 } from 'node:buffer';
import { FormatError } from '../../errors.js';
import { hasBytes } from '../../store/read-file.js';
import { unpack } from '../unpack.js';

/** 256 MiB, which is half of the longest string. Grids, PDF members and events are never read as one string. */
const MOST_TEXT_BYTES = 2 ** 28;

export function wideEncoding(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (hasBytes(bytes, [0xff, 0xfe])) return 'utf-16le';
  if (hasBytes(bytes, [0xfe, 0xff])) return 'utf-16be';
  // Without a mark, text that starts in ASCII shows itself by a zero in every second byte.
  if (bytes[0] > 0 && bytes[1] === 0 && bytes[2] > 0 && bytes[3] === 0) return 'utf-16le';
  if (bytes[0] === 0 && bytes[1] > 0 && bytes[2] === 0 && bytes[3] > 0) return 'utf-16be';
  return undefined;
}

/**
 * A text file as UTF-8 without a byte-order mark, whether it was packed, UTF-16 or in a legacy code page.
 * The last is taken as Windows-1252: in our formats only labels and comments can hold letters outside ASCII.
 */
export function toUtf8(file: string, stored: Buffer): Buffer {
  const unpacked = unpack(file, stored);
  const encoding = wideEncoding(unpacked) ?? (isUtf8(unpacked) ? undefined : 'windows-1252');
  let bytes = encoding === undefined ? unpacked : Buffer.from(new TextDecoder(encoding).decode(unpacked));
  while (hasBytes(bytes, [0xef, 0xbb, 0xbf])) bytes = bytes.subarray(3);
  // Old DOS programs end a file with Ctrl-Z.
  if (bytes.at(-1) === 0x1a) bytes = bytes.subarray(0, -1);
  if (bytes.includes(0)) {
    throw new FormatError(
      'UNKNOWN_FORMAT',
      `${file} is not text: byte ${bytes.indexOf(0)} is zero. Check the path, or save the file as UTF-8.`,
    );
  }
  return bytes;
}

/** The text of a file, with `\n` for every kind of line end and a plain space for a non-breaking one. */
export function decodeText(file: string, stored: Buffer): string {
  return toUtf8(file, unpack(file, stored, MOST_TEXT_BYTES))
    .toString('utf8')
    .replace(/\r+\n|\r/g, '\n')
    .replaceAll('\u00a0', ' ');
}
