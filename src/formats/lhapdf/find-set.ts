import { readdirSync, type Stats, statSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import { FileError } from '../../errors.js';
import { readBytes } from '../../store/read-file.js';
import { nearestName, quote } from '../../wording.js';
import { decodeText } from '../text/decode.js';
import { openArchive, openFolder, type SetFiles } from './set-files.js';

const ARCHIVE = /\.(tar\.gz|tgz|tar)$/i;
const COPY = /\.(arrow|parquet)$/i;

function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** LHAPDF_DATA_PATH, or if that is unset LHAPATH; then the usual install folders, unless the value ends in `::`. */
export function defaultSearchPath(): string[] {
  const { LHAPDF_DATA_PATH, LHAPATH, CONDA_PREFIX } = process.env;
  const value = LHAPDF_DATA_PATH ?? LHAPATH ?? '';
  const prefixes = value.endsWith('::') ? [] : [...(CONDA_PREFIX ? [CONDA_PREFIX] : []), '/usr/local', '/usr'];
  return [
    ...value.split(delimiter).filter((folder) => folder !== ''),
    ...prefixes.map((prefix) => join(prefix, 'share', 'LHAPDF')),
  ];
}

export function findOnPath(file: string, searchPath: readonly string[]): string | undefined {
  return searchPath.map((folder) => join(folder, file)).find((path) => statusOf(path)?.isFile());
}

function notFound(problem: string, searchPath: readonly string[], remedy: string): FileError {
  return new FileError('SET_NOT_FOUND', `${problem} (searched: ${searchPath.join(', ') || 'no folder'}). ${remedy}`);
}

/** The set and the member of an LHAPDF ID. */
function lookUpId(id: number, searchPath: readonly string[]): [string, number] {
  const index = findOnPath('pdfsets.index', searchPath);
  if (index === undefined) {
    const remedy = "Add the folder of LHAPDF's index to LHAPDF_DATA_PATH, or give the set by name.";
    throw notFound(`The ID ${id} needs the file pdfsets.index, which was not found`, searchPath, remedy);
  }
  const below = [...decodeText(index, readBytes(index)).matchAll(/^[ \t]*(\d+)[ \t]+(\S+)/gm)].filter(
    (line) => Number(line[1]) <= id,
  );
  if (below.length === 0)
    throw new FileError('SET_NOT_FOUND', `${index} has no set for the ID ${id}. Give the set by name.`);
  const [, first, name] = below.reduce((best, line) => (Number(line[1]) > Number(best[1]) ? line : best));
  return [name, id - Number(first)];
}

/** Whether a name stands for a set in LHAPDF's own files, and so for no grid. */
export function isTextSet(name: string): boolean {
  const status = statusOf(name);
  if (status?.isDirectory()) return readdirSync(name).some((file) => /\.info(\.gz)?$/.test(file));
  if (status !== undefined) return ARCHIVE.test(name) || name.endsWith('.info');
  return setsOn(defaultSearchPath()).includes(name);
}

const openCopy = async (path: string): Promise<SetFiles> => (await import('./copy.js')).openCopy(path);

async function open(name: string, searchPath: readonly string[]): Promise<SetFiles | undefined> {
  if (name === basename(name) && !name.startsWith('.')) {
    for (const folder of searchPath) {
      if (statusOf(join(folder, name, `${name}.info`))) return openFolder(join(folder, name), name);
      if (statusOf(join(folder, `${name}.tar.gz`))) return openArchive(join(folder, `${name}.tar.gz`));
      if (statusOf(join(folder, `${name}.arrow`))) return openCopy(join(folder, `${name}.arrow`));
    }
  }
  const status = statusOf(name);
  if (status === undefined) return undefined;
  if (status.isDirectory()) return openFolder(name);
  if (name.endsWith('.info')) return openFolder(dirname(name), basename(name, '.info'));
  if (ARCHIVE.test(name)) return openArchive(name);
  if (COPY.test(name)) return openCopy(name);
  throw new FileError(
    'SET_NOT_FOUND',
    `${name} is a file, but no PDF set. Give the set's folder, its .info file, its .tar.gz or its Arrow copy.`,
  );
}

export function setsOn(searchPath: readonly string[]): string[] {
  return searchPath
    .filter((folder) => statusOf(folder)?.isDirectory())
    .flatMap((folder) =>
      readdirSync(folder).filter((name) => ARCHIVE.test(name) || statusOf(join(folder, name, `${name}.info`))),
    )
    .map((name) => name.replace(ARCHIVE, ''));
}

/** Finds a set by name, by `name/member`, by LHAPDF ID, or by the path of its folder, `.info` file or archive. */
export async function findSet(
  source: string,
  searchPath: readonly string[],
): Promise<{ files: SetFiles; member: number }> {
  const isId = /^\d+$/.test(source);
  const suffix = statusOf(source) ? null : /^(.+)\/(\d+)$/.exec(source);
  const [name, member] = isId
    ? lookUpId(Number(source), searchPath)
    : [suffix?.[1] ?? source, Number(suffix?.[2] ?? 0)];
  const files = await open(name, searchPath);
  if (files !== undefined) return { files, member };
  const nearest = nearestName(name, setsOn(searchPath));
  const remedy = 'Add the folder that holds it to LHAPDF_DATA_PATH, or give the path of its folder or .tar.gz.';
  const problem = `The PDF set ${quote(name)}${isId ? ` (ID ${source})` : ''} was not found`;
  throw notFound(
    problem,
    searchPath,
    nearest === undefined ? remedy : `${remedy} The nearest name there is ${nearest}.`,
  );
}
