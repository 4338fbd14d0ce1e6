import { RecordBatchReader } from 'apache-arrow';
import { headerOf } from '../../grid/create-grid.js';
import type { Grid } from '../../grid/grid.js';
import { batchOf, plainColumn, writeBatches } from '../../store/arrow.js';
import type { Sink } from '../../store/atomic-write.js';
import { LONG_FORM_KEY } from '../../store/container-kinds.js';
import { columnNames, INDICES, longBatches } from './rows.js';

export function writeLongArrow(grid: Grid, sink: Sink): void {
  const names = columnNames(grid);
  const metadata = new Map([[LONG_FORM_KEY, JSON.stringify(headerOf(grid))]]);
  const toBatch = (columns: readonly Float64Array[]): ReturnType<typeof batchOf> =>
    batchOf(
      columns.map((column, k) => [names[k], plainColumn(k < INDICES.length ? Int32Array.from(column) : column)]),
      metadata,
    );
  writeBatches(
    sink,
    names.map(() => new Float64Array(0)),
    longBatches(grid),
    toBatch,
  );
}

/** The rows of a file that `writeLongArrow` wrote. */
export function* longArrowRows(bytes: Buffer): Generator<number[], void> {
  for (const batch of RecordBatchReader.from(bytes)) {
    const columns = batch.data.children.map(({ values }): ArrayLike<number> => values);
    for (let row = 0; row < batch.numRows; row++) yield columns.map((column) => column[row]);
  }
}
