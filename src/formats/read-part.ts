import { revised } from '../grid/create-grid.js';
import type { Grid } from '../grid/grid.js';
import { type ChannelMask, channelIndices, indicesOf, type Mask } from '../grid/masks.js';
import { refuseUnknownKeys } from '../wording.js';
import { openGrid, SMALL_FILE_BYTES } from './open-grid.js';
import { type ReadOptions, readGrid as readWhole } from './read-grid.js';

export interface ReadGridOptions extends ReadOptions {
  /** Only the weights of these are read. The others stay in the header, empty, so that all keep their indices. */
  readonly bins?: Mask;
  readonly orders?: Mask;
  readonly channels?: ChannelMask;
}

/** Reads a grid in any supported format, which is told by the content and not by the name. */
export async function readGrid(path: string, options: ReadGridOptions = {}): Promise<Grid> {
  refuseUnknownKeys(options, new Set(['beams', 'onWarning', 'bins', 'orders', 'channels']), 'readGrid');
  const { bins: binMask, orders: orderMask, channels: channelMask, ...rest } = options;
  if ([binMask, orderMask, channelMask].every((mask) => mask === undefined)) return readWhole(path, rest);
  const source = await openGrid(path, rest, SMALL_FILE_BYTES);
  const { outline } = source;
  const bins = new Set(indicesOf(binMask, outline.bins.length, 'bin'));
  const orders = new Set(indicesOf(orderMask, outline.orders.length, 'order'));
  const channels = new Set(channelIndices(outline.channels, channelMask));
  const blocks = await source.read(
    source.entries.filter(({ bin, order, channel }) => bins.has(bin) && orders.has(order) && channels.has(channel)),
  );
  return revised(outline, 'read the weights of some bins, orders and channels', {
    blocks,
    directSum: undefined,
    filling: undefined,
  });
}
