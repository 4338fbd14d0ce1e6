import { Float64, Int32, RecordBatchFileWriter, Table, Utf8, vectorFromArray } from 'apache-arrow';

/** A column of a data frame. Null is a missing value. */
export interface FrameColumn {
  readonly title: string;
  readonly cells: readonly (number | string | null)[];
}

/** Columns as an Arrow IPC file. Text is UTF-8, and numbers are doubles but for the columns of `integers`. */
export function columnsToArrow(
  columns: readonly FrameColumn[],
  integers: readonly string[],
  metadata: Readonly<Record<string, string>>,
): Uint8Array {
  const typeOf = ({ title, cells }: FrameColumn): Utf8 | Int32 | Float64 =>
    cells.some((cell) => typeof cell === 'string')
      ? new Utf8()
      : integers.includes(title)
        ? new Int32()
        : new Float64();
  const table = new Table(
    Object.fromEntries(columns.map((column) => [column.title, vectorFromArray(column.cells, typeOf(column))])),
  );
  for (const [key, value] of Object.entries(metadata)) table.schema.metadata.set(key, value);
  return RecordBatchFileWriter.writeAll(table).toUint8Array(true);
}
