import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { FileError } from '../errors.js';
import { alreadyThere, type WriteOptions, writeError } from './atomic-write.js';
import { checkPath } from './read-file.js';

/** Refuses a folder that cannot be written. One that holds other files than `isOwn` ones is never replaced. */
export function checkFolderWritable(
  path: string,
  isOwn: (file: string) => boolean,
  { overwrite = true }: WriteOptions,
): void {
  checkPath(path);
  let files: string[] = [];
  try {
    fs.accessSync(dirname(path), fs.constants.W_OK);
    if (fs.existsSync(path)) files = fs.readdirSync(path);
  } catch (cause) {
    throw writeError(path, cause);
  }
  const foreign = files.find((file) => !isOwn(file));
  if (foreign !== undefined) {
    throw new FileError('FILE_EXISTS', `${path} holds ${foreign}, which would be lost. Choose another name.`);
  }
  if (files.length > 0 && !overwrite) throw alreadyThere(path);
}

/** Fills a temporary folder, and then gives it its name: no reader meets a part of it. */
export async function writeFolderAtomically(
  path: string,
  isOwn: (file: string) => boolean,
  produce: (folder: string) => Promise<void>,
  options: WriteOptions = {},
): Promise<void> {
  checkFolderWritable(path, isOwn, options);
  const target = fs.existsSync(path) ? fs.realpathSync(path) : path;
  let work: string | undefined;
  try {
    work = fs.mkdtempSync(join(dirname(target), `.${basename(target).slice(0, 50)}.`));
    const [fresh, old] = [join(work, 'new'), join(work, 'old')];
    fs.mkdirSync(fresh);
    await produce(fresh);
    checkFolderWritable(path, isOwn, options);
    if (fs.existsSync(target)) fs.renameSync(target, old);
    try {
      fs.renameSync(fresh, target);
    } catch (cause) {
      if (fs.existsSync(old)) fs.renameSync(old, target);
      throw cause;
    }
  } catch (cause) {
    throw Reflect.has(Object(cause), 'syscall') ? writeError(path, cause) : cause;
  } finally {
    if (work !== undefined) fs.rmSync(work, { recursive: true, force: true });
  }
}
