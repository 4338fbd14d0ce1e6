import { corruptFile } from '../errors.js';
import {
  checkClosingMark,
  checkRowCount,
  formatOf,
  guarded,
  type Layout,
  readHeader,
  rowMismatch,
} from './container.js';
import type { Container } from './container-kinds.js';
import { collectGarbage } from './memory.js';
import type { RandomFile } from './random-file.js';
import { type Outline, outlineChecksum, type Row, type RowParts, rowChecksum } from './rows.js';

/** Bytes that are read between two collections. */
const UNCOLLECTED_BYTES = 2 ** 25;

/** A container that is read in parts. All that it hands out has been checked against a checksum. */
export class ContainerParts<Header extends { rows: number }> {
  /** The first row of each batch, and then the number of rows. */
  private readonly firstRows = [0];

  private constructor(
    private readonly file: RandomFile,
    private readonly container: Container,
    private readonly parts: RowParts,
    private readonly layout: Layout<Header>,
    readonly header: Header,
  ) {}

  /** Nothing for a file that can only be read whole. */
  static async open<Header extends { rows: number }>(
    file: RandomFile,
    container: Container,
    layout: Layout<Header>,
  ): Promise<ContainerParts<Header> | undefined> {
    const format = await formatOf(container);
    return guarded(file.path, container, async () => {
      const tail = file.read(Math.max(0, file.size - 2 ** 16), Math.min(file.size, 2 ** 16));
      checkClosingMark(file.path, tail, file.size, container);
      const parts = await format.openParts(file);
      return (
        parts &&
        new ContainerParts(
          file,
          container,
          parts,
          layout,
          readHeader(file.path, tail, container, parts.metadata, layout),
        )
      );
    }).finally(() => file.close());
  }

  /** Shows all rows without their weights, which are left unread where the file has a checksum of the rest. Call it once, before `rows`. */
  scan(visit: (row: Outline, index: number) => void): Promise<void> {
    const { file, parts, layout, firstRows } = this;
    return guarded(file.path, this.container, async () => {
      for (let batch = 0, index = 0, bytes = 0; batch < parts.batches; firstRows[++batch] = index) {
        for (const row of await parts.outlines(batch, layout.keyColumns, !parts.hasOutlines)) {
          const { weights } = row;
          const isSound =
            weights === undefined
              ? row.outline === outlineChecksum(row, index)
              : row.checksum === rowChecksum({ ...row, weights }, index);
          if (!isSound) throw rowMismatch(file.path, layout, row, index);
          visit(row, index++);
          bytes += row.runs.byteLength + row.nodes.byteLength + (weights?.byteLength ?? 0);
        }
        if (bytes < UNCOLLECTED_BYTES) continue;
        collectGarbage();
        bytes = 0;
      }
      checkRowCount(file.path, firstRows[parts.batches], this.header);
    }).finally(() => file.close());
  }

  /** The rows with these numbers, which ascend. */
  rows(indices: readonly number[]): Promise<Row[]> {
    const { file, parts, layout, firstRows } = this;
    return guarded(file.path, this.container, async () => {
      const rows: Row[] = [];
      for (let batch = 0; batch < parts.batches && rows.length < indices.length; batch++) {
        const wanted: number[] = [];
        for (let k = rows.length; indices[k] < firstRows[batch + 1]; k++) wanted.push(indices[k] - firstRows[batch]);
        for (const { weights, ...row } of wanted.length === 0
          ? []
          : await parts.rows(batch, layout.keyColumns, wanted)) {
          const index = indices[rows.length];
          if (weights === undefined || row.checksum !== rowChecksum({ ...row, weights }, index))
            throw rowMismatch(file.path, layout, row, index);
          rows.push({ ...row, weights });
        }
      }
      if (rows.length < indices.length) throw corruptFile(file.path, `its row ${indices[rows.length]} is missing`);
      return rows;
    }).finally(() => file.close());
  }
}
