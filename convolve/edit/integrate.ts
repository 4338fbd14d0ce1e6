import { invalidArgument } from '../../src/errors.js';
import { BlockSum, forEachWeight, sortedBlocks } from '../../src/grid/blocks.js';
import { gatherCells, placeCells, stridesOf } from '../../src/grid/cells.js';
import { checkedGrid, createGrid } from '../../src/grid/create-grid.js';
import { refuseFolded } from '../../src/grid/edit/beams.js';
import { edited } from '../../src/grid/edit/edited.js';
import { reordered } from '../../src/grid/edit/orders.js';
import {
  type Block,
  type Channel,
  type ChannelEntry,
  type Grid,
  isFragmentation,
  type Order,
} from '../../src/grid/grid.js';
import { indicesOf } from '../../src/grid/masks.js';
import { countsAt } from '../../src/grid/orders.js';
import { Registry } from '../../src/grid/registry.js';
import { shapeOf } from '../../src/grid/sparse.js';
import { assignBeams } from '../../src/pdf/beams.js';
import type { Pdf } from '../../src/pdf/pdf.js';
import { probePdfs } from '../../src/pdf/probe.js';
import { emitWarning, type WarningHandler } from '../../src/warnings.js';
import { refuseUnknownKeys } from '../../src/wording.js';
import { convolve } from '../convolve.js';
import { type Density, densityOf } from './densities.js';

export interface IntegrateOptions {
  /** Allows it on a grid that is marked as folded. */
  readonly assumeUnfolded?: boolean;
  readonly onWarning?: WarningHandler;
}

/** The block summed over one x axis, with these entries as the function under the sum. */
function contracted(block: Block, axis: number, entries: readonly ChannelEntry[], density: Density): Block {
  const nodes = block.nodes.toSpliced(axis, 1);
  const strides = stridesOf(shapeOf(nodes)).toSpliced(axis, 0, 0);
  const { positions } = placeCells(
    block,
    block.nodes.map((values, k) => values.map((_, i) => i * strides[k])),
  );
  const values = new Float64Array(positions.length);
  forEachWeight(block, (weight, at, k) => {
    for (const { pids, factor } of entries) values[k] += weight * factor * density(pids[0], at);
  });
  return { ...block, nodes, ...gatherCells([{ positions, values }], nodes[nodes.length - 1].length) };
}

/**
 * Folds one convolution, counted from 0, with its PDF, and gives the grid of the others. The scale of that convolution
 * can no longer be varied. αs stays outside the weights.
 */
export function integrateOut(given: Grid, convolution: number, pdf: Pdf, options: IntegrateOptions = {}): Grid {
  refuseUnknownKeys(options, new Set(['assumeUnfolded', 'onWarning']), 'integrateOut');
  const original = checkedGrid(given);
  const { convolutions, scales } = original;
  indicesOf([convolution], convolutions.length, 'convolution');
  if (convolutions.length === 1)
    throw invalidArgument('The grid has one convolution, so no grid would be left. Convolve it instead.');
  if (!options.assumeUnfolded) refuseFolded(original, convolution, 'integrate out');
  const pdfs = convolutions.map((_, k) => (k === convolution ? pdf : probePdfs[0]));
  const { conjugate } = assignBeams(convolutions, pdfs);
  // A convolution reports where the PDF is extrapolated.
  convolve(original, pdfs, {
    assumeUnfolded: true,
    alphasFrom: convolution === 0 ? 1 : 0,
    onWarning: options.onWarning ?? emitWarning,
  });

  const [factor, logarithm] = isFragmentation(convolutions[convolution])
    ? (['xiA', 'logXiA'] as const)
    : (['xiF', 'logXiF'] as const);
  const counts = (order: Order): boolean =>
    (scales.absoluteLogarithms || order[logarithm] === 0) && (factor === 'xiA' || countsAt(order, 1));
  const grid = createGrid({
    ...original,
    ...reordered(
      original,
      original.orders.map((order) => (counts(order) ? order : undefined)),
    ),
  });
  const channels = new Registry<Channel>();
  const shares = grid.channels.map(({ entries }) => {
    const byChannel = new Map<number, ChannelEntry[]>();
    for (const entry of entries) {
      const pids = entry.pids.toSpliced(convolution, 1);
      const channel = channels.indexOf(String(pids), () => ({ entries: [{ pids, factor: 1 }] }));
      byChannel.set(channel, [
        ...(byChannel.get(channel) ?? []),
        { pids: [entry.pids[convolution]], factor: entry.factor },
      ]);
    }
    return byChannel;
  });
  const density = densityOf(grid, convolution, pdf, conjugate[convolution]);
  const sum = new BlockSum();
  for (const block of grid.blocks)
    for (const [channel, entries] of shares[block.channel])
      sum.add({ ...contracted(block, scales.axes + convolution, entries, density), channel });
  return edited(grid, `integrated out convolution ${convolution} with ${pdf.name ?? 'an unnamed PDF'}`, {
    convolutions: convolutions.toSpliced(convolution, 1),
    channels: channels.items,
    blocks: sortedBlocks(sum.blocks()),
    scales: { ...scales, frozen: [...new Set([...(scales.frozen ?? []), factor])] },
    folded: grid.folded && convolution > 1,
    directSum: undefined,
  });
}
