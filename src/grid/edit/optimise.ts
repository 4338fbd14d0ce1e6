import { UnsupportedError } from '../../errors.js';
import { refuseUnknownKeys } from '../../wording.js';
import { cellsOf, coalesced, sameNodes, transposed, trimmed } from '../blocks.js';
import { gatherCells, stridesOf } from '../cells.js';
import { channelKey, collectEntries } from '../channels.js';
import { checkedGrid, createGrid } from '../create-grid.js';
import type { Block, Channel, Grid, Order } from '../grid.js';
import { renormalisationSources } from '../logarithms.js';
import { bringsUnlistedLogarithm, isCentral, sameTerm } from '../orders.js';
import { shapeOf } from '../sparse.js';
import { summariseGrid } from '../summary.js';
import { withChannels } from './channels.js';
import { edited, withoutTerms } from './edited.js';
import { reordered } from './orders.js';

export interface OptimiseOptions {
  /** Adds each channel to its mirror image. The grid then holds only with one PDF on both beams, and is marked so. */
  readonly fold?: boolean;
}

function mirrored({ entries }: Channel): Channel {
  return { entries: entries.map(({ pids: [a, b, ...rest], factor }) => ({ pids: [b, a, ...rest], factor })) };
}

/** Adds the weights on one side of the diagonal of two equal axes to those on the other. */
function halved(block: Block, axis: number): Block {
  const shape = shapeOf(block.nodes);
  const [outer, inner] = stridesOf(shape).slice(axis);
  const { positions, values } = cellsOf(block);
  const moved = positions.map((position) => {
    const [i, j] = [Math.floor(position / outer) % shape[axis], Math.floor(position / inner) % shape[axis]];
    return j > i ? position + (j - i) * (outer - inner) : position;
  });
  return { ...block, ...gatherCells([{ positions: moved, values }], shape[shape.length - 1]) };
}

/** Carli, Salam and Siegert (2005), footnotes 4 and 5. */
function foldedBlocks({ channels, convolutions, scales: { axes } }: Grid, blocks: readonly Block[]): Block[] {
  const [first, second] = convolutions;
  if (second === undefined || first.type !== second.type || first.hadron !== second.hadron) {
    const beams = convolutions.map(({ type, hadron }) => `${type} of ${hadron}`).join(', ');
    throw new UnsupportedError(
      'UNSUPPORTED',
      `Only a grid with two equal beams can be folded, and this has ${beams}. Leave the folding out.`,
    );
  }
  const keys = channels.map(channelKey);
  const images = channels.map((channel) => keys.indexOf(channelKey(mirrored(channel))));
  const filled = new Set(blocks.map((block) => block.channel));
  return blocks.map((block) => {
    const image = images[block.channel];
    if (!filled.has(image) || image > block.channel) return block;
    if (image < block.channel) return { ...transposed(block, axes), channel: image };
    return sameNodes(block.nodes[axes], block.nodes[axes + 1]) ? halved(block, axes) : block;
  });
}

/** Whether an order without weights still says something: that a table or a logarithm which a variation needs is zero, or that the next order is not the leading one. */
function isTelling(order: Order, filled: readonly Order[], all: readonly Order[]): boolean {
  if (filled.some((higher) => bringsUnlistedLogarithm(order, higher, all))) return true;
  const siblings = filled.filter((other) => sameTerm(order, other));
  if (siblings.length === 0) return false;
  if (isCentral(order)) return order.onlyAtXiF !== undefined;
  const hasLower = filled.some(
    (lower) => isCentral(lower) && lower.alpha === order.alpha && lower.alphas === order.alphas - 1,
  );
  const lacking = (['logXiR', 'logXiF', 'logXiA'] as const).filter(
    (name) => order[name] > 0 && !siblings.some((other) => other[name] > 0),
  );
  return hasLower && lacking.some((name) => name !== 'logXiR' || order.alphas > 1);
}

/** The same results from fewer weights, nodes, orders and channels. Bins stay, also empty ones. */
export function optimiseGrid(given: Grid, options: OptimiseOptions = {}): Grid {
  refuseUnknownKeys(options, new Set(['fold']), 'optimiseGrid');
  const original = checkedGrid(given);
  const keys = original.channels.map(channelKey);
  const twins = keys.map((key) => keys.indexOf(key));
  const live = original.channels.map(({ entries }) => collectEntries(entries).length > 0);
  const united = coalesced(
    original.blocks.flatMap((block) => (live[block.channel] ? [{ ...block, channel: twins[block.channel] }] : [])),
  );
  // A direct sum lists its PDFs if there are several, and folding would bar these.
  const directSum = options.fold && original.directSum?.pdf.includes(', ') ? undefined : original.directSum;
  const mixed = options.fold || twins.some((twin, channel) => twin !== channel);
  let grid = createGrid({
    ...original,
    blocks: (options.fold ? coalesced(foldedBlocks(original, united)) : united).map(trimmed),
    folded: original.folded || options.fold,
    directSum: mixed ? withoutTerms(directSum) : directSum,
  });

  const { weights, weightsByOrder, weightsByChannel } = summariseGrid(grid);
  if (weights > 0) {
    const filled = grid.orders.filter((_, index) => weightsByOrder[index] > 0);
    const derived = renormalisationSources(grid);
    const needed = (order: Order, index: number): boolean =>
      weightsByOrder[index] > 0 || derived.has(index) || isTelling(order, filled, original.orders);
    grid = createGrid({
      ...grid,
      ...reordered(
        grid,
        grid.orders.map((order, index) => (needed(order, index) ? order : undefined)),
      ),
    });
    grid = createGrid({
      ...grid,
      ...withChannels(
        grid,
        [...grid.channels.keys()].filter((channel) => weightsByChannel[channel] > 0),
      ),
    });
  }
  const counts = [
    `${summariseGrid(original).weights} to ${weights} weights`,
    `${original.orders.length} to ${grid.orders.length} orders`,
    `${original.channels.length} to ${grid.channels.length} channels`,
  ];
  return edited(grid, `optimised${options.fold ? ' and folded' : ''}, from ${counts.join(', ')}`, {});
}
