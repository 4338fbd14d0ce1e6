import { invalidArgument } from '../src/errors.js';
import { frozenCopy } from '../src/grid/freeze.js';
import type { Block, Grid } from '../src/grid/grid.js';
import type { Share } from '../src/grid/logarithms.js';
import { channelIndices, indicesOf, unknownName } from '../src/grid/masks.js';
import { ordersUpTo } from '../src/grid/orders.js';
import { quote } from '../src/wording.js';
import type { ConvolveAllOptions } from './options.js';

/** An order, a channel or a pair of them, as indices into the grid. */
export interface Part {
  readonly order?: number;
  readonly channel?: number;
}

/** What a caller's masks leave of a grid, and how the result is laid out: [part][bin]. */
export interface Selection {
  readonly bins: readonly number[];
  readonly orders: readonly number[];
  readonly channels: readonly number[];
  readonly parts: readonly Part[];
  /** Those of the selected bins and channels, in all orders, since a logarithm may follow from an order that is left out. */
  readonly blocks: readonly Block[];
  readonly outputOf: (block: Share) => number;
  /** For each selected bin: its normalisation, over the correction factors that were asked for. */
  readonly divisors: Float64Array;
}

/** An accuracy bears on the fixed orders; the contributions that are asked for come on top. */
function selectOrders({ orders }: Grid, mask: ConvolveAllOptions['orders'], include: readonly string[]): number[] {
  if (mask !== undefined && typeof mask !== 'string') return indicesOf(mask, orders.length, 'order');
  const fixed = orders.filter(({ contribution }) => contribution === undefined);
  const reached = mask === undefined ? fixed : ordersUpTo(fixed, mask).map((k) => fixed[k]);
  return orders.flatMap((order, index) =>
    (order.contribution === undefined ? reached.includes(order) : include.includes(order.contribution)) ? [index] : [],
  );
}

function placesOf(indices: readonly number[], count: number): Int32Array {
  const places = new Int32Array(count).fill(-1);
  for (const [place, index] of indices.entries()) places[index] = place;
  return places;
}

export function select(grid: Grid, options: ConvolveAllOptions): Selection {
  const { by, include = [] } = options;
  if (![undefined, 'order', 'channel', 'order-channel'].includes(by)) {
    throw invalidArgument(`by must be "order", "channel" or "order-channel", not ${quote(by)}.`);
  }
  if (!Array.isArray(include)) throw invalidArgument(`include must be an array of names, not ${quote(include)}.`);
  const factors = grid.columns.filter(({ role }) => role === 'factor');
  const optional = [...factors.map(({ name }) => name), ...grid.orders.map(({ contribution }) => contribution)];
  for (const name of include) if (!optional.includes(name)) throw unknownName('optional term', name, optional);
  const included = factors.filter(({ name }) => include.includes(name));

  const bins = indicesOf(options.bins, grid.bins.length, 'bin');
  const orders = selectOrders(grid, options.orders, include);
  const channels = channelIndices(grid.channels, options.channels);
  const binPlace = placesOf(bins, grid.bins.length);
  const orderPlace = placesOf(orders, grid.orders.length);
  const channelPlace = placesOf(channels, grid.channels.length);
  const [byOrder, byChannel] = ['order', 'channel'].map((word) => by?.includes(word) ?? false);
  const channelParts: Part[] = byChannel ? channels.map((channel) => ({ channel })) : [{}];
  const placeOf = ({ order, partOf = order, channel }: Share): number =>
    (byOrder ? orderPlace[partOf] * channelParts.length : 0) + (byChannel ? channelPlace[channel] : 0);
  return {
    bins: Object.freeze(bins),
    orders,
    channels,
    parts: frozenCopy(
      byOrder ? orders.flatMap((order) => channelParts.map((part) => ({ order, ...part }))) : channelParts,
    ),
    blocks: grid.blocks.filter(({ bin, channel }) => binPlace[bin] >= 0 && channelPlace[channel] >= 0),
    outputOf: (block) => placeOf(block) * bins.length + binPlace[block.bin],
    divisors: Float64Array.from(bins, (bin) =>
      included.reduce((divisor, { values }) => divisor / values[bin], grid.bins[bin].normalisation),
    ),
  };
}
