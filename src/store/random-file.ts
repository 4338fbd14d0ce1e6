import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { corruptFile } from '../errors.js';
import { checkPath, MOST_PER_READ, readError } from './read-file.js';

/** A file of any size, of which parts are read. It is open only for a while, so that thousands can be merged. */
export class RandomFile {
  readonly size: number;
  private descriptor: number | undefined;

  /** The size of a pipe or a device, which can be read only once and whole, is 0. */
  constructor(readonly path: string) {
    checkPath(path);
    try {
      const status = statSync(path);
      this.size = status.isFile() ? status.size : 0;
    } catch (cause) {
      throw readError(path, cause);
    }
  }

  /**
   * The bytes start on an 8-byte boundary, or at the start of `room`.
   * @internal The published types must not need those of Node.
   */
  read(offset: number, length: number, room?: Buffer): Buffer {
    const isInside = offset >= 0 && length >= 0 && offset + length <= this.size;
    if (!isInside) throw corruptFile(this.path, `it points to ${length} bytes at ${offset}, but has ${this.size}`);
    const bytes = room?.subarray(0, length) ?? Buffer.allocUnsafeSlow(length);
    for (let done = 0, count = 0; done < length; done += count) {
      try {
        this.descriptor ??= openSync(this.path, 'r');
        count = readSync(this.descriptor, bytes, done, Math.min(length - done, MOST_PER_READ), offset + done);
      } catch (cause) {
        throw readError(this.path, cause);
      }
      if (count === 0) throw corruptFile(this.path, `it was cut at byte ${offset + done} while it was read`);
    }
    return bytes;
  }

  /** A later read opens it again. */
  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}
