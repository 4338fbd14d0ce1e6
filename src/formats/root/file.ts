import { inflateSync } from 'node:zlib';
import { corruptFile, messageOf, UnsupportedError } from '../../errors.js';

/** From these versions on, a file or a key holds its offsets in 8 bytes. */
const [LARGE_FILE, LARGE_KEY] = [1_000_000, 1000];
const CHUNK_HEADER = 9;

/** A stored object, not yet unpacked. */
export interface RootKey {
  readonly className: string;
  readonly length: number;
  readonly stored: Buffer;
}

interface Entry extends RootKey {
  readonly name: string;
  readonly cycle: number;
  readonly parent: number;
}

/** The text at a place, and the place after it. */
export function rootString(bytes: Buffer, at: number): [string, number] {
  const long = bytes.readUInt8(at) === 255;
  const start = at + (long ? 5 : 1);
  const end = start + (long ? bytes.readUInt32BE(at + 1) : bytes[at]);
  if (end > bytes.length) throw new RangeError('a text leaves its record');
  return [bytes.toString('utf8', start, end), end];
}

function readEntry(record: Buffer): Entry {
  const large = record.readInt16BE(4) > LARGE_KEY;
  const [className, afterClass] = rootString(record, large ? 34 : 26);
  return {
    className,
    name: rootString(record, afterClass)[0],
    length: record.readInt32BE(6),
    cycle: record.readInt16BE(16),
    parent: large ? Number(record.readBigInt64BE(26)) : record.readInt32BE(22),
    stored: record.subarray(record.readUInt16BE(14)),
  };
}

/** The newest cycle of every object in a ROOT file, by its path. The records are walked, so no index is needed. */
export function rootKeys(file: string, bytes: Buffer): Map<string, RootKey> {
  const folders = new Map<number, string>();
  const entries = new Map<string, Entry>();
  let at = 0;
  try {
    const end = bytes.readInt32BE(4) >= LARGE_FILE ? Number(bytes.readBigInt64BE(12)) : bytes.readInt32BE(12);
    if (end > bytes.length) throw new RangeError(`it has ${bytes.length} of its ${end} bytes`);
    const found: [number, Entry][] = [];
    for (at = bytes.readUInt32BE(8); at < end; ) {
      const size = bytes.readInt32BE(at);
      if (size === 0 || at + Math.abs(size) > end) throw new RangeError(`a record claims ${size} bytes`);
      if (size > 0) found.push([at, readEntry(bytes.subarray(at, at + size))]);
      at += Math.abs(size);
    }
    for (const [place, { className, name, parent }] of found)
      if (className.startsWith('TDirectory')) folders.set(place, `${folders.get(parent) ?? ''}${name}/`);
    for (const [, entry] of found) {
      const path = `${folders.get(entry.parent) ?? ''}${entry.name}`;
      if (entry.cycle >= (entries.get(path)?.cycle ?? 0)) entries.set(path, entry);
    }
  } catch (cause) {
    throw corruptFile(file, `its ROOT records cannot be read at byte ${at} (${messageOf(cause)})`, cause);
  }
  return entries;
}

/** The bytes of an object. Throws a plain error if they are damaged. */
export function unpackKey(file: string, { stored, length }: RootKey): Buffer {
  if (stored.length >= length) return stored.subarray(0, length);
  const chunks: Buffer[] = [];
  for (let at = 0; at < stored.length; ) {
    const method = stored.toString('latin1', at, at + 2);
    if (['XZ', 'L4', 'ZS', 'CS'].includes(method)) {
      const message = `${file} is packed with ROOT's method ${method}, and only zlib can be read. Pack it again with "hadd -f101".`;
      throw new UnsupportedError('UNSUPPORTED', message);
    }
    if (method !== 'ZL') throw new RangeError('a packed chunk lacks its mark');
    const end = at + CHUNK_HEADER + stored.readUIntLE(at + 3, 3);
    chunks.push(
      inflateSync(stored.subarray(at + CHUNK_HEADER, end), { maxOutputLength: stored.readUIntLE(at + 6, 3) }),
    );
    at = end;
  }
  const whole = Buffer.concat(chunks);
  if (whole.length !== length) throw new RangeError(`it unpacks to ${whole.length} bytes, not ${length}`);
  return whole;
}
