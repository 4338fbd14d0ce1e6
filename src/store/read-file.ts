import { constants } from 'node:buffer';
import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { FileError, invalidArgument, messageOf, UnsupportedError } from '../errors.js';
import { quote } from '../wording.js';

/** The largest file, before or after unpacking: 4 GiB. */
export const MOST_BYTES = Math.min(2 ** 32, constants.MAX_LENGTH);
export const MOST_PER_READ = 2 ** 30;

export function systemCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function checkPath(path: string): void {
  if (typeof path !== 'string' || path === '') throw invalidArgument(`A path is needed, not ${quote(path)}.`);
}

export function tooLarge(file: string): UnsupportedError {
  return new UnsupportedError(
    'TOO_LARGE',
    `${file} holds more than 4 GiB, the most that can be read whole. Of an Arrow or Parquet grid, convolve, merge, convert and check read a piece at a time, and readGrid can take some bins.`,
  );
}

export function readError(path: string, cause: unknown): FileError {
  const code = systemCode(cause);
  if (code === 'ENOENT' || code === 'ENOTDIR') {
    return new FileError('FILE_NOT_FOUND', `${path}: no such file. Check the path.`, { cause });
  }
  const reason = code === 'EISDIR' ? 'it is a folder. Name a file in it' : `${messageOf(cause)}. Check its permissions`;
  return new FileError('FILE_ACCESS', `${path} cannot be read: ${reason}.`, { cause });
}

/** A whole file. Its bytes start on an 8-byte boundary, so that doubles in it can be used where they lie. */
export function readBytes(path: string, allocate: (size: number) => Buffer = Buffer.allocUnsafeSlow): Buffer {
  checkPath(path);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const status = fstatSync(descriptor);
    if (!status.isFile()) return readFileSync(descriptor);
    if (status.size > MOST_BYTES) throw tooLarge(path);
    const bytes = allocate(status.size);
    for (let done = 0; done < bytes.length; ) {
      const count = readSync(descriptor, bytes.subarray(done, done + MOST_PER_READ));
      if (count === 0) return bytes.subarray(0, done);
      done += count;
    }
    return bytes;
  } catch (cause) {
    throw cause instanceof UnsupportedError ? cause : readError(path, cause);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function hasBytes(bytes: Uint8Array, expected: string | readonly number[], at = 0): boolean {
  const codes = typeof expected === 'string' ? [...Buffer.from(expected, 'latin1')] : expected;
  return codes.every((code, k) => bytes[at + k] === code);
}
