import parquet, { type Column } from 'parquetjs-lite';
import type { Sink } from './atomic-write.js';
import {
  ARRAY_COLUMNS,
  bytesOf,
  type CheckedRow,
  inBatches,
  type RowFile,
  type RowFormat,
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
    // Arrays are raw bytes: as repeated doubles they take 30 times as long. Their statistics would be whole copies.
    ...Object.fromEntries(ARRAY_COLUMNS.map((name) => [name, { type: 'BYTE_ARRAY', statistics: false }])),
  };
}

async function write({ metadata, keyColumns, rows }: RowFile, sink: Sink): Promise<void> {
  const schema = new parquet.ParquetSchema(columnsOf(keyColumns));
  const writer = new parquet.ParquetWriter(
    schema,
    new parquet.ParquetEnvelopeWriter(schema, sink, () => {}, 0, OPTIONS),
    OPTIONS,
  );
  for (const [key, value] of metadata) writer.setMetadata(key, value);
  for (const batch of inBatches(rows)) {
    writer.setRowGroupSize(batch.length);
    for (const row of batch) {
      await writer.appendRow({
        ...Object.fromEntries(keyColumns.map((name, k) => [name, row.key[k]])),
        ...rowStatistics(row),
        checksum: row.checksum,
        // Given as a typed array, each element would be cut to one byte.
        ...Object.fromEntries(ARRAY_COLUMNS.map((name) => [name, bytesOf(row[name])])),
      });
    }
  }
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

function toRow(record: Record<string, unknown>, keyColumns: readonly string[], arena: Arena): CheckedRow {
  return {
    key: keyColumns.map((name) => Number(record[name])),
    checksum: Number(record.checksum),
    shape: arena.copy(Int32Array, record, 'shape'),
    nodes: arena.copy(Float64Array, record, 'nodes'),
    runs: arena.copy(Uint32Array, record, 'runs'),
    weights: arena.copy(Float64Array, record, 'weights'),
  };
}

/** Parquet, through parquetjs-lite. No other file knows that package. */
export const parquetFormat: RowFormat = {
  write,
  async open(bytes) {
    const reader = await parquet.ParquetReader.openBuffer(bytes, { rawStatistics: true });
    return {
      metadata: new Map((reader.metadata.key_value_metadata ?? []).map(({ key, value }) => [key, value])),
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
