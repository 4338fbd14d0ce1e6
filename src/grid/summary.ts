import type { Warning } from '../warnings.js';
import { brief, counted, indexRanges } from '../wording.js';
import type { Grid, GridHeader } from './grid.js';

export interface GridSummary {
  readonly blocks: number;
  /** Stored weights, in all and for each bin, order and channel. */
  readonly weights: number;
  readonly weightsByBin: readonly number[];
  readonly weightsByOrder: readonly number[];
  readonly weightsByChannel: readonly number[];
  /** For each axis, scales first: the range of the nodes of all blocks, and the most nodes in one. */
  readonly axes: readonly { readonly min: number; readonly max: number; readonly mostNodes: number }[];
}

export function summariseGrid({ blocks, bins, orders, channels }: Grid): GridSummary {
  const weightsByBin = bins.map(() => 0);
  const weightsByOrder = orders.map(() => 0);
  const weightsByChannel = channels.map(() => 0);
  const axes = (blocks[0]?.nodes ?? []).map(() => ({ min: Infinity, max: 0, mostNodes: 0 }));
  let weights = 0;
  for (const block of blocks) {
    weights += block.weights.length;
    weightsByBin[block.bin] += block.weights.length;
    weightsByOrder[block.order] += block.weights.length;
    weightsByChannel[block.channel] += block.weights.length;
    axes.forEach((axis, k) => {
      axis.mostNodes = Math.max(axis.mostNodes, block.nodes[k].length);
      for (const node of block.nodes[k]) [axis.min, axis.max] = [Math.min(axis.min, node), Math.max(axis.max, node)];
    });
  }
  return { blocks: blocks.length, weights, weightsByBin, weightsByOrder, weightsByChannel, axes };
}

/** The warning that some of the given bins lack weight that fell outside their axes, or undefined. */
export function lostWeightWarning({ filling, directSum }: GridHeader, bins?: readonly number[]): Warning | undefined {
  if (filling === undefined) return undefined;
  const affected = (bins ?? [...filling.bins.keys()])
    .filter((bin) => filling.bins[bin].lostFills > 0)
    .sort((a, b) => a - b);
  if (affected.length === 0) return undefined;
  const fills = affected.reduce((sum, bin) => sum + filling.bins[bin].lostFills, 0);
  const most = (share: (bin: number) => number): string =>
    `${brief(100 * affected.reduce((largest, bin) => Math.max(largest, Math.abs(share(bin)) || 0), 0), 2)}%`;
  const ofWeight = most((bin) => filling.bins[bin].lostWeight / filling.bins[bin].weight);
  const ofSum = directSum && ` and ${most((bin) => directSum.lost[bin] / directSum.values[bin])} of its direct sum`;
  return {
    code: 'LOST_WEIGHT',
    message:
      `The grid lacks ${counted(fills, 'fill')} that fell outside the axes of bin ${indexRanges(affected)}: up to ` +
      `${ofWeight} of a bin's absolute weight${ofSum ?? ''}. Fill it with wider axes or a longer warm-up.`,
  };
}
