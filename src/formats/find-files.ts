import { readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { FileError, invalidArgument } from '../errors.js';
import { checkPath, readError } from '../store/read-file.js';
import { quote } from '../wording.js';

export interface FoundFile {
  readonly path: string;
  /** Whether the caller named the file itself, and not a folder above it. */
  readonly named: boolean;
}

function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch (cause) {
    throw readError(path, cause);
  }
}

/** The named files, and those under the named folders whose name fits. Hidden files and node_modules are passed over. */
export function findFiles(paths: readonly string[], fits: (name: string) => boolean): FoundFile[] {
  if (!Array.isArray(paths) || paths.length === 0)
    throw invalidArgument(`A list of files or folders is needed, not ${quote(paths)}.`);
  const found = new Map<string, FoundFile>();
  const visited = new Set<string>();
  const search = (folder: string): void => {
    if (visited.has(realpathSync(folder))) return;
    visited.add(realpathSync(folder));
    let names: string[];
    try {
      names = readdirSync(folder);
    } catch (cause) {
      throw readError(folder, cause);
    }
    for (const name of names.sort()) {
      if (name.startsWith('.') || name === 'node_modules') continue;
      const path = join(folder, name);
      if (statusOf(path)?.isDirectory()) search(path);
      else if (fits(name) && !found.has(path)) found.set(path, { path, named: false });
    }
  };
  for (const path of paths) {
    checkPath(path);
    const status = statusOf(path);
    if (status === undefined) throw new FileError('FILE_NOT_FOUND', `${path}: no such file or folder. Check the path.`);
    if (status.isDirectory()) search(path);
    else found.set(path, { path, named: true });
  }
  if (found.size === 0)
    throw new FileError(
      'FILE_NOT_FOUND',
      `There is no grid in ${paths.join(', ')}. A search takes names that end in .arrow, .parquet, .pineappl, .tab, .appl or .root, also with .gz or .lz4; name any other file itself.`,
    );
  return [...found.values()];
}
