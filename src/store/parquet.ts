import parquet, { type Column, type Reader } from 'parquetjs-lite';
import type { Sink } from './atomic-write.js';
import type { RandomFile } from './random-file.js';
import {
  ARRAY_COLUMNS,
  bytesOf,
  type CheckedRow,
  OUTLINE_COLUMN,
  type PartialRow,
  type RowFile,
  type RowFormat,
  type RowParts,
  rowStatistics,
} from './rows.js';

const OPTIONS = { useDataPageV2: false, pageIndex: false };

interface ArrayKind<T> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, offset: number, length: number): T;
}

function columnsOf(keyColumns: readonly string[]): Record<string, Column> {
  return {
    ...Object.fromEntries(keyColumns.map((name) => [name, { type: 'INT32' }])),
    count: { type: 'INT64' },
    sum: { type: 'DOUBLE' },
    max_abs: { type: 'DOUBLE' },
    checksum: { type: 'INT64' },
    [OUTLINE_COLUMN]: { type: 'INT64' },
    // Arrays are raw bytes: as repeated doubles they take 30 times as long. Their statistics would be whole copies.
    ...Object.fromEntries(ARRAY_COLUMNS.map((name) => [name, { type: 'BYTE_ARRAY', statistics: false }])),
  };
}

async function write({ metadata, keyColumns, batches }: RowFile, sink: Sink): Promise<void> {
  const schema = new parquet.ParquetSchema(columnsOf(keyColumns));
  const writer = new parquet.ParquetWriter(
    schema,
    new parquet.ParquetEnvelopeWriter(schema, sink, () => {}, 0, OPTIONS),
    OPTIONS,
  );
  for await (const batch of batches) {
    writer.setRowGroupSize(batch.length);
    for (const row of batch) {
      await writer.appendRow({
        ...Object.fromEntries(keyColumns.map((name, k) => [name, row.key[k]])),
        ...rowStatistics(row),
        checksum: row.checksum,
        [OUTLINE_COLUMN]: row.outline,
        // Given as a typed array, each element would be cut to one byte.
        ...Object.fromEntries(ARRAY_COLUMNS.map((name) => [name, bytesOf(row[name])])),
      });
    }
  }
  for (const [key, value] of metadata) writer.setMetadata(key, value);
  await writer.close();
}

/**
 * Aligned copies of the package's unaligned buffers. They share one allocation, which the system takes back whole;
 * many small ones would stay with the process after the grid is gone.
 */
class Arena {
  private buffer = new ArrayBuffer(0);
  private used = 0;

  constructor(private readonly size: number) {}

  copy<T>(Kind: ArrayKind<T>, record: Record<string, unknown>, name: string): T {
    const bytes = record[name];
    if (!(bytes instanceof Uint8Array) || bytes.length % Kind.BYTES_PER_ELEMENT !== 0)
      throw new Error(`the column ${name} is missing or cut`);
    if (this.used + bytes.length > this.buffer.byteLength)
      [this.buffer, this.used] = [new ArrayBuffer(Math.max(this.size, bytes.length)), 0];
    const start = this.used;
    new Uint8Array(this.buffer, start, bytes.length).set(bytes);
    this.used += 8 * Math.ceil(bytes.length / 8);
    return new Kind(this.buffer, start, bytes.length / Kind.BYTES_PER_ELEMENT);
  }
}

function toOutline(
  record: Record<string, unknown>,
  keyColumns: readonly string[],
  arena: Arena,
): Omit<CheckedRow, 'weights'> {
  return {
    key: keyColumns.map((name) => Number(record[name])),
    checksum: Number(record.checksum),
    shape: arena.copy(Int32Array, record, 'shape'),
    nodes: arena.copy(Float64Array, record, 'nodes'),
    runs: arena.copy(Uint32Array, record, 'runs'),
  };
}

function toRow(record: Record<string, unknown>, keyColumns: readonly string[], arena: Arena): CheckedRow {
  return { ...toOutline(record, keyColumns, arena), weights: arena.copy(Float64Array, record, 'weights') };
}

const metadataOf = ({ metadata }: Reader): Map<string, string> =>
  new Map((metadata.key_value_metadata ?? []).map(({ key, value }) => [key, value]));

/** A column of a row group is read whole or not at all. */
async function openParts(file: RandomFile): Promise<RowParts> {
  const bytes = { length: file.size, slice: (start: number, end: number): Buffer => file.read(start, end - start) };
  const reader = await parquet.ParquetReader.openBuffer(bytes, { rawStatistics: true });
  const read = async (
    group: number,
    keyColumns: readonly string[],
    withWeights: boolean,
    wanted?: readonly number[],
  ): Promise<PartialRow[]> => {
    const arrays = ARRAY_COLUMNS.filter((name) => withWeights || name !== 'weights');
    const cursor = reader.getCursor([...keyColumns, 'checksum', OUTLINE_COLUMN, ...arrays]);
    cursor.rowGroupIndex = group;
    const all = (await cursor.nextRowGroup()) ?? [];
    const records = wanted?.map((row) => all[row]) ?? all;
    const sizes = records.flatMap((record) =>
      arrays.map((name) => Number(Reflect.get(Object(record[name]), 'length') ?? 0) + 8),
    );
    const arena = new Arena(sizes.reduce((sum, size) => sum + size, 0));
    return records.map((record) => ({
      ...(withWeights ? toRow : toOutline)(record, keyColumns, arena),
      outline: Number(record[OUTLINE_COLUMN]),
    }));
  };
  return {
    metadata: metadataOf(reader),
    batches: reader.metadata.row_groups.length,
    hasOutlines: reader.metadata.schema.some(({ name }) => name === OUTLINE_COLUMN),
    outlines: read,
    rows: (group, keyColumns, wanted) => read(group, keyColumns, true, wanted),
  };
}

/** Parquet, through parquetjs-lite. No other file knows that package. */
export const parquetFormat: RowFormat = {
  write,
  openParts,
  async open(bytes) {
    const reader = await parquet.ParquetReader.openBuffer(bytes, { rawStatistics: true });
    return {
      metadata: metadataOf(reader),
      async rows(keyColumns) {
        const cursor = reader.getCursor([...keyColumns, 'checksum', ...ARRAY_COLUMNS]);
        const arena = new Arena(bytes.length);
        const rows: CheckedRow[] = [];
        for (let group = await cursor.nextRowGroup(); group !== null; group = await cursor.nextRowGroup()) {
          for (const record of group) rows.push(toRow(record, keyColumns, arena));
        }
        return rows;
      },
    };
  },
};
