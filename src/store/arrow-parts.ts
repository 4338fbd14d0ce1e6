import { DataType, type Field, Message } from 'apache-arrow';
import { Footer } from 'apache-arrow/ipc/metadata/file';
import { checkFooter, checkMessage } from './arrow-bounds.js';
import type { RandomFile } from './random-file.js';
import { OUTLINE_COLUMN, type PartialRow, type RowParts } from './rows.js';

// The package reads a whole batch at a time, and so could neither leave out the weights nor take one row of them.

type Values = Int32Array | Uint32Array | Float64Array;
interface Kind<T> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, offset: number, length: number): T;
}

const isNumber = (type: DataType): boolean => DataType.isInt(type) || DataType.isFloat(type);

/** The place of each column's first buffer after its validity: that of its values, or of the offsets of its lists. */
function bufferPlaces(fields: readonly Field[]): Map<string, number> | undefined {
  const places = new Map<string, number>();
  let next = 0;
  for (const { name, type } of fields) {
    const isList = DataType.isList(type) && isNumber(type.valueType);
    if (!isList && !isNumber(type)) return undefined;
    places.set(name, next + 1);
    next += isList ? 4 : 2;
  }
  return places;
}

/** One record batch, of which stretches of columns are read. */
class Batch {
  readonly length: number;
  private readonly buffers: readonly { readonly offset: number; readonly length: number }[];
  private readonly body: number;

  constructor(
    private readonly file: RandomFile,
    private readonly places: ReadonlyMap<string, number>,
    block: { readonly offset: number; readonly metaDataLength: number },
  ) {
    const message = Message.decode(checkMessage(file.read(block.offset, block.metaDataLength), 0));
    if (!message.isRecordBatch()) throw new Error('its footer points to a message that is no batch');
    const header = message.header();
    if (header.compression !== null) throw new Error('its batches are compressed');
    [this.length, this.buffers, this.body] = [header.length, header.buffers, block.offset + block.metaDataLength];
  }

  column<T>(name: string, Kind: Kind<T>, from: number, to: number, later = 0): T {
    const buffer = this.buffers[(this.places.get(name) ?? -9) + later];
    const size = Kind.BYTES_PER_ELEMENT;
    if (buffer === undefined || !(from >= 0 && from <= to && size * to <= buffer.length))
      throw new Error(`the column ${name} is missing or cut`);
    const bytes = this.file.read(this.body + buffer.offset + size * from, size * (to - from));
    return new Kind(bytes.buffer, bytes.byteOffset, to - from);
  }

  lists<T extends Values>(name: string, Kind: Kind<T>, from: number, to: number): T[] {
    const offsets = this.column(name, Int32Array, from, to + 1);
    const values = this.column(name, Kind, offsets[0], offsets[to - from], 2);
    return Array.from(
      { length: to - from },
      (_, k) => values.subarray(offsets[k] - offsets[0], offsets[k + 1] - offsets[0]) as T,
    );
  }

  rows(keyColumns: readonly string[], from: number, to: number, withWeights: boolean): PartialRow[] {
    const keys = keyColumns.map((name) => this.column(name, Int32Array, from, to));
    const [checksums, outlines] = ['checksum', OUTLINE_COLUMN].map((name) =>
      this.places.has(name) ? this.column(name, Uint32Array, from, to) : [],
    );
    const [shapes, runs] = [this.lists('shape', Int32Array, from, to), this.lists('runs', Uint32Array, from, to)];
    const nodes = this.lists('nodes', Float64Array, from, to);
    const weights = withWeights ? this.lists('weights', Float64Array, from, to) : [];
    return shapes.map((shape, k) => ({
      key: keys.map((values) => values[k]),
      checksum: checksums[k],
      outline: outlines[k],
      shape,
      nodes: nodes[k],
      runs: runs[k],
      weights: weights[k],
    }));
  }
}

/** Nothing for a file to which another program has added columns of other types. */
export function arrowParts(file: RandomFile): RowParts | undefined {
  const end = file.size - 10;
  const length = file.read(end, 4).readUInt32LE();
  const bytes = file.read(end - length, length);
  checkFooter(bytes);
  const footer = Footer.decode(bytes);
  const places = bufferPlaces(footer.schema.fields);
  if (places === undefined) return undefined;
  const batchAt = (index: number): Batch =>
    new Batch(file, places, footer.getRecordBatch(index) ?? { offset: -1, metaDataLength: 0 });
  return {
    metadata: footer.schema.metadata,
    batches: footer.numRecordBatches,
    hasOutlines: places.has(OUTLINE_COLUMN),
    async outlines(index, keyColumns, withWeights) {
      const batch = batchAt(index);
      return batch.length === 0 ? [] : batch.rows(keyColumns, 0, batch.length, withWeights);
    },
    async rows(index, keyColumns, wanted) {
      const batch = batchAt(index);
      const stretches: PartialRow[][] = [];
      for (let first = 0, next = 1; first < wanted.length; first = next++) {
        while (wanted[next] === wanted[next - 1] + 1) next++;
        stretches.push(batch.rows(keyColumns, wanted[first], wanted[next - 1] + 1, true));
      }
      return stretches.flat();
    },
  };
}
