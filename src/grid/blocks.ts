import { UnsupportedError } from '../errors.js';
import { type Cells, gatherCells, placeCells, stridesOf } from './cells.js';
import type { Block } from './grid.js';
import { sameNode } from './maps.js';
import { NodeSet } from './node-set.js';
import { cellCount, MOST_CELLS, shapeOf, unravel } from './sparse.js';

export function scaledBlock(block: Block, factor: number): Block {
  if (factor === 1) return block;
  if (factor === 0) return { ...block, runs: new Uint32Array(0), weights: new Float64Array(0) };
  const weights = block.weights.slice();
  for (let i = 0; i < weights.length; i++) weights[i] *= factor;
  return { ...block, weights };
}

export function sameNodes(a: Float64Array, b: Float64Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!sameNode(a[i], b[i])) return false;
  return true;
}

/** The weights of a block on its own nodes, as a list. */
export function cellsOf(block: Block): Cells {
  const strides = stridesOf(shapeOf(block.nodes));
  return placeCells(
    block,
    block.nodes.map((axis, k) => axis.map((_, i) => i * strides[k])),
  );
}

/** The block with other values in place of its weights, and without those that are zero. */
export function withWeights(block: Block, values: Float64Array): Block {
  return { ...block, ...gatherCells([{ ...cellsOf(block), values }], block.nodes[block.nodes.length - 1].length) };
}

/** The nodes that serve all these axes, in the direction of the first, and the place there of each of their nodes. */
function commonAxis(axes: readonly Float64Array[]): { nodes: Float64Array; places: Float64Array[] } {
  const [first] = axes;
  if (axes.every((axis) => sameNodes(axis, first)))
    return { nodes: first, places: axes.map((axis) => axis.map((_, i) => i)) };
  const set = new NodeSet(axes.flatMap((axis) => [...axis]));
  const rising = first[0] < first[first.length - 1];
  const placeOf = (node: number): number => (rising ? set.values.length - 1 - set.idOf(node) : set.idOf(node));
  return {
    nodes: Float64Array.from(rising ? set.values.toReversed() : set.values),
    places: axes.map((axis) => axis.map(placeOf)),
  };
}

/** One block with the weights of all, on the union of their nodes. Nothing is interpolated. */
export function sumBlocks(blocks: readonly Block[]): Block {
  const [first] = blocks;
  if (blocks.length === 1) return first;
  const axes = first.nodes.map((_, k) => commonAxis(blocks.map(({ nodes }) => nodes[k])));
  const nodes = axes.map((axis) => axis.nodes);
  const shape = shapeOf(nodes);
  if (cellCount(shape) > MOST_CELLS) {
    const problem = `The blocks of bin ${first.bin}, order ${first.order} and channel ${first.channel} need ${shape.join(' x ')} nodes together`;
    throw new UnsupportedError('TOO_LARGE', `${problem}, more than one array holds. Fill the runs on common axes.`);
  }
  const strides = stridesOf(shape);
  const parts = blocks.map((block, b) =>
    placeCells(
      block,
      axes.map(({ places }, k) => places[b].map((place) => place * strides[k])),
    ),
  );
  return { ...first, nodes, ...gatherCells(parts, shape[shape.length - 1]) };
}

/** Whether two axes are stretches of one: at least half of the shorter lies on the other. */
function related(a: Float64Array, b: Float64Array): boolean {
  if (sameNodes(a, b)) return true;
  const [countA, countB, together] = [a, b, [...a, ...b]].map((nodes) => new NodeSet(nodes).values.length);
  return 2 * (countA + countB - together) >= Math.min(countA, countB);
}

function sameCells(a: Block, b: Block): boolean {
  if (a.runs.length !== b.runs.length || !a.nodes.every((axis, k) => sameNodes(axis, b.nodes[k]))) return false;
  for (let i = 0; i < a.runs.length; i++) if (a.runs[i] !== b.runs[i]) return false;
  return true;
}

/**
 * A running sum of blocks, which keeps nothing of their memory. Those of one bin, order and channel become one if their
 * nodes are related. Others stay side by side: interleaved axes would only slow a convolution down.
 */
export class BlockSum {
  private readonly sums = new Map<string, Block[]>();

  add(block: Block, factor = 1): void {
    const key = `${block.bin} ${block.order} ${block.channel}`;
    const sums = this.sums.get(key) ?? [];
    this.sums.set(key, sums);
    const twin = sums.find((sum) => sameCells(sum, block));
    if (twin !== undefined) {
      for (let i = 0; i < twin.weights.length; i++) twin.weights[i] += factor * block.weights[i];
      return;
    }
    const place = sums.findIndex(({ nodes }) => nodes.every((axis, k) => related(axis, block.nodes[k])));
    if (place >= 0) sums[place] = sumBlocks([sums[place], scaledBlock(block, factor)]);
    else {
      const { bin, order, channel, nodes, runs, weights } = block;
      const own = {
        nodes: nodes.map((axis) => axis.slice()),
        runs: runs.slice(),
        weights: weights.map((weight) => factor * weight),
      };
      sums.push({ bin, order, channel, ...own });
    }
  }

  blocks(): Block[] {
    return [...this.sums.values()].flat();
  }
}

export function sortedBlocks(blocks: readonly Block[]): Block[] {
  return blocks.toSorted((a, b) => a.bin - b.bin || a.order - b.order || a.channel - b.channel);
}

/** The same weights in as few blocks as is useful. */
export function coalesced(blocks: Iterable<Block>): Block[] {
  const sum = new BlockSum();
  for (const block of blocks) sum.add(block);
  return sortedBlocks(sum.blocks());
}

/** Without zeros, and without the nodes before the first and after the last weight of each axis. */
export function trimmed(given: Block): Block {
  const block = given.weights.includes(0) ? withWeights(given, given.weights) : given;
  const { nodes, runs } = block;
  if (runs.length === 0) return block;
  const shape = shapeOf(nodes);
  const [low, high] = [[...shape], shape.map(() => 0)];
  const index = new Int32Array(shape.length);
  for (let run = 0; run < runs.length; run += 2) {
    unravel(runs[run], shape, index);
    for (let k = 0; k < shape.length; k++) {
      low[k] = Math.min(low[k], index[k]);
      high[k] = Math.max(high[k], index[k] + (k === shape.length - 1 ? runs[run + 1] : 1));
    }
  }
  const kept = nodes.map((axis, k) => axis.slice(low[k], high[k]));
  const strides = stridesOf(shapeOf(kept));
  const moved = runs.slice();
  for (let run = 0; run < runs.length; run += 2) {
    unravel(runs[run], shape, index);
    moved[run] = strides.reduce((position, stride, k) => position + stride * (index[k] - low[k]), 0);
  }
  return { ...block, nodes: kept, runs: moved };
}

/** The block with one axis and the next exchanged. */
export function transposed(block: Block, axis: number): Block {
  const target = (k: number): number => (k === axis ? k + 1 : k === axis + 1 ? axis : k);
  const nodes = block.nodes.map((_, k) => block.nodes[target(k)]);
  const strides = stridesOf(shapeOf(nodes));
  const cells = placeCells(
    block,
    block.nodes.map((values, k) => values.map((_, i) => i * strides[target(k)])),
  );
  return { ...block, nodes, ...gatherCells([cells], nodes[nodes.length - 1].length) };
}

/** Calls `visit` for each weight, with its node on every axis. The array of nodes is used again for the next. */
export function forEachWeight(
  { nodes, runs, weights }: Block,
  visit: (weight: number, at: Float64Array, k: number) => void,
): void {
  const shape = shapeOf(nodes);
  const last = shape.length - 1;
  const index = new Int32Array(shape.length);
  const at = new Float64Array(shape.length);
  for (let run = 0, k = 0; run < runs.length; run += 2) {
    unravel(runs[run], shape, index);
    for (let axis = 0; axis < last; axis++) at[axis] = nodes[axis][index[axis]];
    for (let i = 0; i < runs[run + 1]; i++, k++) {
      at[last] = nodes[last][index[last] + i];
      visit(weights[k], at, k);
    }
  }
}
