import { FormatError } from '../errors.js';
import type { Grid } from '../grid/grid.js';
import { requireSettings, type Table } from '../grid/table.js';
import type { WriteOptions } from '../store/atomic-write.js';
import { containerOf } from '../store/container-kinds.js';
import { hasBytes, readBytes } from '../store/read-file.js';
import { emitWarning, type WarningHandler } from '../warnings.js';
import { refuseUnknownKeys } from '../wording.js';
import { unpack } from './unpack.js';

export interface ReadOptions {
  readonly onWarning?: WarningHandler;
}

function unknownFormat(path: string, bytes: Buffer): FormatError {
  const guesses: [string, string][] = [
    ['1234567890', 'it looks like a fastNLO table, which this release does not read'],
    ['root', 'it looks like a ROOT file; this release does not read APPLgrid files'],
    ['version https://git-lfs', 'it is a Git LFS pointer; fetch the file with "git lfs pull"'],
    ['\xff\xff\xff\xff', 'it looks like an Arrow stream, and not an Arrow file'],
  ];
  const guess = guesses.find(([start]) => hasBytes(bytes, start))?.[1];
  const finding =
    bytes.length === 0 ? 'it is empty' : (guess ?? `it starts with the bytes ${bytes.toString('hex', 0, 8)}`);
  const message = `${path} is no grid that gridfold reads: ${finding}. Give a gridfold Arrow or Parquet file, or a PineAPPL grid.`;
  return new FormatError('UNKNOWN_FORMAT', message);
}

/** Reads a grid in any supported format, which is told by the content and not by the name. */
export async function readGrid(path: string, options: ReadOptions = {}): Promise<Grid> {
  refuseUnknownKeys(options, new Set(['onWarning']), 'readGrid');
  const bytes = unpack(path, readBytes(path));
  const container = containerOf(bytes);
  if (container !== undefined) return (await import('../store/grid-file.js')).readGridFile(path, bytes, container);
  const { isPineappl, readPineappl } = await import('./pineappl/read.js');
  if (isPineappl(bytes)) return readPineappl(path, bytes, options.onWarning ?? emitWarning);
  throw unknownFormat(path, bytes);
}

/** Writes a grid as `.arrow` or `.parquet`. The path holds the old file or the whole new one, never a part. */
export async function writeGrid(grid: Grid, path: string, options: WriteOptions = {}): Promise<void> {
  await (await import('../store/grid-file.js')).writeGridFile(grid, path, options);
}

/** Reads a table. With `expected`, one of another kind or made with other settings is refused. */
export async function readTable(
  path: string,
  expected?: Pick<Table, 'kind'> & Partial<Pick<Table, 'settings'>>,
): Promise<Table> {
  const table = await (await import('../store/table-file.js')).readTableFile(path);
  if (expected !== undefined) requireSettings(table, expected.kind, expected.settings ?? {}, path);
  return table;
}

/** Writes a table as `.arrow` or `.parquet`, atomically. */
export async function writeTable(table: Table, path: string, options: WriteOptions = {}): Promise<void> {
  await (await import('../store/table-file.js')).writeTableFile(table, path, options);
}
