import { batchOf, packedLists, plainColumn, writeBatches } from '../store/arrow.js';
import { type WriteOptions, writeAtomically } from '../store/atomic-write.js';

type Column = Float64Array | Int32Array;

/** Columns with a value for each row, and lists that share one set of offsets. */
export interface RaggedBatch {
  readonly plain: Readonly<Record<string, Column>>;
  readonly lists: Readonly<Record<string, Column>>;
  readonly offsets: Int32Array;
}

/** Writes batches as they come into one Arrow IPC file. The first gives the columns. */
export async function writeRaggedArrow(
  path: string,
  batches: Iterator<RaggedBatch>,
  metadata: Readonly<Record<string, string>>,
  options?: WriteOptions,
): Promise<void> {
  const toBatch = ({ plain, lists, offsets }: RaggedBatch): ReturnType<typeof batchOf> =>
    batchOf(
      [
        ...Object.entries(plain).map(([name, values]) => [name, plainColumn(values)] as const),
        ...Object.entries(lists).map(([name, values]) => [name, packedLists(values, offsets)] as const),
      ],
      new Map(Object.entries(metadata)),
    );
  await writeAtomically(
    path,
    (sink) => {
      const first: RaggedBatch = batches.next().value;
      function* all(): Generator<RaggedBatch, void> {
        yield first;
        yield* { [Symbol.iterator]: () => batches };
      }
      writeBatches(sink, first, all(), toBatch);
    },
    options,
  );
}
