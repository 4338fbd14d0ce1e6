import { crc32 } from 'node:zlib';
import type { Sink } from './atomic-write.js';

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

export interface CheckedRow extends Row {
  readonly checksum: number;
}

/** What an Arrow and a Parquet file have in common. */
export interface RowFile {
  readonly metadata: ReadonlyMap<string, string>;
  readonly keyColumns: readonly string[];
  readonly rows: readonly CheckedRow[];
}

/** A file format that can hold rows. */
export interface RowFormat {
  write(file: RowFile, sink: Sink): void | Promise<void>;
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

/** CRC-32 of the row's index and key as 32-bit integers, and then of its four arrays. */
export function rowChecksum(row: Row, index: number): number {
  const { key, shape } = row;
  // A call costs as much as a few hundred bytes, so the short lists go in one.
  const head = new Int32Array(1 + key.length + shape.length);
  head[0] = index;
  head.set(key, 1);
  head.set(shape, 1 + key.length);
  return continued(row.weights, continued(row.runs, continued(row.nodes, crc32(head))));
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
export function* inBatches(rows: readonly CheckedRow[]): Generator<CheckedRow[], void> {
  for (let start = 0, end = 0; start < rows.length; start = end) {
    for (let bytes = 0; end < rows.length && bytes < BATCH_BYTES && end - start < BATCH_ROWS; end++) {
      bytes += rows[end].weights.byteLength + rows[end].runs.byteLength + rows[end].nodes.byteLength;
    }
    yield rows.slice(start, end);
  }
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
