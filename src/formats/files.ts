import type { Grid } from '../grid/grid.js';
import { requireSettings, type Table } from '../grid/table.js';
import type { WriteOptions } from '../store/atomic-write.js';
import { type WriteGridOptions, writeChecked } from './write-grid.js';

export type { ReadOptions } from './read-grid.js';
export { type ReadGridOptions, readGrid } from './read-part.js';

/**
 * Writes a grid as `.arrow`, `.parquet`, `.pineappl.lz4`, `.pineappl` or `.csv`. The path holds the old file or the
 * whole new one, never a part.
 */
export function writeGrid(grid: Grid, path: string, options: WriteGridOptions = {}): Promise<void> {
  return writeChecked(grid, path, options);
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
