import { checkedGrid, headerOf } from '../grid/create-grid.js';
import type { Grid } from '../grid/grid.js';
import { type Sink, type Verify, type WriteOptions, writeAtomically } from '../store/atomic-write.js';
import { readBytes } from '../store/read-file.js';
import { emitWarning, type WarningHandler } from '../warnings.js';
import { refuseUnknownKeys } from '../wording.js';
import { formatForPath } from './grid-formats.js';
import { readGrid } from './read-grid.js';

export interface WriteGridOptions extends WriteOptions {
  /** Writes an `.arrow` file in long form, a row for each weight. A `.csv` file always is. */
  readonly long?: boolean;
  /** Takes what the format cannot hold. */
  readonly onWarning?: WarningHandler;
}

/** `check` gets the grid as it is read back from the finished file, and can refuse it before the file takes its name. */
export async function writeChecked(
  given: Grid,
  path: string,
  options: WriteGridOptions,
  check?: (written: Grid) => void,
): Promise<void> {
  refuseUnknownKeys(options, new Set(['overwrite', 'long', 'onWarning']), 'writeGrid');
  const { overwrite, long, onWarning = emitWarning } = options;
  const format = formatForPath(path, long);
  const grid = checkedGrid(given);
  const verifier = (read: (file: string) => Grid | Promise<Grid>): Verify | undefined =>
    check && (async (file) => check(await read(file)));
  if (format === 'container') {
    const { writeGridFile } = await import('../store/grid-file.js');
    return writeGridFile(grid, path, { overwrite }, verifier(readGrid));
  }
  if (format === 'long-arrow' || format === 'long-csv') {
    const { gridOfRows } = await import('./long/rows.js');
    const [write, rowsOf] =
      format === 'long-csv'
        ? await import('./long/csv.js').then(({ writeLongCsv, longCsvRows }) => [writeLongCsv, longCsvRows] as const)
        : await import('./long/arrow.js').then(
            ({ writeLongArrow, longArrowRows }) => [writeLongArrow, longArrowRows] as const,
          );
    return writeAtomically(
      path,
      (sink) => write(grid, sink),
      { overwrite },
      verifier((file) => gridOfRows(headerOf(grid), rowsOf(readBytes(file)))),
    );
  }
  const [{ exportable }, { writePineappl }, { Lz4Writer }] = await Promise.all([
    import('./pineappl/exportable.js'),
    import('./pineappl/write.js'),
    import('./lz4/encode.js'),
  ]);
  const produce = (sink: Sink): void => {
    const packer = format === 'pineappl-lz4' ? new Lz4Writer(sink) : undefined;
    writePineappl(exportable(grid, onWarning), packer?.write ?? sink);
    packer?.end();
  };
  return writeAtomically(path, produce, { overwrite }, verifier(readGrid));
}
