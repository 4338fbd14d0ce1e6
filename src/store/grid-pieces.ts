import { corruptFile } from '../errors.js';
import { createGrid, createHeader, headerOf } from '../grid/create-grid.js';
import type { Block, Grid } from '../grid/grid.js';
import { OutlineBuilder } from '../grid/outline.js';
import { isIndex } from '../grid/soundness.js';
import type { Container } from './container-kinds.js';
import { ContainerParts } from './container-parts.js';
import { fieldsOf, GRID_LAYOUT, toBlock } from './grid-file.js';
import { makeRoom } from './memory.js';
import type { RandomFile } from './random-file.js';
import { soundOrCorrupt } from './sound.js';

/** What is known of a block before it is read. */
export interface BlockEntry extends Pick<Block, 'bin' | 'order' | 'channel'> {
  /** Its place among those of the source. */
  readonly index: number;
  readonly weights: number;
  /** About the memory that it takes. */
  readonly bytes: number;
}

/** The objects around a block, and around each of its slices in a plan. */
const [BLOCK_BYTES, SCALE_NODE_BYTES] = [300, 60];

/** A grid, whether it is held whole or read from its file in pieces. */
export abstract class GridSource {
  /** The grid itself if it is whole, and otherwise its header with the blocks of an `OutlineBuilder`. */
  abstract readonly outline: Grid;
  abstract readonly isWhole: boolean;
  abstract readonly entries: readonly BlockEntry[];

  /** The entries ascend. */
  abstract read(entries: readonly BlockEntry[]): Promise<readonly Block[]>;

  /** Hands the wanted blocks over in grids whose results add up. A whole grid is one piece, with all its blocks. */
  abstract eachPiece(visit: (piece: Grid) => void, wanted?: (entry: BlockEntry) => boolean): Promise<void>;

  get weights(): number {
    return this.entries.reduce((count, { weights }) => count + weights, 0);
  }

  /** The sum of a linear function over the pieces. */
  async sum<T>(of: (piece: Grid) => T, add: (a: T, b: T) => T): Promise<T> {
    const total: T[] = [];
    await this.eachPiece((piece) => {
      total[0] = total.length === 0 ? of(piece) : add(total[0], of(piece));
    });
    return total[0];
  }
}

function entryOf({ bin, order, channel, nodes, runs }: Omit<Block, 'weights'>, index: number): BlockEntry {
  let weights = 0;
  for (let run = 1; run < runs.length; run += 2) weights += runs[run];
  const around = nodes.reduce(
    (bytes, axis) => bytes + axis.byteLength,
    BLOCK_BYTES + SCALE_NODE_BYTES * nodes[0].length,
  );
  // A plan pads each run.
  return { bin, order, channel, index, weights, bytes: 8 * weights + 2 * runs.byteLength + around };
}

export class WholeGrid extends GridSource {
  readonly isWhole = true;
  private listed?: BlockEntry[];

  constructor(readonly outline: Grid) {
    super();
  }

  get entries(): readonly BlockEntry[] {
    this.listed ??= this.outline.blocks.map(entryOf);
    return this.listed;
  }

  async read(entries: readonly BlockEntry[]): Promise<Block[]> {
    return entries.map(({ index }) => this.outline.blocks[index]);
  }

  async eachPiece(visit: (piece: Grid) => void): Promise<void> {
    visit(this.outline);
  }
}

/** Lists of neighbours, each of at most so many bytes unless one item has more. There is always one. */
export function inPieces<T extends { readonly bytes: number }>(items: readonly T[], mostBytes: number): T[][] {
  const pieces: T[][] = [[]];
  let bytes = 0;
  for (const item of items) {
    if (bytes > 0 && bytes + item.bytes > mostBytes) {
      pieces.push([]);
      bytes = 0;
    }
    pieces[pieces.length - 1].push(item);
    bytes += item.bytes;
  }
  return pieces;
}

export class GridInPieces extends GridSource {
  readonly isWhole = false;

  private constructor(
    private readonly path: string,
    private readonly parts: Pick<ContainerParts<{ rows: number }>, 'rows'>,
    readonly outline: Grid,
    readonly entries: readonly BlockEntry[],
    readonly pieceBytes: number,
  ) {
    super();
  }

  /** Reads all but the weights. Nothing for a file that can only be read whole. */
  static async open(file: RandomFile, container: Container, pieceBytes: number): Promise<GridInPieces | undefined> {
    const { path } = file;
    const parts = await ContainerParts.open(file, container, GRID_LAYOUT);
    if (parts === undefined) return undefined;
    const header = soundOrCorrupt(path, () => createHeader(fieldsOf(parts.header)));
    const outline = new OutlineBuilder(header);
    const entries: BlockEntry[] = [];
    await parts.scan((row, index) => {
      const block = toBlock(path, { ...row, weights: new Float64Array(0) }, index);
      const { bins, orders, channels, scales, convolutions } = header;
      const isKnown = [bins, orders, channels].every(({ length }, k) => isIndex(row.key[k], length));
      if (!isKnown || block.nodes.length !== scales.axes + convolutions.length)
        throw corruptFile(path, `row ${index} does not fit the header`);
      outline.add(block);
      entries.push(entryOf(block, index));
    });
    return new GridInPieces(
      path,
      parts,
      soundOrCorrupt(path, () => createGrid({ ...header, blocks: outline.blocks })),
      entries,
      pieceBytes,
    );
  }

  async read(entries: readonly BlockEntry[]): Promise<readonly Block[]> {
    return (await this.gridOf(entries, [])).blocks;
  }

  async eachPiece(visit: (piece: Grid) => void, wanted: (entry: BlockEntry) => boolean = () => true): Promise<void> {
    const pieces = inPieces(this.entries.filter(wanted), this.pieceBytes);
    for (const entries of pieces) {
      await this.gridOf(entries, this.outline.blocks).then(visit);
      if (pieces.length > 1) makeRoom(this.pieceBytes);
    }
  }

  private async gridOf(entries: readonly BlockEntry[], more: readonly Block[]): Promise<Grid> {
    const rows = await this.parts.rows(entries.map(({ index }) => index));
    const blocks = rows.map((row, k) => toBlock(this.path, row, entries[k].index));
    return soundOrCorrupt(this.path, () => createGrid({ ...headerOf(this.outline), blocks: [...blocks, ...more] }));
  }
}
