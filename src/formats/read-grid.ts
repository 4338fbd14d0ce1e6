import { FormatError, invalidArgument } from '../errors.js';
import type { Grid } from '../grid/grid.js';
import type { Table } from '../grid/table.js';
import { containerOf, OtherKindError } from '../store/container-kinds.js';
import { hasBytes, readBytes } from '../store/read-file.js';
import { emitWarning, type WarningHandler } from '../warnings.js';
import { quote, refuseUnknownKeys } from '../wording.js';
import { unpack } from './unpack.js';

export interface ReadOptions {
  /** The PDG ids of the hadrons of an APPLgrid file, which does not store them. Default: protons. */
  readonly beams?: readonly number[];
  readonly onWarning?: WarningHandler;
}

const APPL_GUARD = [...new Uint8Array(Float64Array.of(1234567890123456).buffer)];

function unknownFormat(path: string, bytes: Buffer): FormatError {
  const guesses: [string, string][] = [
    ['version https://git-lfs', 'it is a Git LFS pointer; fetch the file with "git lfs pull"'],
    ['block,bin,', 'it is a long form, which is written for other programs only'],
    ['\xff\xff\xff\xff', 'it looks like an Arrow stream, and not an Arrow file'],
  ];
  const guess = guesses.find(([start]) => hasBytes(bytes, start))?.[1];
  const finding =
    bytes.length === 0 ? 'it is empty' : (guess ?? `it starts with the bytes ${bytes.toString('hex', 0, 8)}`);
  const message = `${path} is no grid that gridfold reads: ${finding}. Give a gridfold Arrow or Parquet file, or one of PineAPPL, fastNLO or APPLgrid.`;
  return new FormatError('UNKNOWN_FORMAT', message);
}

/** A table opens with this mark, also where an editor has put a byte-order mark before it or saved it as UTF-16. */
function isFastnlo(bytes: Buffer): boolean {
  return /^[\s\xef\xbb\xbf\xfe\xff]*1234567890\s/.test(bytes.toString('latin1', 0, 64).replaceAll('\0', ''));
}

async function parseGrid(path: string, bytes: Buffer, { beams, onWarning = emitWarning }: ReadOptions): Promise<Grid> {
  if (hasBytes(bytes, 'root') || hasBytes(bytes, APPL_GUARD)) {
    const objects = hasBytes(bytes, 'root')
      ? (await import('./applgrid/root-file.js')).rootObjects(path, bytes)
      : (await import('./applgrid/appl-file.js')).applObjects(path, bytes);
    return (await import('./applgrid/read.js')).readApplgrid(objects, beams, onWarning);
  }
  const container = containerOf(bytes);
  if (container !== undefined) return (await import('../store/grid-file.js')).readGridFile(path, bytes, container);
  if (isFastnlo(bytes)) return (await import('./fastnlo/read.js')).readFastnlo(path, bytes);
  const { isPineappl, readPineappl } = await import('./pineappl/read.js');
  if (isPineappl(bytes)) return readPineappl(path, bytes, onWarning);
  throw unknownFormat(path, bytes);
}

/** Reads a grid in any supported format, which is told by the content and not by the name. */
export async function readGrid(path: string, options: ReadOptions = {}): Promise<Grid> {
  refuseUnknownKeys(options, new Set(['beams', 'onWarning']), 'readGrid');
  const { beams } = options;
  if (beams !== undefined && !(Array.isArray(beams) && beams.every(Number.isInteger)))
    throw invalidArgument(`beams must be a list of PDG ids, not ${quote(beams)}.`);
  const grid = await parseGrid(path, unpack(path, readBytes(path)), options);
  checkBeams(path, grid, beams);
  return grid;
}

export function checkBeams(path: string, { convolutions }: Grid, beams: ReadOptions['beams']): void {
  const hadrons = convolutions.map(({ hadron }) => hadron);
  if (beams === undefined || String(beams) === String(hadrons)) return;
  throw invalidArgument(
    `${path} states that its hadrons are ${hadrons.join(', ')}. Leave the beams out, or conjugate one with "gridfold edit".`,
  );
}

/** The grid or the table that a file holds. */
export async function readStored(path: string, options: ReadOptions = {}): Promise<Grid | Table> {
  try {
    return await readGrid(path, options);
  } catch (error) {
    if (!(error instanceof OtherKindError)) throw error;
    return (await import('../store/table-file.js')).readTableFile(path);
  }
}
