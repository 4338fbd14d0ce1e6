import type * as z from 'zod';
import { gridHeaderSchema } from '../../schemas/file-header.js';
import { corruptFile } from '../errors.js';
import { checkedGrid, createGrid, type GridHeaderInput, headerOf } from '../grid/create-grid.js';
import type { Block, Grid, GridHeader } from '../grid/grid.js';
import { shapeOf } from '../grid/sparse.js';
import type { Verify, WriteOptions } from './atomic-write.js';
import { type Layout, readContainer, writeContainer } from './container.js';
import type { Container } from './container-kinds.js';
import { concatenate, type Row } from './rows.js';
import { soundOrCorrupt } from './sound.js';

type StoredHeader = z.output<typeof gridHeaderSchema>;

export const GRID_LAYOUT: Layout<StoredHeader> = {
  name: 'grid',
  keyColumns: ['bin', 'order', 'channel'],
  schema: gridHeaderSchema,
};

export function toRow({ bin, order, channel, nodes, runs, weights }: Block): Row {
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
    GRID_LAYOUT,
    { kind: 'grid', header: headerOf(grid), rows: grid.blocks.map(toRow) },
    options,
    verify,
  );
}

/** Writes sound blocks as they come, and gives the number of weights. */
export async function writeGridPieces(
  header: GridHeader,
  pieces: AsyncIterable<readonly Block[]>,
  path: string,
  options: WriteOptions,
  verify?: Verify,
): Promise<number> {
  let weights = 0;
  async function* rows(): AsyncGenerator<Row[], void> {
    for await (const piece of pieces) {
      const { blocks } = createGrid({ ...header, blocks: piece });
      weights += blocks.reduce((count, block) => count + block.weights.length, 0);
      yield blocks.map(toRow);
    }
  }
  await writeContainer(path, GRID_LAYOUT, { kind: 'grid', header, rows: rows() }, options, verify);
  return weights;
}

export function toBlock(
  file: string,
  { key: [bin, order, channel], shape, nodes: all, runs, weights }: Row,
  index: number,
): Block {
  const nodes: Float64Array[] = [];
  let end = 0;
  for (const length of shape) {
    nodes.push(all.subarray(end, end + length));
    end += length;
  }
  if (end !== all.length)
    throw corruptFile(file, `row ${index} has ${all.length} nodes for the shape ${shape.join(' x ')}`);
  return { bin, order, channel, nodes, runs, weights };
}

export function fieldsOf({
  version: _version,
  rows: _rows,
  writer: _writer,
  kind: _kind,
  ...fields
}: StoredHeader): GridHeaderInput {
  return fields;
}

export async function readGridFile(file: string, bytes: Buffer, container: Container): Promise<Grid> {
  const { header, rows } = await readContainer(file, bytes, container, GRID_LAYOUT);
  const blocks = rows.map((row, index) => toBlock(file, row, index));
  return soundOrCorrupt(file, () => createGrid({ ...fieldsOf(header), blocks }));
}
