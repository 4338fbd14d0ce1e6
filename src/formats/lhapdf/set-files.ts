import { readdirSync } from 'node:fs';
import { basename, join, posix, resolve } from 'node:path';
import { FileError, messageOf } from '../../errors.js';
import { RowParser } from '../../kernels/row-parser.js';
import { readBytes } from '../../store/read-file.js';
import { readArchive } from '../archive.js';
import { type MemberFile, parseMemberFile } from './member-file.js';

/** The files of one set, in a folder or in an archive. */
export interface SetFiles {
  /** The name of the set: that of its `.info` file. */
  readonly name: string;
  /** A file of the set as messages name it. */
  pathOf(file: string): string;
  /** Its bytes, or undefined if the set lacks it. The file may be stored with `.gz` added. */
  read(file: string, allocate?: (size: number) => Buffer): Buffer | undefined;
  /** Where the members are stored parsed. */
  member?(index: number): MemberFile | undefined;
}

export const memberFileName = (set: string, index: number): string => `${set}_${String(index).padStart(4, '0')}.dat`;

export function readMember(files: SetFiles, index: number): MemberFile | undefined {
  if (files.member !== undefined) return files.member(index);
  const file = memberFileName(files.name, index);
  const bytes = files.read(file, RowParser.room);
  return bytes && parseMemberFile(files.pathOf(file), bytes);
}

function setName(place: string, files: readonly string[]): string {
  // macOS puts a "._" twin of each file into archives.
  const names = files.flatMap((file) => /^(?!\._)(.+)\.info(\.gz)?$/.exec(file)?.[1] ?? []);
  const name = names.length === 1 ? names[0] : names.find((candidate) => candidate === basename(resolve(place)));
  if (name !== undefined) return name;
  const finding = names.length === 0 ? 'no .info file' : `several .info files (${names.join(', ')})`;
  throw new FileError('SET_NOT_FOUND', `${place} holds ${finding}. Give the folder or the archive of one LHAPDF6 set.`);
}

export function openFolder(folder: string, name?: string): SetFiles {
  let files: string[];
  try {
    files = readdirSync(folder);
  } catch (cause) {
    throw new FileError('FILE_ACCESS', `${folder} cannot be read: ${messageOf(cause)}. Check its permissions.`, {
      cause,
    });
  }
  // Members are read later, when the process may have changed its directory.
  const absolute = resolve(folder);
  const present = new Set(files);
  return {
    name: name ?? setName(folder, files),
    pathOf: (file) => join(folder, file),
    read(file, allocate) {
      const stored = [file, `${file}.gz`].find((candidate) => present.has(candidate));
      return stored === undefined ? undefined : readBytes(join(absolute, stored), allocate);
    },
  };
}

export async function openArchive(archive: string): Promise<SetFiles> {
  const entries = await readArchive(archive);
  const paths = [...entries.keys()];
  const name = setName(
    archive,
    paths.map((path) => posix.basename(path)),
  );
  const folder = posix.dirname(paths.find((path) => posix.basename(path).startsWith(`${name}.info`)) as string);
  return {
    name,
    pathOf: (file) => `${archive}:${posix.join(folder, file)}`,
    read(file) {
      const chunks = entries.get(posix.join(folder, file)) ?? entries.get(posix.join(folder, `${file}.gz`));
      return chunks && Buffer.concat(chunks);
    },
  };
}
