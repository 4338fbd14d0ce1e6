import { statSync } from 'node:fs';
import { containerOf } from '../store/container-kinds.js';
import { GridInPieces, type GridSource, WholeGrid } from '../store/grid-pieces.js';
import { type MemoryOptions, pieceBytes } from '../store/memory.js';
import { RandomFile } from '../store/random-file.js';
import { emitWarning } from '../warnings.js';
import { checkBeams, type ReadOptions, readGrid } from './read-grid.js';

export interface OpenOptions extends Pick<ReadOptions, 'beams' | 'onWarning'>, MemoryOptions {}

/** Up to this size, reading a whole file is as fast as reading a part. */
export const SMALL_FILE_BYTES = 2 ** 22;

/** An Arrow or Parquet file of more than `wholeUpTo` bytes, to be read in pieces. Nothing for any other file. */
export async function openInPieces(
  path: string,
  options: OpenOptions,
  wholeUpTo = Infinity,
): Promise<GridInPieces | undefined> {
  const most = pieceBytes(options);
  const file = new RandomFile(path);
  if (file.size <= Math.min(most, wholeUpTo)) return undefined;
  const container = containerOf(file.read(0, Math.min(8, file.size)));
  file.close();
  const source = container && (await GridInPieces.open(file, container, most));
  if (source !== undefined) checkBeams(path, source.outline, options.beams);
  return source;
}

/** Says so where a limit that the caller has set cannot be kept. */
export function warnOfWholeFile(path: string, options: OpenOptions, reason: string): void {
  if (options.memory === undefined || statSync(path).size <= pieceBytes(options)) return;
  const message = `${path} is held whole, and may take more than the memory that was given: ${reason}.`;
  (options.onWarning ?? emitWarning)({ code: 'MEMORY_LIMIT', message });
}

/** A grid in any format, in pieces if it is large and its format allows that. */
export async function openGrid(path: string, options: OpenOptions, wholeUpTo?: number): Promise<GridSource> {
  const source = await openInPieces(path, options, wholeUpTo);
  if (source !== undefined) return source;
  const grid = await readGrid(path, { beams: options.beams, onWarning: options.onWarning });
  warnOfWholeFile(path, options, 'only Arrow and Parquet files are read in pieces. Convert it to one of these');
  return new WholeGrid(grid);
}
