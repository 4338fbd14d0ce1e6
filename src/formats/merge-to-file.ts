import { basename } from 'node:path';
import { BlockSum } from '../grid/blocks.js';
import { headerOf } from '../grid/create-grid.js';
import type { Block, GridHeader } from '../grid/grid.js';
import { Merger, type Placement } from '../grid/merge/merger.js';
import { compareLists } from '../grid/merge/union.js';
import { summariseGrid } from '../grid/summary.js';
import { checkWritable, type WriteOptions } from '../store/atomic-write.js';
import { containerOf } from '../store/container-kinds.js';
import { writeGridPieces } from '../store/grid-file.js';
import { type BlockEntry, type GridSource, inPieces } from '../store/grid-pieces.js';
import { type MemoryOptions, makeRoom, pieceBytes } from '../store/memory.js';
import { RandomFile } from '../store/random-file.js';
import { emitWarning } from '../warnings.js';
import { refuseUnknownKeys } from '../wording.js';
import { writeGrid } from './files.js';
import { formatForPath } from './grid-formats.js';
import { filesInFixedOrder, MERGE_FILES_KEYS, type MergeFilesOptions, mergeFiles } from './merge.js';
import { openGrid, warnOfWholeFile } from './open-grid.js';

export interface MergeToFileOptions extends MergeFilesOptions, WriteOptions, MemoryOptions {}

/** What a file that was written holds. */
export interface WrittenGrid {
  readonly header: GridHeader;
  readonly weights: number;
}

interface Input {
  readonly source: GridSource;
  readonly placement: Placement;
}

/** The blocks of one bin, order and channel of the result, and the memory of their sum. */
interface Cell {
  readonly key: readonly number[];
  readonly entries: [input: number, entry: BlockEntry][];
  bytes: number;
}

/** The cells in the order of the result. Runs of one calculation mostly lie on the same nodes, and so take no more room together. */
function cellsOf(merger: Merger, inputs: readonly Input[], areRuns: boolean): Cell[] {
  const cells = new Map<string, Cell>();
  for (const [input, { source, placement }] of inputs.entries()) {
    const own = new Map<Cell, number>();
    for (const entry of source.entries) {
      const key = merger.finalKey(placement, entry);
      const cell = cells.get(String(key)) ?? { key, entries: [], bytes: 0 };
      cells.set(String(key), cell);
      cell.entries.push([input, entry]);
      own.set(cell, (own.get(cell) ?? 0) + entry.bytes);
    }
    for (const [cell, bytes] of own) cell.bytes = areRuns ? Math.max(cell.bytes, bytes) : cell.bytes + bytes;
  }
  return [...cells.values()].sort((a, b) => compareLists(a.key, b.key));
}

async function sumOf(
  merger: Merger,
  inputs: readonly Input[],
  cells: readonly Cell[],
  mostBytes: number,
): Promise<Block[]> {
  const wanted = inputs.map((): BlockEntry[] => []);
  for (const { entries } of cells) for (const [input, entry] of entries) wanted[input].push(entry);
  const sum = new BlockSum();
  for (const [input, { source, placement }] of inputs.entries()) {
    for (const entries of inPieces(
      wanted[input].sort((a, b) => a.index - b.index),
      mostBytes,
    )) {
      makeRoom(mostBytes);
      await source.read(entries).then((blocks) => merger.addBlocks(sum, placement, blocks));
    }
  }
  return merger.finalBlocks(sum);
}

/** Whether the Arrow and Parquet files among these are more than can be held. An average holds one at a time. */
function areLarge(paths: readonly string[], areRuns: boolean, mostBytes: number): boolean {
  const sizes = paths.map((path) => {
    const file = new RandomFile(path);
    const isContainer = containerOf(file.read(0, Math.min(8, file.size))) !== undefined;
    file.close();
    return isContainer ? file.size : 0;
  });
  return sizes.reduce((total, size) => (areRuns ? Math.max(total, size) : total + size), 0) > mostBytes;
}

/** As `mergeFiles`, and stores the result. Large Arrow and Parquet files are merged in pieces, to the same bits. */
export async function mergeToFile(
  paths: readonly string[],
  output: string,
  options: MergeToFileOptions = {},
): Promise<WrittenGrid> {
  refuseUnknownKeys(options, new Set([...MERGE_FILES_KEYS, 'overwrite', 'memory']), 'mergeToFile');
  const { overwrite, memory: _, ...merging } = options;
  const { mode, onWarning = emitWarning, onProgress } = options;
  const [format, mostBytes, areRuns] = [formatForPath(output), pieceBytes(options), mode === 'average'];
  checkWritable(output, { overwrite });
  if (format !== 'container' || !Array.isArray(paths) || !areLarge(paths, areRuns, mostBytes)) {
    const grid = await mergeFiles(paths, merging);
    for (const path of paths)
      warnOfWholeFile(path, options, 'only Arrow and Parquet files are read and written in pieces');
    await writeGrid(grid, output, { overwrite, onWarning });
    return { header: headerOf(grid), weights: summariseGrid(grid).weights };
  }
  const merger = new Merger(mode, onWarning);
  const inputs: Input[] = [];
  for (const { name, count } of filesInFixedOrder(paths, options)) {
    const source = await openGrid(name, options, 0);
    inputs.push({ source, placement: merger.place(source.outline, name, count) });
  }
  const header = headerOf(merger.result(paths.map((path) => basename(path))));
  const pieces = inPieces(cellsOf(merger, inputs, areRuns), mostBytes);
  async function* blocks(): AsyncGenerator<readonly Block[], void> {
    for (const [done, cells] of pieces.entries()) {
      yield await sumOf(merger, inputs, cells, mostBytes);
      onProgress?.(done + 1, pieces.length);
    }
  }
  return { header, weights: await writeGridPieces(header, blocks(), output, { overwrite }) };
}
