import {
  AsyncByteQueue,
  type Data,
  type DataType,
  Field,
  Float64,
  Int32,
  List,
  makeData,
  RecordBatch,
  RecordBatchFileWriter,
  RecordBatchReader,
  Schema,
  Struct,
  Uint32,
} from 'apache-arrow';
import { checkArrowBounds } from './arrow-bounds.js';
import { arrowParts } from './arrow-parts.js';
import type { Sink } from './atomic-write.js';
import {
  ARRAY_COLUMNS,
  type CheckedRow,
  concatenate,
  OUTLINE_COLUMN,
  type RowFile,
  type RowFormat,
  rowStatistics,
  type StoredRow,
} from './rows.js';

type Values = Int32Array | Uint32Array | Float64Array;
type ValuesKind<T extends Values> = new (length: number) => T;

const KINDS = { shape: Int32Array, nodes: Float64Array, runs: Uint32Array, weights: Float64Array } as const;

export function plainColumn(values: Values): Data {
  if (values instanceof Float64Array) return makeData({ type: new Float64(), data: values });
  return makeData({ type: values instanceof Int32Array ? new Int32() : new Uint32(), data: values });
}

/** Row k holds the values from valueOffsets[k] up to the next offset. */
export function packedLists(values: Values, valueOffsets: Int32Array): Data {
  const child = plainColumn(values);
  const type = new List(new Field('item', child.type, false));
  return makeData({ type, length: valueOffsets.length - 1, valueOffsets, child });
}

function listColumn(Kind: ValuesKind<Values>, lists: readonly Values[]): Data {
  const valueOffsets = new Int32Array(lists.length + 1);
  for (const [k, list] of lists.entries()) valueOffsets[k + 1] = valueOffsets[k] + list.length;
  return packedLists(concatenate(Kind, lists), valueOffsets);
}

function toBatch({ keyColumns, metadata }: RowFile, rows: readonly StoredRow[]): RecordBatch {
  const statistics = rows.map(rowStatistics);
  const columns: [string, Data][] = [
    ...keyColumns.map((name, k): [string, Data] => [name, plainColumn(Int32Array.from(rows, (row) => row.key[k]))]),
    ['count', plainColumn(Uint32Array.from(statistics, (row) => row.count))],
    ['sum', plainColumn(Float64Array.from(statistics, (row) => row.sum))],
    ['max_abs', plainColumn(Float64Array.from(statistics, (row) => row.max_abs))],
    ['checksum', plainColumn(Uint32Array.from(rows, (row) => row.checksum))],
    [OUTLINE_COLUMN, plainColumn(Uint32Array.from(rows, (row) => row.outline))],
    ...ARRAY_COLUMNS.map((name): [string, Data] => [
      name,
      listColumn(
        KINDS[name],
        rows.map((row) => row[name]),
      ),
    ]),
  ];
  return batchOf(columns, metadata);
}

export function batchOf(
  columns: readonly (readonly [string, Data])[],
  metadata: ReadonlyMap<string, string>,
): RecordBatch {
  const fields = columns.map(([name, data]) => new Field<DataType>(name, data.type, false));
  const children = columns.map(([, data]) => data);
  return new RecordBatch(
    new Schema(fields, new Map(metadata)),
    makeData({ type: new Struct(fields), length: children[0].length, children }),
  );
}

/** Hands each chunk on at once; the writer's own queue would hold the whole file. */
class SinkQueue extends AsyncByteQueue {
  constructor(private readonly sink: Sink) {
    super();
  }

  override write(chunk: Uint8Array): void {
    this.sink(chunk);
  }
}

/** Writes an Arrow file with a batch for each part. The empty part gives the schema. */
export function writeBatches<Part>(
  sink: Sink,
  empty: Part,
  parts: Iterable<Part>,
  toPartBatch: (part: Part) => RecordBatch,
): void {
  const writer = new RecordBatchFileWriter().reset(new SinkQueue(sink), toPartBatch(empty).schema);
  for (const part of parts) writer.write(toPartBatch(part));
  writer.finish();
}

async function write(file: RowFile, sink: Sink): Promise<void> {
  const { schema } = toBatch(file, []);
  const writer = new RecordBatchFileWriter().reset(new SinkQueue(sink), schema);
  for await (const rows of file.batches) writer.write(toBatch(file, rows));
  for (const [key, value] of file.metadata) schema.metadata.set(key, value);
  writer.finish();
}

function readRows(batch: RecordBatch, keyColumns: readonly string[]): CheckedRow[] {
  const column = (name: string): Data => {
    const data = batch.data.children[batch.schema.fields.findIndex((field) => field.name === name)];
    if (data === undefined) throw new Error(`the column ${name} is missing`);
    return data;
  };
  const lists = <T extends Values>(name: string, Kind: ValuesKind<T>): ((row: number) => T) => {
    const { valueOffsets, children } = column(name);
    const values: unknown = children[0]?.values;
    if (!(values instanceof Kind)) throw new Error(`the column ${name} has the wrong type`);
    return (row) => values.subarray(valueOffsets[row], valueOffsets[row + 1]) as T;
  };
  const keys = keyColumns.map((name): Int32Array => column(name).values);
  const checksums: Uint32Array = column('checksum').values;
  const [shape, runs] = [lists('shape', Int32Array), lists('runs', Uint32Array)];
  const [nodes, weights] = [lists('nodes', Float64Array), lists('weights', Float64Array)];
  return Array.from(checksums.subarray(0, batch.numRows), (checksum, row) => ({
    key: keys.map((values) => values[row]),
    checksum,
    shape: shape(row),
    nodes: nodes(row),
    runs: runs(row),
    weights: weights(row),
  }));
}

/** The Arrow IPC file format. The arrays of the rows are views of the file's bytes. */
export const arrowFormat: RowFormat = {
  write,
  openParts: async (file) => arrowParts(file),
  async open(bytes) {
    checkArrowBounds(bytes);
    const reader = RecordBatchReader.from(bytes).open();
    if (!reader.isFile()) throw new Error('it has no footer');
    return {
      metadata: reader.schema.metadata,
      // By index: the package's iterator never ends if the footer points to a message that is no batch.
      rows: async (keyColumns) =>
        Array.from({ length: reader.numRecordBatches }, (_, k) => reader.readRecordBatch(k)).flatMap((batch) =>
          batch !== null && batch.numRows > 0 ? readRows(batch, keyColumns) : [],
        ),
    };
  },
};
