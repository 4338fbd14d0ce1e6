import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { FileError, messageOf } from '../errors.js';
import { checkPath, systemCode } from './read-file.js';

export type Sink = (bytes: Uint8Array) => void;

/** Looks at the finished file under its temporary name. If it throws, nothing is written. */
export type Verify = (temporary: string) => Promise<void>;

export interface WriteOptions {
  /** Whether a file of that name is replaced. Default true. */
  readonly overwrite?: boolean;
}

const MOST_PER_WRITE = 2 ** 30;

export function alreadyThere(path: string): FileError {
  return new FileError('FILE_EXISTS', `${path} exists already. Choose another name, or replace it with --force.`);
}

export function writeError(path: string, cause: unknown): FileError {
  const reason =
    systemCode(cause) === 'ENOENT'
      ? `the folder ${dirname(path)} does not exist. Create it first`
      : `${messageOf(cause)}. Check the permissions and the free space`;
  return new FileError('FILE_ACCESS', `${path} cannot be written: ${reason}.`, { cause });
}

/** Refuses a path that cannot be written, so that a long run fails before it starts. */
export function checkWritable(path: string, { overwrite = true }: WriteOptions): void {
  checkPath(path);
  let existing: fs.Stats | undefined;
  try {
    fs.accessSync(dirname(path), fs.constants.W_OK);
    existing = fs.statSync(path, { throwIfNoEntry: false });
  } catch (cause) {
    throw writeError(path, cause);
  }
  if (existing !== undefined && !existing.isFile()) {
    throw new FileError('FILE_ACCESS', `${path} cannot be written: it is a folder or a device. Name a file.`);
  }
  if (existing !== undefined && !overwrite) throw alreadyThere(path);
}

/** Gives a finished file its name, unless another writer took the name meanwhile. */
function publishNew(temporary: string, path: string): void {
  try {
    fs.linkSync(temporary, path);
  } catch (cause) {
    if (systemCode(cause) === 'EEXIST' || fs.existsSync(path)) throw alreadyThere(path);
    // Some file systems have no hard links.
    fs.renameSync(temporary, path);
  }
}

function syncFolder(folder: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(folder, 'r');
    fs.fsyncSync(descriptor);
  } catch {
    // Not every system can sync a folder, and the file itself is whole by now.
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

/** Writes to a temporary name, syncs and renames: `path` holds the old file or the whole new one, never a part. */
export async function writeAtomically(
  path: string,
  produce: (sink: Sink) => void | Promise<void>,
  options: WriteOptions = {},
  verify?: Verify,
): Promise<void> {
  checkWritable(path, options);
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  // A link to a grid stays a link, and the file behind it is replaced.
  const target = existing === undefined ? path : fs.realpathSync(path);
  const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  const temporary = join(dirname(target), `.${basename(target).slice(0, 50)}.${unique}.tmp`);
  try {
    const descriptor = fs.openSync(temporary, 'wx', existing?.mode);
    try {
      await produce((bytes) => {
        for (let done = 0; done < bytes.length; )
          done += fs.writeSync(descriptor, bytes.subarray(done, done + MOST_PER_WRITE));
      });
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    await verify?.(temporary);
    if (options.overwrite ?? true) fs.renameSync(temporary, target);
    else publishNew(temporary, target);
    syncFolder(dirname(target));
  } catch (cause) {
    throw Reflect.has(Object(cause), 'syscall') ? writeError(path, cause) : cause;
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}
