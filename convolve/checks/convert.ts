import { isDeepStrictEqual } from 'node:util';
import type { Check } from '../../schemas/checks.js';
import { InputError } from '../../src/errors.js';
import { formatForPath } from '../../src/formats/grid-formats.js';
import type { WrittenGrid } from '../../src/formats/merge-to-file.js';
import { openGrid, openInPieces, warnOfWholeFile } from '../../src/formats/open-grid.js';
import { type ReadOptions, readGrid } from '../../src/formats/read-grid.js';
import { type WriteGridOptions, writeChecked } from '../../src/formats/write-grid.js';
import { headerOf } from '../../src/grid/create-grid.js';
import type { Block, Grid } from '../../src/grid/grid.js';
import { summariseGrid } from '../../src/grid/summary.js';
import type { PdfInput } from '../../src/pdf/beams.js';
import { toRow, writeGridPieces } from '../../src/store/grid-file.js';
import { type GridInPieces, inPieces } from '../../src/store/grid-pieces.js';
import { type MemoryOptions, makeRoom } from '../../src/store/memory.js';
import { rowChecksum } from '../../src/store/rows.js';
import { refuseUnknownKeys } from '../../src/wording.js';
import { usualPoints } from '../usual-points.js';
import { checkTolerances, type Tolerances } from './comparison.js';
import { pdfsFor } from './pdfs.js';
import { asOneCheck, compareSnapshots, takeSnapshot } from './snapshot.js';

export interface ConvertOptions extends ReadOptions, WriteGridOptions, Tolerances, MemoryOptions {
  /** For the check. Default: the probes. */
  readonly pdf?: PdfInput;
}

export interface Conversion extends WrittenGrid {
  /** As it was read back from the new file, unless it was copied in pieces. */
  readonly grid?: Grid;
  readonly check: Check;
}

/** Between the two containers no bit may change, which is quicker to check than the results. */
async function copyInPieces(source: GridInPieces, output: string, options: ConvertOptions): Promise<Conversion> {
  const header = headerOf(source.outline);
  const hashes: string[] = [];
  const pieces = inPieces(
    source.entries.filter(({ weights }) => weights > 0),
    source.pieceBytes,
  );
  const hashOf = (blocks: readonly Block[]): string => String(blocks.map((block, k) => rowChecksum(toRow(block), k)));
  async function* blocks(): AsyncGenerator<readonly Block[], void> {
    for (const entries of pieces) {
      makeRoom(source.pieceBytes);
      const piece = await source.read(entries);
      hashes.push(hashOf(piece));
      yield piece;
    }
  }
  const verify = async (file: string): Promise<void> => {
    const copy = await openGrid(file, { memory: options.memory }, 0);
    let [next, isSame] = [0, isDeepStrictEqual(headerOf(copy.outline), header) && copy.weights === source.weights];
    for (const [k, { length }] of pieces.entries()) {
      makeRoom(source.pieceBytes);
      isSame &&= hashOf(await copy.read(copy.entries.slice(next, next + length))) === hashes[k];
      next += length;
    }
    if (!isSame)
      throw new InputError(
        'CHECK_FAILED',
        `${output} is not written, since it does not read back as it was written. Check the disk.`,
      );
  };
  const weights = await writeGridPieces(header, blocks(), output, { overwrite: options.overwrite }, verify);
  return {
    header,
    weights,
    check: { name: 'conversion', status: 'passed', message: 'every block has the checksum of its source' },
  };
}

/**
 * Writes a grid in another format, reads it back, and compares the results of the two by bin, order and channel.
 * If they differ by more than the tolerance, it throws `CHECK_FAILED` and leaves the output as it was.
 */
export async function convertGrid(input: string, output: string, options: ConvertOptions = {}): Promise<Conversion> {
  refuseUnknownKeys(
    options,
    new Set(['beams', 'onWarning', 'overwrite', 'long', 'rtol', 'atol', 'pdf', 'memory']),
    'convertGrid',
  );
  const { beams, onWarning, overwrite, long, pdf } = options;
  const tolerances = checkTolerances(options);
  const large = formatForPath(output, long) === 'container' ? await openInPieces(input, options) : undefined;
  if (large !== undefined) return copyInPieces(large, output, options);
  const source = await readGrid(input, { beams, onWarning });
  warnOfWholeFile(input, options, 'only Arrow and Parquet files are read and written in pieces');
  let conversion: Conversion | undefined;
  await writeChecked(source, output, { overwrite, long, onWarning }, (grid) => {
    // A format without tables for single values of xiF keeps that for 1.
    const [had, has] = [source, grid].map(({ orders }) => orders.some(({ onlyAtXiF }) => onlyAtXiF !== undefined));
    const points = usualPoints(source, grid).filter(({ xiF }) => xiF === 1 || had === has);
    const [before, after] = [source, grid].map((side) => takeSnapshot(side, pdfsFor(pdf, source, grid), points));
    // The writer has warned of the orders that its format cannot hold, so only the bins must all be there.
    const { results } = compareSnapshots(before, after, { names: [input, output], tolerances });
    const { structure } = compareSnapshots(before, after, {
      names: [input, output],
      tolerances,
      ignore: ['orders', 'channels'],
    });
    const check = asOneCheck('conversion', structure, results);
    if (check.status === 'failed')
      throw new InputError(
        'CHECK_FAILED',
        `${output} is not written, since its results would differ from those of ${input}: ${[check.message, check.details?.[0] ?? []].flat().join('. Worst: ')}.`,
      );
    conversion = { grid, check, header: headerOf(grid), weights: summariseGrid(grid).weights };
  });
  return conversion as Conversion;
}
