import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { invalidArgument } from '../errors.js';
import { checkedGrid, headerOf } from '../grid/create-grid.js';
import type { Grid } from '../grid/grid.js';
import { type MergeMode, Merger } from '../grid/merge/merger.js';
import { compareLists } from '../grid/merge/union.js';
import { canonicalJson, contentHash } from '../store/digest.js';
import { RandomFile } from '../store/random-file.js';
import { readBytes } from '../store/read-file.js';
import { emitWarning, type WarningHandler } from '../warnings.js';
import { counted, quote, refuseUnknownKeys } from '../wording.js';
import { type ReadOptions, readGrid } from './files.js';

export interface MergeOptions {
  /** Needed if two grids hold the same order of the same bin. */
  readonly mode?: MergeMode;
  /** For an average: the events of each grid in place of its own count, or `equal`. */
  readonly events?: readonly number[] | 'equal';
  readonly onWarning?: WarningHandler;
}

export interface MergeFilesOptions extends MergeOptions, ReadOptions {
  readonly onProgress?: (done: number, total: number) => void;
}

const KEYS = ['mode', 'events', 'onWarning'];
export const MERGE_FILES_KEYS = [...KEYS, 'beams', 'onProgress'];
const HASHED_BYTES = 2 ** 20;

interface Input {
  readonly index: number;
  readonly hash: string;
  readonly name: string;
  readonly count: number | undefined;
}

function countsOf(inputs: readonly unknown[], { mode, events }: MergeOptions): (number | undefined)[] {
  if (!Array.isArray(inputs)) throw invalidArgument(`A list is needed to merge, not ${quote(inputs)}.`);
  if (events === undefined) return inputs.map(() => undefined);
  if (mode !== 'average')
    throw invalidArgument('The events of the grids serve only an average. Ask for one, or leave them out.');
  if (events === 'equal') return inputs.map(() => 1);
  if (
    Array.isArray(events) &&
    events.length === inputs.length &&
    events.every((count) => count > 0 && count < Infinity)
  )
    return [...events];
  throw invalidArgument(
    `events is ${quote(events)}. It must be "equal", or a positive number for each of ${counted(inputs.length, 'grid')}.`,
  );
}

/** Sums round by the order of their terms, so the inputs are taken in the order of their hashes. */
function inFixedOrder(inputs: readonly Input[], onWarning: WarningHandler): Input[] {
  const rank = ({ hash, count, name }: Input): (string | number)[] => [hash, count ?? 0, name];
  const sorted = inputs.toSorted((a, b) => compareLists(rank(a), rank(b)));
  const twin = sorted.findIndex(({ hash }, k) => hash === sorted[k + 1]?.hash);
  if (twin >= 0)
    onWarning({
      code: 'DOUBTFUL_MERGE',
      message: `${sorted[twin].name} and ${sorted[twin + 1].name} are the same grid, which so counts twice.`,
    });
  return sorted;
}

/** Adds contributions, averages runs by their events, or joins bins. The result is the same, to the bit, in any order. */
export function mergeGrids(given: readonly Grid[], options: MergeOptions = {}): Grid {
  refuseUnknownKeys(options, new Set(KEYS), 'mergeGrids');
  const { mode, onWarning = emitWarning } = options;
  const counts = countsOf(given, options);
  const grids = given.map(checkedGrid);
  const inputs = grids.map((grid, index) => ({
    index,
    hash: contentHash(grid) + canonicalJson(headerOf(grid)),
    name: `grid ${index}`,
    count: counts[index],
  }));
  const merger = new Merger(mode, onWarning);
  for (const { index, name, count } of inFixedOrder(inputs, onWarning)) merger.add(grids[index], name, count);
  return merger.result();
}

function fileHash(path: string): string {
  const [file, hash] = [new RandomFile(path), createHash('sha256')];
  if (file.size <= HASHED_BYTES) return hash.update(readBytes(path)).digest('hex');
  const room = Buffer.allocUnsafeSlow(HASHED_BYTES);
  try {
    for (let at = 0; at < file.size; at += HASHED_BYTES)
      hash.update(file.read(at, Math.min(HASHED_BYTES, file.size - at), room));
  } finally {
    file.close();
  }
  return hash.digest('hex');
}

export function filesInFixedOrder(paths: readonly string[], options: MergeOptions): Input[] {
  const counts = countsOf(paths, options);
  const inputs = paths.map((name, index) => ({ index, hash: fileHash(name), name, count: counts[index] }));
  return inFixedOrder(inputs, options.onWarning ?? emitWarning);
}

/** As `mergeGrids`, from files in any format. It holds one of them at a time. */
export async function mergeFiles(paths: readonly string[], options: MergeFilesOptions = {}): Promise<Grid> {
  refuseUnknownKeys(options, new Set(MERGE_FILES_KEYS), 'mergeFiles');
  const { mode, beams, onWarning = emitWarning, onProgress } = options;
  const merger = new Merger(mode, onWarning);
  for (const [done, { name, count }] of filesInFixedOrder(paths, options).entries()) {
    merger.add(await readGrid(name, { beams, onWarning }), name, count);
    onProgress?.(done + 1, paths.length);
  }
  return merger.result(paths.map((path) => basename(path)));
}
