import type { Grid } from '../../grid/grid.js';
import type { Sink } from '../../store/atomic-write.js';
import { columnNames, longBatches } from './rows.js';

const LF = 10;
const LINES_AT_ONCE = 8192;

export function writeLongCsv(grid: Grid, sink: Sink): void {
  sink(Buffer.from(`${columnNames(grid)}\n`));
  for (const columns of longBatches(grid)) {
    for (let first = 0; first < columns[0].length; first += LINES_AT_ONCE) {
      const lines = Array.from(
        columns[0].subarray(first, first + LINES_AT_ONCE),
        (_, k) => `${columns.map((column) => column[first + k])}\n`,
      );
      sink(Buffer.from(lines.join('')));
    }
  }
}

/** The rows of a file that `writeLongCsv` wrote. */
export function* longCsvRows(bytes: Buffer): Generator<number[], void> {
  for (
    let start = bytes.indexOf(LF) + 1, end = bytes.indexOf(LF, start);
    end > 0;
    start = end + 1, end = bytes.indexOf(LF, start)
  )
    yield bytes.toString('latin1', start, end).split(',').map(Number);
}
