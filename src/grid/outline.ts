import { trimmed } from './blocks.js';
import type { Block, GridHeader } from './grid.js';

const NO_WEIGHTS = new Float64Array(0);
const FIRST_CELL = Uint32Array.of(0, 1);
const ZERO = new Float64Array(1);

/**
 * Stands for the blocks of a grid that is too large to hold. Some choices depend on the whole grid: which logarithms it
 * lacks, its active flavours and its least x. The outline has just enough blocks to give the same answers, each with
 * one weight of zero. Added to a piece of the grid, they change no sum, and make its results add up to the grid's.
 */
export class OutlineBuilder {
  readonly blocks: Block[] = [];
  private readonly seen = new Set<string>();
  private readonly leastX: number[] = [];

  constructor(private readonly header: GridHeader) {}

  add(block: Omit<Block, 'weights'>): void {
    const { bin, order, channel, nodes, runs } = block;
    if (runs.length === 0) return;
    const { scales, convolutions, flavourThresholds } = this.header;
    const scaleNodes = nodes.slice(0, scales.axes).map((axis) => axis.slice(0, 1));
    const leastOf = (axes: readonly Float64Array[]): number =>
      axes.slice(scales.axes).reduce((least, axis) => axis.reduce((a, b) => Math.min(a, b), least), 1);
    const before = this.leastX[order] ?? Infinity;
    const x =
      leastOf(nodes) < before ? Math.min(before, leastOf(trimmed({ ...block, weights: NO_WEIGHTS }).nodes)) : before;
    this.leastX[order] = x;
    const known = this.seen.size;
    this.seen.add(`order ${order} ${bin} ${flavourThresholds ? scaleNodes : ''}`);
    this.seen.add(`channel ${channel} ${convolutions.length === 1 ? bin : ''}`);
    if (this.seen.size === known && x === before) return;
    const own = [...scaleNodes, ...convolutions.map(() => Float64Array.of(x))];
    this.blocks.push({ bin, order, channel, nodes: own, runs: FIRST_CELL, weights: ZERO });
  }
}
