import { type Dirent, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { FileError, messageOf } from '../../errors.js';
import { checkPath, readBytes } from '../../store/read-file.js';
import { readArchive } from '../archive.js';
import { decodeText } from '../text/decode.js';

export interface TextFile {
  /** As messages name it. */
  readonly path: string;
  /** The name of the folder that holds it. */
  readonly folder: string;
  text(): string;
}

/** From the top of PRIMAT's repository to a rate table. */
const DEEPEST = 6;
const MOST_ENTRIES = 50_000;

/** The text files below a folder or in an archive, by their names without `.gz`. Archives of PRIMAT in the folder count. */
export async function indexFiles(origin: string): Promise<Map<string, TextFile[]>> {
  checkPath(origin);
  const files = new Map<string, TextFile[]>();
  const add = (path: string, bytes: () => Buffer): void => {
    const [name, folder = ''] = path.split(/[/\\:]/).reverse();
    const key = name.replace(/\.gz$/, '');
    files.set(key, [...(files.get(key) ?? []), { path, folder, text: () => decodeText(path, bytes()) }]);
  };
  const addArchive = async (archive: string): Promise<void> => {
    for (const [path, chunks] of await readArchive(archive)) add(`${archive}:${path}`, () => Buffer.concat(chunks));
  };
  let seen = 0;
  const walk = async (folder: string, depth: number): Promise<void> => {
    let entries: Dirent[];
    try {
      entries = readdirSync(folder, { withFileTypes: true });
    } catch (cause) {
      throw new FileError('FILE_ACCESS', `${folder} cannot be read: ${messageOf(cause)}. Check its permissions.`, {
        cause,
      });
    }
    seen += entries.length;
    if (seen > MOST_ENTRIES) {
      throw new FileError(
        'FILE_ACCESS',
        `${origin} holds more than ${MOST_ENTRIES} files. Give PRIMAT's folder "data".`,
      );
    }
    for (const entry of entries.filter(({ name }) => !name.startsWith('.'))) {
      const path = join(folder, entry.name);
      const isFolder = entry.isSymbolicLink()
        ? statSync(path, { throwIfNoEntry: false })?.isDirectory()
        : entry.isDirectory();
      if (isFolder && depth < DEEPEST) await walk(path, depth + 1);
      else if (/primat.*\.(tar(\.gz)?|tgz)$/i.test(entry.name)) await addArchive(path);
      else if (!isFolder) add(path, () => readBytes(path));
    }
  };
  await (statSync(origin, { throwIfNoEntry: false })?.isDirectory() ? walk(origin, 0) : addArchive(origin));
  return files;
}
