import type * as z from 'zod';
import { gridHeaderSchema } from '../../schemas/file-header.js';
import { corruptFile } from '../errors.js';
import { checkedGrid, createGrid, headerOf } from '../grid/create-grid.js';
import type { Block, Grid } from '../grid/grid.js';
import { shapeOf } from '../grid/sparse.js';
import type { Verify, WriteOptions } from './atomic-write.js';
import { type Layout, readContainer, writeContainer } from './container.js';
import type { Container } from './container-kinds.js';
import { concatenate, type Row } from './rows.js';
import { soundOrCorrupt } from './sound.js';

const LAYOUT: Layout<z.output<typeof gridHeaderSchema>> = {
  name: 'grid',
  keyColumns: ['bin', 'order', 'channel'],
  schema: gridHeaderSchema,
};

function toRow({ bin, order, channel, nodes, runs, weights }: Block): Row {
  return {
    key: [bin, order, channel],
    shape: Int32Array.from(shapeOf(nodes)),
    nodes: concatenate(Float64Array, nodes),
    runs,
    weights,
  };
}

export async function writeGridFile(given: Grid, path: string, options: WriteOptions, verify?: Verify): Promise<void> {
  const grid = checkedGrid(given);
  await writeContainer(
    path,
    LAYOUT,
    { kind: 'grid', header: headerOf(grid), rows: grid.blocks.map(toRow) },
    options,
    verify,
  );
}

export async function readGridFile(file: string, bytes: Buffer, container: Container): Promise<Grid> {
  const { header, rows } = await readContainer(file, bytes, container, LAYOUT);
  const blocks = rows.map(({ key: [bin, order, channel], shape, nodes: all, runs, weights }, index): Block => {
    const nodes: Float64Array[] = [];
    let end = 0;
    for (const length of shape) {
      nodes.push(all.subarray(end, end + length));
      end += length;
    }
    if (end !== all.length)
      throw corruptFile(file, `row ${index} has ${all.length} nodes for the shape ${shape.join(' x ')}`);
    return { bin, order, channel, nodes, runs, weights };
  });
  const { version: _version, rows: _rows, writer: _writer, ...fields } = header;
  return soundOrCorrupt(file, () => createGrid({ ...fields, blocks }));
}
