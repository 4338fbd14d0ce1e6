import { crc32 } from 'node:zlib';
import type { Sink } from './atomic-write.js';
import type { RandomFile } from './random-file.js';

/** One block of a grid, or one axis or array of a table. */
export interface Row {
  /** A value for each key column. */
  readonly key: readonly number[];
  readonly shape: Int32Array;
  /** The nodes of all axes, one axis after another. */
  readonly nodes: Float64Array;
  readonly runs: Uint32Array;
  readonly weights: Float64Array;
}

export type Outline = Omit<Row, 'weights'>;

export interface CheckedRow extends Row {
  readonly checksum: number;
}

/** The checksum of all but the weights. It lets a reader trust the rows that it passes over. */
export const OUTLINE_COLUMN = 'outline_checksum';

export interface StoredRow extends CheckedRow {
  readonly outline: number;
}

export type PartialRow = Outline & Partial<StoredRow>;

/** What an Arrow and a Parquet file have in common. */
export interface RowFile {
  /** It may change while the rows are written; the footer takes what it holds after the last. */
  readonly metadata: ReadonlyMap<string, string>;
  readonly keyColumns: readonly string[];
  readonly batches: AsyncIterable<readonly StoredRow[]>;
}

/** A file that is read a batch, or a part of one, at a time. */
export interface RowParts {
  readonly metadata: ReadonlyMap<string, string>;
  readonly batches: number;
  readonly hasOutlines: boolean;
  outlines(batch: number, keyColumns: readonly string[], withWeights: boolean): Promise<PartialRow[]>;
  /** With their weights. `wanted` ascends, and counts from the batch's first row. */
  rows(batch: number, keyColumns: readonly string[], wanted: readonly number[]): Promise<PartialRow[]>;
}

/** A file format that can hold rows. */
export interface RowFormat {
  write(file: RowFile, sink: Sink): Promise<void>;
  openParts(file: RandomFile): Promise<RowParts | undefined>;
  /** The metadata, and a function that reads the rows, so that a foreign file is refused before its rows are touched. */
  open(
    bytes: Buffer,
  ): Promise<{ metadata: ReadonlyMap<string, string>; rows(keyColumns: readonly string[]): Promise<CheckedRow[]> }>;
}

export const ARRAY_COLUMNS = ['shape', 'nodes', 'runs', 'weights'] as const;

export function bytesOf(array: ArrayBufferView): Buffer {
  return Buffer.from(array.buffer, array.byteOffset, array.byteLength);
}

/** zlib answers an array without storage with its initial value, which would drop all that came before. */
function continued(array: Uint32Array | Float64Array, sum: number): number {
  return array.length > 0 ? crc32(array, sum) : sum;
}

/** CRC-32 of the row's index and key as 32-bit integers, and then of its shape, nodes and runs. */
export function outlineChecksum(row: Outline, index: number): number {
  const { key, shape } = row;
  // A call costs as much as a few hundred bytes, so the short lists go in one.
  const head = new Int32Array(1 + key.length + shape.length);
  head[0] = index;
  head.set(key, 1);
  head.set(shape, 1 + key.length);
  return continued(row.runs, continued(row.nodes, crc32(head)));
}

/** The same, continued over the weights. */
export function rowChecksum(row: Row, index: number, outline = outlineChecksum(row, index)): number {
  return continued(row.weights, outline);
}

/** The plain columns that let SQL see something of the weights. */
export function rowStatistics({ weights }: Row): { count: number; sum: number; max_abs: number } {
  let sum = 0;
  let largest = 0;
  for (let i = 0; i < weights.length; i++) {
    sum += weights[i];
    largest = Math.max(largest, Math.abs(weights[i]));
  }
  return { count: weights.length, sum, max_abs: largest };
}

const BATCH_BYTES = 4 * 2 ** 20;
const BATCH_ROWS = 4096;

/** The rows in batches of a few megabytes: a writer buffers one batch, and a reader can fetch one alone. */
export async function* inBatches(
  pieces: AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>,
): AsyncGenerator<StoredRow[], void> {
  let [batch, bytes, index]: [StoredRow[], number, number] = [[], 0, 0];
  for await (const rows of pieces) {
    for (const row of rows) {
      const outline = outlineChecksum(row, index);
      batch.push({ ...row, outline, checksum: rowChecksum(row, index++, outline) });
      bytes += row.weights.byteLength + row.runs.byteLength + row.nodes.byteLength;
      if (bytes < BATCH_BYTES && batch.length < BATCH_ROWS) continue;
      yield batch;
      [batch, bytes] = [[], 0];
    }
  }
  if (batch.length > 0) yield batch;
}

export function concatenate<T extends Int32Array | Uint32Array | Float64Array>(
  Kind: new (length: number) => T,
  parts: readonly T[],
): T {
  if (parts.length === 1) return parts[0];
  const whole = new Kind(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
